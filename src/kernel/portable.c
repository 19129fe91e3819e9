/*
 * The kernels for any CPU. They use the compiler's generic 128-bit vectors, which become NEON on
 * ARM, SSE2 on x86-64 and scalar code where there is nothing better.
 */
#include <math.h>

#include "kernel/versions.h"

#define TARGET
#define LANES 2

typedef double Vector __attribute__((vector_size(16)));
typedef int64_t Mask __attribute__((vector_size(16)));
typedef uint8_t Bytes __attribute__((vector_size(16)));
typedef uint32_t Words __attribute__((vector_size(16)));

/* The bits to flip in both vectors to put each pair of lanes in order. */
EXS_INLINE Mask disorder(Vector a, Vector b)
{
    return ((Mask)a ^ (Mask)b) & (Mask)(b < a);
}

EXS_INLINE Vector vector_min(Vector a, Vector b)
{
    return (Vector)((Mask)a ^ disorder(a, b));
}

EXS_INLINE Vector vector_max(Vector a, Vector b)
{
    return (Vector)((Mask)b ^ disorder(a, b));
}

EXS_INLINE Vector swap_lanes(Vector vector, int bits)
{
    return (Vector){vector[bits], vector[1 ^ bits]};
}

EXS_INLINE Vector pick_lanes(Vector a, Vector b, int bit)
{
    return (Vector){a[0], bit ? b[1] : a[1]};
}

EXS_INLINE Vector load_padded(const double *at, size_t count)
{
    return (Vector){count > 0 ? at[0] : INFINITY, INFINITY};
}

#include "kernel/network.h"

static void merge_registers(uint8_t *into, const uint8_t *from, size_t count)
{
    size_t i = 0;

    for (; i + sizeof(Bytes) <= count; i += sizeof(Bytes)) {
        Bytes a;
        Bytes b;

        memcpy(&a, into + i, sizeof a);
        memcpy(&b, from + i, sizeof b);

        Bytes flip = (a ^ b) & (Bytes)(b < a);
        Bytes low = a ^ flip;
        Bytes high = b ^ flip;
        Bytes gap = (high | 3) - (low | 3);

        high |= ((Bytes)(gap == 0) & low & 3) | ((Bytes)(gap == 4) & (2 | ((low >> 1) & 1))) |
                ((Bytes)(gap == 8) & 1);
        memcpy(into + i, &high, sizeof high);
    }
    for (; i < count; i++)
        into[i] = exs_merge_register(into[i], from[i]);
}

EXS_INLINE void add_sized(uint8_t *restrict into, size_t into_size, const uint8_t *restrict from,
                          size_t from_size, size_t count)
{
    uint64_t limit = into_size == 4 ? UINT32_MAX : UINT64_MAX;
    size_t i = 0;

#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    for (; into_size == 4 && i + 4 <= count; i += 4) {
        const uint8_t *at = from + i * from_size;
        Words added = {(uint32_t)exs_load(at, from_size),
                       (uint32_t)exs_load(at + from_size, from_size),
                       (uint32_t)exs_load(at + 2 * from_size, from_size),
                       (uint32_t)exs_load(at + 3 * from_size, from_size)};
        Words sum;

        memcpy(&sum, into + i * 4, sizeof sum);
        sum += added;
        sum |= (Words)(sum < added);
        memcpy(into + i * 4, &sum, sizeof sum);
    }
#endif
    for (; i < count; i++) {
        uint8_t *at = into + i * into_size;
        uint64_t added = exs_load(from + i * from_size, from_size);

        exs_store(at, into_size, exs_saturating_add(exs_load(at, into_size), added, limit));
    }
}

static void add_counters(uint8_t *into, size_t into_size, const uint8_t *from, size_t from_size,
                         size_t count)
{
    EXS_ADD_BY_SIZES(add_sized, into, into_size, from, from_size, count);
}

static bool supported(void)
{
    return true;
}

const ExsKernels exs_portable_kernels = {
    "portable", supported, sort_block, merge_runs, widen_range, merge_registers, add_counters,
};
