/*
 * The exponential buckets. A key numbers them in the order of their values: bucket i of the
 * positive side is i + 2^(scale + 11), and the negative side has the complements. So a shift to the
 * right lowers the scale, on both sides.
 */
#ifndef EXS_SKETCH_EXPHIST_KEYS_H
#define EXS_SKETCH_EXPHIST_KEYS_H

#include <stdbool.h>

#include "base/bits.h"
#include "sketch/confidence.h"

#define EXS_MIN_SCALE (-10)
#define EXS_MAX_SCALE 10

/* A slice of an octave is narrower than any bucket of the finest scale, so it has one edge at most.
 */
#define EXS_SLICE_BITS 11

/* Added to a double's bits, its slice's entry leaves its bucket in place of the fraction's first
 * ten. */
extern uint64_t exs_slice_to_bucket[1 << EXS_SLICE_BITS];

static inline int32_t exs_bucket_bias(int scale)
{
    return INT32_C(1) << (scale + 11);
}

/* At the finest scale, for a normal value. */
EXS_INLINE int32_t exs_normal_key(double value)
{
    /* A bucket takes its upper edge, so a power of two goes with the double below it. */
    uint64_t below = (exs_double_bits(value) << 1 >> 1) - 1;
    uint64_t slice = below >> (52 - EXS_SLICE_BITS) & ((1 << EXS_SLICE_BITS) - 1);
    int32_t key = (int32_t)((below + exs_slice_to_bucket[slice]) >> (52 - EXS_MAX_SCALE)) +
                  exs_bucket_bias(EXS_MAX_SCALE) - (1023 << EXS_MAX_SCALE);

    return key ^ (int32_t)((int64_t)exs_double_bits(value) >> 63);
}

/* For a finite value other than 0. */
int32_t exs_bucket_key(double value, int scale);

/* Whether it lies from the least double's key to the greatest's, on either side. */
static inline bool exs_is_bucket_key(int64_t key, int scale)
{
    int64_t index = (key < 0 ? ~key : key) - exs_bucket_bias(scale);
    int shift = EXS_MAX_SCALE - scale;

    return index >= (-1074 * 1024 - 1) >> shift && index <= (1024 * 1024 - 1) >> shift;
}

/* The least and the greatest double of a bucket. */
ExsBounds exs_bucket_range(int32_t key, int scale);

/* (b - 1) / (b + 1) */
double exs_scale_error(int scale);

#endif
