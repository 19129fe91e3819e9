#include "sketch/exphist/keys.h"

#include <float.h>
#include <math.h>

#define STEPS (1 << EXS_MAX_SCALE)
#define ONE (UINT64_C(1) << 52)
#define SLICE (ONE >> EXS_SLICE_BITS)
#define STEP (ONE >> EXS_MAX_SCALE)

/* 2^(1 / STEPS), as the sum of two doubles. */
#define ROOT_HEAD 0x1.002c605e2e8cfp+0
#define ROOT_TAIL (-0x1.d7c96f201bb2fp-55)

uint64_t exs_slice_to_bucket[1 << EXS_SLICE_BITS];

/* The fraction of 2^(i / STEPS), rounded down. Only the first and the last are exact. */
static uint64_t edge_fractions[STEPS + 1];

/* Pairs of doubles keep 90 bits right, and every step is rounded as IEEE 754 fixes it. */
static void find_edges(void)
{
    double head = 1;
    double tail = 0;

    for (int i = 0; i < STEPS; i++) {
        double product = head * ROOT_HEAD;
        double rest = fma(head, ROOT_HEAD, -product) + head * ROOT_TAIL + tail * ROOT_HEAD;

        edge_fractions[i] = exs_double_bits(head) % ONE - (tail < 0);
        head = product + rest;
        tail = rest - (head - product);
    }
    edge_fractions[STEPS] = ONE;
}

__attribute__((constructor)) static void fill_tables(void)
{
    uint64_t bucket = 0;

    find_edges();
    for (uint64_t start = 0; start < ONE; start += SLICE) {
        bucket += edge_fractions[bucket + 1] <= start;

        /* So a fraction carries into the next bucket just where it reaches the edge. */
        exs_slice_to_bucket[start / SLICE] =
            (bucket + 1) * STEP - EXS_MIN(edge_fractions[bucket + 1], start + SLICE);
    }
}

int32_t exs_bucket_key(double value, int scale)
{
    int32_t key = fabs(value) >= DBL_MIN
                      ? exs_normal_key(value)
                      : exs_normal_key(value * 0x1p64) + (value < 0 ? 64 : -64) * STEPS;

    return key >> (EXS_MAX_SCALE - scale);
}

/* The bits of the greatest double that is at most 2^(index / STEPS). */
static uint64_t edge_bits(int64_t index)
{
    int64_t exponent = index >> EXS_MAX_SCALE;
    uint64_t fraction = edge_fractions[index & (STEPS - 1)];

    if (exponent > 1023)
        return exs_double_bits(DBL_MAX);
    if (exponent >= -1022)
        return (uint64_t)(exponent + 1023) * ONE + fraction;
    return (ONE + fraction) >> EXS_MIN(-1022 - exponent, 63);
}

ExsBounds exs_bucket_range(int32_t key, int scale)
{
    int64_t index = (int64_t)(key < 0 ? ~key : key) - exs_bucket_bias(scale);
    int64_t width = INT64_C(1) << (EXS_MAX_SCALE - scale);
    uint64_t most = edge_bits((index + 1) * width);

    /* Among the subnormals, an import may fill a bucket that has no double. */
    uint64_t least = EXS_MIN(edge_bits(index * width) + 1, most);

    if (key < 0)
        return (ExsBounds){-exs_bits_double(most), -exs_bits_double(least)};
    return (ExsBounds){exs_bits_double(least), exs_bits_double(most)};
}

double exs_scale_error(int scale)
{
    double base = exs_bucket_range(exs_bucket_bias(scale), scale).upper;

    return (base - 1) / (base + 1);
}
