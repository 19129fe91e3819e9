#include "fuzz/target.h"

#include <stdlib.h>

#include "support/tdigest.h"

#define HEADER_SIZE 20
#define CENTROID_SIZE 16

static uint64_t swapped(const uint8_t *at)
{
    return __builtin_bswap64(exs_load(at, 8));
}

/* A mutation seldom leaves the count and the length right, so each input is tried mended too. */
void try_input(const uint8_t *bytes, size_t size)
{
    if (exercise_tdigest(bytes, size) || size < HEADER_SIZE)
        return;

    size_t count = (size - HEADER_SIZE) / CENTROID_SIZE;
    TestCentroid *centroids = exs_alloc(EXS_SCRATCH, count * sizeof *centroids);

    for (size_t i = 0; i < count; i++) {
        const uint8_t *at = bytes + HEADER_SIZE + i * CENTROID_SIZE;

        centroids[i] = (TestCentroid){exs_bits_double(swapped(at)), swapped(at + 8)};
    }

    ExsWriter mended = write_tdigest(bytes[3], bytes[14] << 8 | bytes[15], centroids, count);
    uint8_t *copy = memcpy(malloc(mended.size), mended.bytes, mended.size);

    exercise_tdigest(copy, mended.size);
    free(copy);
}

void write_seeds(void)
{
    for (size_t size = 0; size < 100; size = 3 * size + 1) {
        add_seed(sample_tdigest(size, 0));
        add_seed(sample_tdigest(size, 0.1));
        add_seed(sample_tdigest(size, -1e307));
    }
}
