/*
 * Bitonic sorting and merging, written once for any vector width. A version of the kernels
 * defines these and then includes this file:
 *
 *   TARGET                   the function attribute that enables its instructions
 *   LANES, Vector            a power of two of doubles
 *   vector_min, vector_max
 *   swap_lanes(v, bits)      lane i gets lane i ^ bits
 *   pick_lanes(a, b, bit)    lane i gets b's where i & bit, else a's
 *   load_padded(at, count)   count < LANES doubles, then +infinity
 *
 * The network does the same work for any input, so no order of rows is slow.
 */
#include <math.h>

#include "kernel/kernel.h"

#define NETWORK_STEP TARGET EXS_INLINE

/* Three stages at a time fit in the sixteen registers of AVX2. */
#define GROUP ((size_t)8)

NETWORK_STEP Vector load(const double *at)
{
    Vector vector;

    memcpy(&vector, at, sizeof vector);
    return vector;
}

NETWORK_STEP void order(Vector *low, Vector *high)
{
    Vector least = vector_min(*low, *high);

    *high = vector_max(*low, *high);
    *low = least;
}

/* Sorts each bitonic run of 2 * bit lanes. */
NETWORK_STEP Vector clean_lanes(Vector vector, int bit)
{
#pragma GCC unroll 4
    for (; bit > 0; bit /= 2) {
        Vector other = swap_lanes(vector, bit);

        vector = pick_lanes(vector_min(vector, other), vector_max(vector, other), bit);
    }
    return vector;
}

/* log2(size) stages in registers, on the `size` rows that are `step` apart. */
NETWORK_STEP void clean_group(Vector *rows, size_t step, size_t size)
{
    Vector held[GROUP];

#pragma GCC unroll 8
    for (size_t i = 0; i < size; i++)
        held[i] = rows[i * step];
#pragma GCC unroll 3
    for (size_t distance = GROUP / 2; distance > 0; distance /= 2) {
#pragma GCC unroll 8
        for (size_t i = 0; i < size; i++)
            if (distance < size && (i & distance) == 0)
                order(&held[i], &held[i + distance]);
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < size; i++)
        rows[i * step] = held[i];
}

NETWORK_STEP size_t clean_pass(Vector *rows, size_t count, size_t span, size_t size)
{
    size_t step = span / size;

    for (size_t start = 0; start < count; start += span)
        for (size_t i = 0; i < step; i++)
            clean_group(rows + start + i, step, size);
    return step;
}

/* Sorts each bitonic run of `span` rows, in every lane. */
TARGET static void clean_rows(Vector *rows, size_t count, size_t span)
{
    while (span >= GROUP && span != 16)
        span = clean_pass(rows, count, span, GROUP);
    while (span >= 4)
        span = clean_pass(rows, count, span, 4);
    if (span == 2)
        clean_pass(rows, count, span, 2);
}

/* Batcher's odd-even network of 19 comparisons, in every lane. */
NETWORK_STEP void sort_group(Vector *rows)
{
    static const uint8_t pairs[19][2] = {
        {0, 1}, {2, 3}, {4, 5}, {6, 7}, {0, 2}, {1, 3}, {4, 6}, {5, 7}, {1, 2}, {5, 6},
        {0, 4}, {1, 5}, {2, 6}, {3, 7}, {2, 4}, {3, 5}, {1, 2}, {3, 4}, {5, 6},
    };
    Vector held[GROUP];

#pragma GCC unroll 8
    for (size_t i = 0; i < GROUP; i++)
        held[i] = rows[i];
#pragma GCC unroll 19
    for (size_t i = 0; i < 19; i++)
        order(&held[pairs[i][0]], &held[pairs[i][1]]);
#pragma GCC unroll 8
    for (size_t i = 0; i < GROUP; i++)
        rows[i] = held[i];
}

TARGET static void sort_each_lane(Vector *rows, size_t count)
{
    for (size_t start = 0; start < count; start += GROUP)
        sort_group(rows + start);
    for (size_t span = 2 * GROUP; span <= count; span *= 2) {
        for (size_t start = 0; start < count; start += span)
            for (size_t i = 0; i < span / 2; i++)
                order(&rows[start + i], &rows[start + span - 1 - i]);
        clean_rows(rows, count, span / 2);
    }
}

/* Merges sorted runs of `bit` whole lanes into runs of twice as many. */
NETWORK_STEP void merge_lanes(Vector *rows, size_t count, int bit)
{
    for (size_t i = 0; i < count / 2; i++) {
        Vector low = rows[i];
        Vector high = swap_lanes(rows[count - 1 - i], 2 * bit - 1);

        order(&low, &high);
        rows[i] = clean_lanes(pick_lanes(low, high, bit), bit / 2);
        rows[count - 1 - i] =
            clean_lanes(swap_lanes(pick_lanes(high, low, bit), 2 * bit - 1), bit / 2);
    }
    clean_rows(rows, count, count);
}

/* The order runs down each lane in turn, so that nearly all stages need no shuffle. */
TARGET static void sort_block(double *items, size_t count)
{
    union {
        Vector rows[EXS_SORT_BLOCK / LANES];
        double cells[EXS_SORT_BLOCK];
    } block;
    size_t rows = EXS_MAX(exs_ceil_power_of_two(count) / LANES, GROUP);
    size_t filled = count / LANES;

    for (size_t row = 0; row < filled; row++)
        block.rows[row] = load(items + row * LANES);
    for (size_t row = filled; row < rows; row++)
        block.rows[row] = load_padded(items + filled * LANES, row == filled ? count % LANES : 0);

    sort_each_lane(block.rows, rows);
#pragma GCC unroll 3
    for (int bit = 1; bit < LANES; bit *= 2)
        merge_lanes(block.rows, rows, bit);

    for (size_t lane = 0; lane * rows < count; lane++) {
        size_t length = EXS_MIN(rows, count - lane * rows);

#pragma GCC unroll 8
        for (size_t row = 0; row < length; row++)
            items[lane * rows + row] = block.cells[row * LANES + lane];
    }
}

/* Takes up to a vector from a run, and +infinity past its end. */
NETWORK_STEP Vector take(const double **run, const double *end)
{
    const double *at = *run;
    size_t left = (size_t)(end - at);

    *run += EXS_MIN(left, LANES);
    return left >= LANES ? load(at) : load_padded(at, left);
}

/* Returns the lower half of two sorted vectors and leaves the upper half in *held. */
NETWORK_STEP Vector merge_vectors(Vector *held, Vector next)
{
    Vector low = swap_lanes(next, LANES - 1);

    order(&low, held);
    *held = clean_lanes(*held, LANES / 2);
    return clean_lanes(low, LANES / 2);
}

TARGET static void merge_runs(const double *a, size_t a_count, const double *b, size_t b_count,
                              double *out)
{
    const double *a_end = a + a_count;
    const double *b_end = b + b_count;
    const double *out_end = out + a_count + b_count;
    Vector held = take(&a, a_end);

    /* Which run is next is a coin toss, so it is chosen without a branch. */
    while (a_end - a >= LANES && b_end - b >= LANES) {
        size_t from_a = *a <= *b;
        const double *runs[2] = {b, a};
        Vector low = merge_vectors(&held, load(runs[from_a]));

        a += from_a * LANES;
        b += (1 - from_a) * LANES;
        memcpy(out, &low, sizeof low);
        out += LANES;
    }
    while (out < out_end) {
        bool from_a = b == b_end || (a < a_end && *a <= *b);
        Vector low = merge_vectors(&held, from_a ? take(&a, a_end) : take(&b, b_end));

        if (out_end - out < LANES) {
            memcpy(out, &low, (size_t)(out_end - out) * sizeof(double));
            break;
        }
        memcpy(out, &low, sizeof low);
        out += LANES;
    }
}
