#include "kernel/token_set.h"

#include "kernel/x86.h"

/* Mixed again, because a caller's hashes may be poor. */
EXS_INLINE size_t home_of(uint32_t entry, size_t size)
{
    return ((entry * EXS_GOLDEN) >> 32) * size >> 32;
}

/* The slot that holds the entry, or else the first free one. */
typedef size_t FindSlot(const uint32_t *slots, size_t size, uint32_t entry);

EXS_INLINE size_t add_with(FindSlot *find, ExsTokenSet *set, const uint32_t *tokens, size_t count,
                           uint32_t limit)
{
    ExsTokenSet local = *set;
    size_t taken = 0;

    while (taken < count && local.used <= limit) {
        uint32_t entry = tokens[taken++] + 1;
        uint32_t *slot = &local.slots[find(local.slots, local.size, entry)];

        local.used += *slot == 0;
        *slot = entry;
    }
    set->used = local.used;
    return taken;
}

EXS_INLINE size_t find_by_steps(const uint32_t *slots, size_t size, uint32_t entry)
{
    size_t at = home_of(entry, size);

    while ((slots[at] != 0) & (slots[at] != entry))
        at = at + 1 == size ? 0 : at + 1;
    return at;
}

#ifdef EXS_X86_KERNELS

/* Eight slots nearly always hold the answer, so no branch depends on where it is. */
EXS_AVX2_TARGET EXS_INLINE size_t find_by_eights(const uint32_t *slots, size_t size, uint32_t entry)
{
    for (size_t at = home_of(entry, size);;) {
        size_t first = EXS_MIN(at, size - 8);
        __m256i eight = _mm256_loadu_si256((const __m256i_u *)(slots + first));
        __m256i fits = _mm256_or_si256(_mm256_cmpeq_epi32(eight, _mm256_set1_epi32((int)entry)),
                                       _mm256_cmpeq_epi32(eight, _mm256_setzero_si256()));
        unsigned lanes = (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(fits)) >> (at - first);

        if (lanes != 0)
            return at + (size_t)__builtin_ctz(lanes);
        at = first + 8 == size ? 0 : first + 8;
    }
}

EXS_AVX2_TARGET static size_t add_by_eights(ExsTokenSet *set, const uint32_t *tokens, size_t count,
                                            uint32_t limit)
{
    return add_with(find_by_eights, set, tokens, count, limit);
}

#endif

size_t exs_token_set_add(ExsTokenSet *set, const uint32_t *tokens, size_t count, uint32_t limit)
{
#ifdef EXS_X86_KERNELS
    if (exs_kernels->instructions >= EXS_AVX2)
        return add_by_eights(set, tokens, count, limit);
#endif
    return add_with(find_by_steps, set, tokens, count, limit);
}

void exs_token_set_list(const ExsTokenSet *set, uint32_t *out)
{
    const uint32_t *end = set->slots + set->size;

    for (const uint32_t *slot = set->slots; slot < end; slot++) {
        uint32_t entry = *slot;

        *out = entry - 1;
        out += entry != 0;
    }
}
