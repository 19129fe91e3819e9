/*
 * A partial state. A few rows go as they are, since sorting and packing them would cost more than
 * all else that their group does:
 *
 *   width: 2, 4 or 8 | hra | k | count | each value as an int16, a float4 or a float8
 *   0 | encoding | the stored form, not narrowed
 */
#include "sketch/quantile/builder.h"
#include "sketch/quantile/items.h"
#include "sketch/quantile/stored.h"

/* Small integers are mostly ties, so they are worth packing sooner. */
#define MAX_ROWS 128
#define MAX_SMALL_INTEGERS 64

void exs_write_quantile_partial(ExsWriter *writer, void *state)
{
    const ExsQuantileBuilder *builder = state;
    size_t width = builder->intake.width;
    size_t count = exs_intake_count(&builder->intake);

    if (builder->state || count > (width == sizeof(int16_t) ? MAX_SMALL_INTEGERS : MAX_ROWS)) {
        ExsSketch sketch = {.quantile = exs_quantile_finish(builder, false)};
        size_t start = writer->size;

        exs_write_uint(writer, 2, 0);

        unsigned encoding = exs_encode_quantile(writer, &sketch);

        writer->bytes[start + 1] = (uint8_t)encoding;
        return;
    }

    double rows[MAX_ROWS];
    uint8_t *out = exs_write_space(writer, 5 + count * width);

    out[0] = (uint8_t)width;
    out[1] = builder->params.hra;
    exs_store(out + 2, 2, (uint64_t)builder->params.k);
    out[4] = (uint8_t)count;
    exs_intake_keys(&builder->intake, false, rows);
    for (size_t i = 0; i < count; i++)
        exs_store(out + 5 + i * width, 8,
                  width == sizeof(int16_t) ? (uint64_t)(int64_t)rows[i]
                  : width == sizeof(float) ? exs_float_bits((float)rows[i])
                                           : exs_double_bits(rows[i]));
}

void exs_read_quantile_partial(ExsReader *reader, ExsSketch *sketch)
{
    size_t width = exs_read_uint(reader, 1);
    bool relative = sketch->family == &exs_req_family;
    ExsQuantileView *view = &sketch->quantile;

    if (width == 0) {
        exs_decode_quantile(reader, (unsigned)exs_read_uint(reader, 1), sketch);
        return;
    }
    if (width != sizeof(int16_t) && width != sizeof(float) && width != sizeof(double))
        exs_reject(reader, "a value cannot take %zu bytes", width);
    *view = (ExsQuantileView){
        .params = {.relative = relative, .hra = exs_read_field(reader, "hra", 1, 0, relative)}};
    view->params.k = exs_read_k(reader, relative, 2);
    view->count = exs_read_field(reader, "the count", 1, 0, MAX_ROWS);

    const uint8_t *bytes = exs_read_bytes(reader, view->count * width);
    double *rows = exs_alloc(EXS_SCRATCH, view->count * sizeof(double));

    for (size_t i = 0; i < view->count; i++, bytes += width) {
        rows[i] = width == sizeof(int16_t) ? (int16_t)exs_load(bytes, 2)
                  : width == sizeof(float) ? exs_bits_float((uint32_t)exs_load(bytes, 4))
                                           : exs_bits_double(exs_load(bytes, 8));
        if (isnan(rows[i]))
            exs_reject(reader, "a value is NaN");
    }
    view->rows = rows;
}
