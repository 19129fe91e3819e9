#include "support/tdigest.h"

#include "exchange/tdigest.h"
#include "support/exercise.h"
#include "support/host.h"

static void write_big_endian(ExsWriter *writer, size_t size, uint64_t value)
{
    exs_write_uint(writer, size, __builtin_bswap64(value) >> (64 - 8 * size));
}

ExsWriter write_tdigest(unsigned flags, unsigned compression, const TestCentroid *centroids,
                        size_t size)
{
    ExsWriter writer = {0};
    uint64_t count = 0;

    for (size_t i = 0; i < size; i++)
        count += centroids[i].weight;
    write_big_endian(&writer, 4, flags);
    write_big_endian(&writer, 8, count);
    write_big_endian(&writer, 4, compression);
    write_big_endian(&writer, 4, size);
    for (size_t i = 0; i < size; i++) {
        write_big_endian(&writer, 8, exs_double_bits(centroids[i].value));
        write_big_endian(&writer, 8, centroids[i].weight);
    }
    return writer;
}

ExsWriter sample_tdigest(size_t size, double step)
{
    TestCentroid *centroids = exs_alloc(EXS_SCRATCH, size * sizeof *centroids);

    for (size_t i = 0; i < size; i++) {
        size_t from_end = EXS_MIN(i, size - 1 - i);

        centroids[i] = (TestCentroid){(double)i * step, UINT64_C(1) << from_end / 2};
    }
    return write_tdigest(1, 100, centroids, size);
}

typedef struct Import {
    const ExsFamily *family;
    const uint8_t *bytes;
    size_t size;
    ExsSketch *sketch;
} Import;

static void import(const void *argument)
{
    const Import *job = argument;

    *job->sketch = exs_read_tdigest(job->family, job->bytes, job->size, 12);
}

bool exercise_tdigest(const uint8_t *bytes, size_t size)
{
    const ExsFamily *families[] = {&exs_kll_family, &exs_req_family};
    bool accepted = false;

    for (size_t i = 0; i < EXS_COUNT_OF(families); i++) {
        ExsSketch sketch;

        if (!fails(import, &(Import){families[i], bytes, size, &sketch})) {
            exercise_sketch(&sketch);
            accepted = true;
        }
        free_scratch();
    }
    return accepted;
}
