/* Digests as tdigest_send() writes them. */
#ifndef TEST_SUPPORT_TDIGEST_H
#define TEST_SUPPORT_TDIGEST_H

#include "codec/bytes.h"

typedef struct TestCentroid {
    double value;
    uint64_t weight;
} TestCentroid;

ExsWriter write_tdigest(unsigned flags, unsigned compression, const TestCentroid *centroids,
                        size_t size);

/* Light at the ends and heavy in the middle, like a real one, with means that rise by `step`. */
ExsWriter sample_tdigest(size_t size, double step);

/* Decodes as both families, and exercises what is accepted. Frees scratch memory. */
bool exercise_tdigest(const uint8_t *bytes, size_t size);

#endif
