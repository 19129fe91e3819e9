/* X_histogram and X_buckets. One C function serves all types. */
#include "pg/functions/quantile_read.h"

#include <math.h>

#include "utils/builtins.h"

#include "sketch/quantile/histogram.h"

/* With the three numbers beside it, the longest bar fits 80 columns. ASCII suits every encoding. */
static const char full_bar[] = "########################################";

static Datum bar_of(uint64 count, uint64 tallest)
{
    int length = (int)round((double)count / (double)tallest * (sizeof full_bar - 1));

    return PointerGetDatum(cstring_to_text_with_len(full_bar, Max(length, count > 0)));
}

EXS_SQL_FUNCTION(exsketch_histogram)
{
    int32 bins = DatumGetInt32(exs_parameter(fcinfo, 1, "bins", "between 1 and 10000", 0));
    double low = PG_ARGISNULL(2) ? 0 : PG_GETARG_FLOAT8(2);
    double high = PG_ARGISNULL(3) ? 0 : PG_GETARG_FLOAT8(3);
    ExsHistogram histogram =
        exs_bins_of(exs_distribution_argument(fcinfo), bins, PG_ARGISNULL(2) ? NULL : &low,
                    PG_ARGISNULL(3) ? NULL : &high);
    uint64 tallest = 0;

    for (size_t i = 0; i < histogram.size; i++)
        tallest = Max(tallest, histogram.bins[i].count);
    exs_start_rows(fcinfo);
    for (size_t i = 0; i < histogram.size; i++) {
        ExsBin bin = histogram.bins[i];
        Datum values[] = {Float8GetDatum(bin.lower), Float8GetDatum(bin.upper),
                          Int64GetDatum((int64)bin.count), bar_of(bin.count, tallest)};

        exs_add_row(fcinfo, values, NULL);
    }
    return 0;
}

EXS_SQL_FUNCTION(exsketch_buckets)
{
    exs_start_rows(fcinfo);
    if (PG_ARGISNULL(1))
        return 0;

    int count;
    const double *edges = exs_edges_argument(fcinfo, 1, &count);
    const ExsDistribution *values = exs_distribution_argument(fcinfo);
    bool is_unknown = count > 0 && values->count > 0 && values->weight == 0;
    double lower = -INFINITY;
    uint64 counted = 0;

    for (int bucket = 0; bucket <= count; bucket++) {
        double upper = bucket < count ? edges[bucket] : INFINITY;
        uint64 through = is_unknown ? 0 : exs_count_in_bins_up_to(values, upper);
        Datum row[] = {Int32GetDatum(bucket), Float8GetDatum(lower), Float8GetDatum(upper),
                       Int64GetDatum((int64)(through - counted))};

        exs_add_row(fcinfo, row, (bool[]){false, false, false, is_unknown});
        lower = upper;
        counted = through;
    }
    return 0;
}
