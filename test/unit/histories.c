#include "unit/histories.h"

#include "exchange/datasketches/quantile.h"
#include "sketch/quantile/builder.h"
#include "sketch/stored.h"
#include "support/exercise.h"

const char *const history_names[HISTORY_COUNT] = {
    "aggregate",  "parallel",   "merge_agg",   "rollup",    "merge chain",
    "merge tree", "row by row", "self merges", "downsized", "imported",
};

static ExsSketch part_of(ExsQuantileParams params, const double *values, size_t count, size_t part,
                         size_t parts)
{
    size_t start = count * part / parts;

    return quantile_of(params, values + start, count * (part + 1) / parts - start);
}

static ExsSketch merge_agg(ExsQuantileParams params, const double *values, size_t count,
                           size_t parts)
{
    ExsQuantileBuilder *total = exs_quantile_create(lasting_arena(), params);
    const ExsFamily *family = params.relative ? &exs_req_family : &exs_kll_family;

    for (size_t i = 0; i < parts; i++) {
        ExsSketch part = part_of(params, values, count, i, parts);

        part = store_and_reload(&part);
        exs_quantile_merge(total, &part.quantile);
    }
    return exs_finish(family, total);
}

static ExsSketch parallel(ExsQuantileParams params, const double *values, size_t count)
{
    ExsQuantileBuilder *leader = exs_quantile_create(lasting_arena(), params);
    ExsSketch partial = quantile_of(params, values, 0);

    for (size_t worker = 0; worker < 3; worker++) {
        ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, params);

        for (size_t i = 0; i < count; i++)
            if (i / 226 % 3 == worker)
                exs_quantile_add(builder, values[i]);

        ExsWriter writer = {0};

        exs_write_partial(&writer, partial.family, builder);
        exs_read_partial(partial.family, writer.bytes, writer.size, &partial);
        exs_quantile_merge(leader, &partial.quantile);
    }
    return exs_finish(partial.family, leader);
}

static ExsSketch chain(ExsQuantileParams params, const double *values, size_t count, size_t parts)
{
    ExsSketch total = quantile_of(params, values, 0);

    for (size_t i = 0; i < parts; i++) {
        ExsSketch part = part_of(params, values, count, i, parts);

        total = merged(&total, &part);
        total = store_and_reload(&total);
    }
    return total;
}

static ExsSketch tree(ExsQuantileParams params, const double *values, size_t count)
{
    ExsSketch parts[256];

    for (size_t i = 0; i < COUNT_OF(parts); i++)
        parts[i] = part_of(params, values, count, i, COUNT_OF(parts));
    for (size_t left = COUNT_OF(parts) / 2; left > 0; left /= 2)
        for (size_t i = 0; i < left; i++)
            parts[i] = merged(&parts[2 * i], &parts[2 * i + 1]);
    return parts[0];
}

static ExsSketch reworked(History history, ExsQuantileParams params, const double *values,
                          size_t count)
{
    ExsQuantileParams first = params;

    first.k *= history == DOWNSIZED ? 3 : 1;

    ExsSketch sketch = quantile_of(first, values, count);

    if (history == DOWNSIZED)
        sketch.quantile = exs_quantile_downsize(&sketch.quantile, params.k);
    for (int i = 0; history == SELF_MERGES && i < 3; i++)
        sketch = merged(&sketch, &sketch);
    if (history == IMPORTED) {
        ExsWriter image = write_form(DATASKETCHES_FORM, &sketch);

        sketch = exs_read_datasketches(sketch.family, image.bytes, image.size);
    }
    return sketch;
}

ExsSketch build_by(History history, ExsQuantileParams params, const double *values, size_t count)
{
    ExsSketch sketch = history == PARALLEL      ? parallel(params, values, count)
                       : history == MERGE_AGG   ? merge_agg(params, values, count, 1000)
                       : history == ROLLUP      ? merge_agg(params, values, count, 24)
                       : history == MERGE_CHAIN ? chain(params, values, count, 1000)
                       : history == MERGE_TREE  ? tree(params, values, count)
                       : history == ROW_BY_ROW  ? chain(params, values, count, count)
                                                : reworked(history, params, values, count);

    return store_and_reload(&sketch);
}

Twin make_twin(size_t count, Order order, bool as_floats)
{
    size_t size = count * sizeof(double);
    Twin twin = {count, exs_alloc(lasting_arena(), size), exs_alloc(lasting_arena(), size)};

    fill_values(twin.values, count, order);
    for (size_t i = 0; as_floats && i < count; i++)
        twin.values[i] = (float)twin.values[i];
    memcpy(twin.sorted, twin.values, size);
    exs_sort(twin.sorted, count);
    return twin;
}

double true_rank(const Twin *twin, double value)
{
    size_t low = 0;

    for (size_t high = twin->count; low < high;) {
        size_t middle = (low + high) / 2;

        if (twin->sorted[middle] <= value)
            low = middle + 1;
        else
            high = middle;
    }
    return (double)low / (double)twin->count;
}

double true_quantile(const Twin *twin, double rank)
{
    return twin->sorted[(size_t)fmax(ceil(rank * (double)twin->count), 1) - 1];
}

double rank_error(const Twin *twin, const ExsQuantileView *view, double rank)
{
    double value = exs_view_quantile(view, rank);

    return fmax(
        fmax(rank - true_rank(twin, value), true_rank(twin, nextafter(value, -INFINITY)) - rank),
        0);
}
