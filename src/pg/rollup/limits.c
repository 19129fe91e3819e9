#include "pg/rollup/limits.h"

#include <float.h>
#include <math.h>

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/numeric.h"
#include "utils/timestamp.h"

#include "pg/rollup/merging.h"

/* A btree takes a third of a page. The rest is for its header and the padding of 32 keys. */
#define MAX_KEY_BYTES (BLCKSZ / 3 - 330)

void exs_check_keys(const ExsRollup *rollup, ExsRow row)
{
    Size bytes = 0;

    for (int i = 0; i < rollup->key_count; i++) {
        int16 length = row.nulls[i] ? 0 : get_typlen(rollup->columns[i].type);

        bytes += length >= 0 ? (Size)length : VARSIZE_ANY(PG_DETOAST_DATUM_PACKED(row.values[i]));
    }
    if (bytes > MAX_KEY_BYTES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("a key of \"%s\" takes %zu bytes, and at most %d fit", rollup->name, bytes,
                       MAX_KEY_BYTES));
}

/* An infinite float or numeric adds to anything. */
static double finite_share(double value, double range)
{
    return isfinite(value) ? fabs(value) / range : 0;
}

static double numeric_share(Datum value)
{
    Numeric number = DatumGetNumeric(value);

    if (numeric_is_nan(number) || numeric_is_inf(number))
        return 0;
    return fabs(DatumGetFloat8(DirectFunctionCall1(numeric_float8_no_overflow, value))) / DBL_MAX;
}

static double interval_share(const Interval *span)
{
    return fmax(fabs((double)span->time) / 0x1p63,
                fmax(fabs((double)span->day), fabs((double)span->month)) / 0x1p31);
}

static double share_of_range(const ExsColumn *column, Datum value)
{
    switch (column->type) {
    case INT8OID:
    case MONEYOID:
        return fabs((double)DatumGetInt64(value)) / 0x1p63;
    case FLOAT4OID:
        return finite_share(DatumGetFloat4(value), FLT_MAX);
    case FLOAT8OID:
        return finite_share(DatumGetFloat8(value), DBL_MAX);
    case NUMERICOID:
        return numeric_share(value);
    case INTERVALOID:
        return interval_share(DatumGetIntervalP(value));
    default:
        return get_func_rettype(column->sketch_size) == INT8OID
                   ? exs_sketch_size(column, value) / 0x1p63
                   : 0;
    }
}

void exs_check_totals(const ExsRollup *rollup, ExsRow row, double share)
{
    bool is_history = !row.nulls[exs_inserted_rows_column(rollup)];

    for (int i = rollup->key_count; i < rollup->query_count; i++) {
        const ExsColumn *column = &rollup->columns[i];

        if (!row.nulls[i] && column->adds_up && (column->takes_weights || is_history) &&
            share_of_range(column, row.values[i]) > share)
            ereport(
                ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                errmsg("the total in column \"%s\" is so large that adding to it could overflow",
                       column->label),
                errdetail("It may take 1/%.0f of its range at once.", 1 / share));
    }
}
