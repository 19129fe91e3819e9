#include "exchange/datasketches/quantile.h"

#include <math.h>

#include "exchange/identify.h"
#include "sketch/quantile/items.h"

/* From here on, a double rounds to a float's infinity. */
#define FLOAT_OVERFLOW 0x1.ffffffp127

ExsSketch exs_read_datasketches(const ExsFamily *family, const uint8_t *bytes, size_t size)
{
    ExsIdentity identity = exs_identify(bytes, size);
    ExsReader reader = {bytes, bytes + size, "DataSketches image"};
    ExsSketch sketch = {.family = family};
    ExsQuantileView *view = &sketch.quantile;

    if (identity.format != EXS_FORMAT_DATASKETCHES)
        exs_refuse(&identity, family, "an Apache DataSketches image");
    if (identity.family != family)
        exs_refuse(&identity, family, NULL);
    if (family == &exs_req_family)
        exs_read_datasketches_req(&reader, view);
    else
        exs_read_datasketches_kll(&reader, view);
    exs_read_end(&reader);
    exs_expect(&reader, "the sum of the weights", exs_view_weight(view), view->count, view->count);
    exs_check_view(&reader, view);
    return sketch;
}

void exs_complete_short_form(ExsQuantileView *view)
{
    view->count = exs_view_weight(view);
    if (view->size > 0) {
        view->min = view->values[0];
        view->max = view->values[view->size - 1];
    }
}

/* The C++ library's iterators misread an empty level, so a heavier item is split into it. */
static void fill_empty_levels(ExsImageLevels *levels, size_t item_size)
{
    ExsWriter *level = levels->level;

    for (uint32_t h = 0; h < levels->height; h++) {
        uint32_t above = h;

        while (level[above].size == 0)
            above++;
        if (above == h)
            continue;
        level[above].size -= item_size;

        const uint8_t *item = level[above].bytes + level[above].size;

        exs_write_bytes(&level[h], item, item_size);
        for (uint32_t filled = h; filled < above; filled++)
            exs_write_bytes(&level[filled], item, item_size);
        levels->items += above - h;
        if (level[levels->height - 1].size == 0)
            levels->height--;
    }
}

ExsImageLevels exs_image_levels(const ExsQuantileView *view, const ExsSpread *spread,
                                size_t item_size)
{
    ExsImageLevels levels = {.height = view->size > 0 ? spread->height : 0, .items = spread->items};

    for (uint32_t h = 0; h < levels.height; h++)
        exs_write_level(&levels.level[h], view, spread, h, item_size);
    fill_empty_levels(&levels, item_size);
    return levels;
}

static void check_fits_float(double value, bool relative)
{
    if (isfinite(value) && fabs(value) >= FLOAT_OVERFLOW)
        exs_fail(EXS_OUT_OF_RANGE,
                 relative ? "A REQ image holds only float4. req_serialize() keeps every value."
                          : "Export with item_type 'float8'.",
                 "value %g is out of range for a float4 image", value);
}

void exs_write_datasketches(ExsWriter *writer, const ExsQuantileView *view, size_t item_size)
{
    if (item_size == 4 && view->size > 0) {
        check_fits_float(view->min, view->params.relative);
        check_fits_float(view->max, view->params.relative);
        for (size_t i = 0; i < view->size; i++)
            check_fits_float(view->values[i], view->params.relative);
    }
    if (view->params.relative)
        exs_write_datasketches_req(writer, view);
    else
        exs_write_datasketches_kll(writer, view, item_size);
}
