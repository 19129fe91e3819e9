/* The keys are hashes, so no branch on their order could be predicted. The loops have none. */
#include "kernel/sets.h"

#include "kernel/x86.h"

ExsSet exs_set_below(ExsSet set, uint64_t bound)
{
    size_t low = 0;

    if (set.count == 0 || set.keys[set.count - 1] < bound)
        return set;
    for (size_t span = set.count; span > 1; span -= span / 2)
        low += set.keys[low + span / 2 - 1] < bound ? span / 2 : 0;
    return (ExsSet){set.keys, low};
}

static size_t append_rest(ExsSet set, size_t from, uint64_t *out, size_t room)
{
    size_t count = EXS_MIN(set.count - from, room);

    if (count > 0)
        memmove(out, set.keys + from, count * sizeof(uint64_t));
    return count;
}

size_t exs_set_union(ExsSet a, ExsSet b, uint64_t *out, size_t room)
{
    size_t i = 0;
    size_t j = 0;
    size_t count = 0;

    while (i < a.count && j < b.count && count < room) {
        uint64_t x = a.keys[i];
        uint64_t y = b.keys[j];

        out[count++] = EXS_MIN(x, y);
        i += x <= y;
        j += y <= x;
    }
    count += append_rest(a, i, out + count, room - count);
    return count + append_rest(b, j, out + count, room - count);
}

#define WALKS 3

/* A walk through two sets, which writes the keys that it keeps from `out` on. */
typedef struct Walk {
    const uint64_t *a;
    const uint64_t *b;
    uint64_t *out;
} Walk;

EXS_INLINE void step(Walk *walk, bool keep_shared)
{
    uint64_t x = *walk->a;
    uint64_t y = *walk->b;

    *walk->out = x;
    walk->out += keep_shared ? x == y : x < y;
    walk->a += x <= y;
    walk->b += y <= x;
}

EXS_INLINE size_t safe_steps(const Walk *walk, const Walk *end)
{
    return (size_t)EXS_MIN(end->a - walk->a, end->b - walk->b);
}

/* Returns where its output ends. */
EXS_INLINE uint64_t *finish_walk(Walk walk, const Walk *end, bool keep_shared)
{
    while (walk.a < end->a && walk.b < end->b)
        step(&walk, keep_shared);

    size_t rest = keep_shared ? 0 : (size_t)(end->a - walk.a);

    return walk.out + append_rest((ExsSet){walk.a, rest}, 0, walk.out, rest);
}

/* Each step waits for the loads of the one before, so three walks take little longer than one. */
EXS_INLINE size_t filter_by_steps(ExsSet a, ExsSet b, bool keep_shared, uint64_t *out)
{
    Walk starts[WALKS + 1] = {{a.keys, b.keys, out}};
    Walk walks[WALKS];

    for (size_t i = 1; i < WALKS; i++) {
        size_t at = a.count * i / WALKS;
        const uint64_t *in_b = b.keys + exs_set_below(b, a.keys[at]).count;

        starts[i] = (Walk){a.keys + at, EXS_MAX(in_b, starts[i - 1].b), out + at};
    }
    starts[WALKS] = (Walk){a.keys + a.count, b.keys + b.count, NULL};
    memcpy(walks, starts, sizeof walks);
    for (size_t steps = SIZE_MAX; steps > 0;) {
#pragma GCC unroll 3
        for (size_t i = 0; i < WALKS; i++)
            steps = EXS_MIN(steps, safe_steps(&walks[i], &starts[i + 1]));
        for (size_t left = steps; left > 0; left--)
#pragma GCC unroll 3
            for (size_t i = 0; i < WALKS; i++)
                step(&walks[i], keep_shared);
    }

    size_t count = 0;

#pragma GCC unroll 3
    for (size_t i = 0; i < WALKS; i++) {
        size_t kept = (size_t)(finish_walk(walks[i], &starts[i + 1], keep_shared) - starts[i].out);

        count += append_rest((ExsSet){starts[i].out, kept}, 0, out + count, kept);
    }
    return count;
}

static size_t filter_singly(ExsSet a, ExsSet b, bool keep_shared, uint64_t *out)
{
    if (a.count == 0 || b.count == 0)
        return keep_shared ? 0 : append_rest(a, 0, out, a.count);
    return keep_shared ? filter_by_steps(a, b, true, out) : filter_by_steps(a, b, false, out);
}

#ifdef EXS_X86_KERNELS

#define GROUP 8

/* Groups of a whose matches are found before any of their keys is written. */
#define BATCH 64

/* A bit for each key of a's group that is in b's group. */
EXS_AVX2_TARGET EXS_INLINE unsigned match_groups(const uint64_t *a, const uint64_t *b)
{
    __m256i low = exs_load_256((const uint8_t *)a);
    __m256i high = exs_load_256((const uint8_t *)(a + GROUP / 2));
    __m256i in_low = _mm256_setzero_si256();
    __m256i in_high = in_low;

#pragma GCC unroll 8
    for (size_t i = 0; i < GROUP; i++) {
        __m256i key = _mm256_set1_epi64x((long long)b[i]);

        in_low = _mm256_or_si256(in_low, _mm256_cmpeq_epi64(low, key));
        in_high = _mm256_or_si256(in_high, _mm256_cmpeq_epi64(high, key));
    }
    return (unsigned)(_mm256_movemask_pd(_mm256_castsi256_pd(in_low)) |
                      _mm256_movemask_pd(_mm256_castsi256_pd(in_high)) << GROUP / 2);
}

/* For each choice among four keys, the 32-bit lanes that bring the chosen ones to the front. */
#define LANES_OF(key) (0x0100 + 0x0202 * (uint64_t)(key))
#define CHOOSE(mask, key, rest) ((mask) >> (key)&1 ? LANES_OF(key) | (rest) << 16 : (rest))
#define GATHER(mask) CHOOSE(mask, 0, CHOOSE(mask, 1, CHOOSE(mask, 2, LANES_OF(3))))

static const uint64_t gathers[16] = {
    GATHER(0), GATHER(1), GATHER(2),  GATHER(3),  GATHER(4),  GATHER(5),  GATHER(6),  GATHER(7),
    GATHER(8), GATHER(9), GATHER(10), GATHER(11), GATHER(12), GATHER(13), GATHER(14), GATHER(15),
};

/* Writes four keys, the chosen ones first, and returns how many those are. */
EXS_AVX2_TARGET EXS_INLINE size_t keep_chosen(const uint64_t *keys, unsigned mask, uint64_t *out)
{
    __m256i lanes = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((long long)gathers[mask]));
    __m256i four = exs_load_256((const uint8_t *)keys);

    _mm256_storeu_si256((__m256i_u *)out, _mm256_permutevar8x32_epi32(four, lanes));
    return (size_t)__builtin_popcount(mask);
}

/* Compares all pairs of two groups, and moves on from the group that ends first. */
EXS_AVX2_TARGET static size_t filter_by_groups(ExsSet a, ExsSet b, bool keep_shared, uint64_t *out)
{
    const uint64_t *other = b.keys;
    const uint64_t *last_group = b.keys + b.count - GROUP;
    size_t done = 0;
    size_t count = 0;

    while (a.count - done >= GROUP && other <= last_group) {
        const uint64_t *batch = a.keys + done;
        size_t groups = EXS_MIN((a.count - done) / GROUP, BATCH);
        uint8_t shared[BATCH];
        unsigned found = 0;
        size_t group = 0;

        while (group < groups && other <= last_group) {
            uint64_t x = batch[GROUP * group + GROUP - 1];
            uint64_t y = other[GROUP - 1];

            found |= match_groups(batch + GROUP * group, other);
            shared[group] = (uint8_t)found;
            found &= 0U - (y < x);
            group += x <= y;
            other += GROUP * (size_t)(y <= x);
        }
        for (size_t i = 0; i < group; i++) {
            unsigned mask = keep_shared ? shared[i] : shared[i] ^ 0xFFU;

            count += keep_chosen(batch + GROUP * i, mask & 0xF, out + count);
            count += keep_chosen(batch + GROUP * i + GROUP / 2, mask >> GROUP / 2, out + count);
        }
        done += GROUP * group;
    }
    if (done == a.count)
        return count;

    /* The group that was left half done starts again, from the first key that it could meet. */
    size_t passed = exs_set_below(b, a.keys[done]).count;
    size_t kept =
        filter_singly((ExsSet){a.keys + done, a.count - done},
                      (ExsSet){b.keys + passed, b.count - passed}, keep_shared, out + done);

    return count + append_rest((ExsSet){out + done, kept}, 0, out + count, kept);
}

#endif

size_t exs_set_filter(ExsSet a, ExsSet b, bool keep_shared, uint64_t *out)
{
#ifdef EXS_X86_KERNELS
    if (exs_kernels->instructions >= EXS_AVX2 && b.count >= GROUP)
        return filter_by_groups(a, b, keep_shared, out);
#endif
    return filter_singly(a, b, keep_shared, out);
}
