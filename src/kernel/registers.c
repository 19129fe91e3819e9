/* No AVX-512 here: these loops wait on memory, not on lanes. */
#include "kernel/registers.h"

#include "kernel/x86.h"

typedef uint8_t Bytes __attribute__((vector_size(16)));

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

#ifdef EXS_X86_KERNELS

EXS_AVX2_TARGET static void avx2_merge_registers(uint8_t *into, const uint8_t *from, size_t count)
{
    /* The bits that the lower register leaves, by 4 * min(gap, 3) + its own two bits. */
    const __m256i leftovers =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 2, 3, 2, 2, 3, 3, 1, 1, 1, 1, 0, 0, 0, 0));
    const __m256i three = _mm256_set1_epi8(3);
    size_t i = 0;

    for (; i + 32 <= count; i += 32) {
        __m256i high = _mm256_max_epu8(exs_load_256(into + i), exs_load_256(from + i));
        __m256i low = _mm256_min_epu8(exs_load_256(into + i), exs_load_256(from + i));
        __m256i gap = _mm256_sub_epi8(_mm256_or_si256(high, three), _mm256_or_si256(low, three));
        __m256i index = _mm256_or_si256(_mm256_min_epu8(gap, _mm256_set1_epi8(12)),
                                        _mm256_and_si256(low, three));

        _mm256_storeu_si256((__m256i_u *)(into + i),
                            _mm256_or_si256(high, _mm256_shuffle_epi8(leftovers, index)));
    }
    merge_registers(into + i, from + i, count - i);
}

#endif

void exs_merge_registers(uint8_t *into, const uint8_t *from, size_t count)
{
#ifdef EXS_X86_KERNELS
    if (exs_kernels->instructions >= EXS_AVX2) {
        avx2_merge_registers(into, from, count);
        return;
    }
#endif
    merge_registers(into, from, count);
}
