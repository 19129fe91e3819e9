#include "exchange/datasketches/quantile.h"

#include <math.h>

#include "exchange/datasketches/kll.h"
#include "exchange/datasketches/req.h"
#include "exchange/identify.h"

/* From here on, a double rounds to a float's infinity. */
#define FLOAT_OVERFLOW 0x1.ffffffp127

ExsSketch exs_read_datasketches_of(const ExsFamily *family, const uint8_t *bytes, size_t size,
                                   ExsImageItems items)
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
        exs_read_datasketches_req(&reader, items, view);
    else
        exs_read_datasketches_kll(&reader, items, view);
    exs_read_end(&reader);
    exs_expect(&reader, "the sum of the weights", exs_view_weight(view), view->count, view->count);
    exs_check_view(&reader, view);
    return sketch;
}

ExsSketch exs_read_datasketches(const ExsFamily *family, const uint8_t *bytes, size_t size)
{
    return exs_read_datasketches_of(family, bytes, size, (ExsImageItems){0});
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
