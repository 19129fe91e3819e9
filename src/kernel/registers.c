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

/* The bits that the lower register leaves, by 4 * min(gap, 3) + its own two bits. */
#define LEFTOVERS _mm_setr_epi8(0, 1, 2, 3, 2, 2, 3, 3, 1, 1, 1, 1, 0, 0, 0, 0)

EXS_AVX2_TARGET static size_t avx2_merge_registers(uint8_t *into, const uint8_t *from, size_t count)
{
    const __m256i leftovers = _mm256_broadcastsi128_si256(LEFTOVERS);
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
    return i;
}

/* Registers that were just unpacked are in the first-level cache, where wider lanes do pay. */
__attribute__((target("avx512f,avx512bw"))) static size_t
avx512_merge_registers(uint8_t *into, const uint8_t *from, size_t count)
{
    const __m512i leftovers = _mm512_broadcast_i32x4(LEFTOVERS);
    const __m512i three = _mm512_set1_epi8(3);
    size_t i = 0;

    for (; i + 64 <= count; i += 64) {
        __m512i a = _mm512_loadu_si512(into + i);
        __m512i b = _mm512_loadu_si512(from + i);
        __m512i high = _mm512_max_epu8(a, b);
        __m512i low = _mm512_min_epu8(a, b);
        __m512i gap =
            _mm512_min_epu8(_mm512_sub_epi8(high | three, low | three), _mm512_set1_epi8(12));

        _mm512_storeu_si512(into + i, high | _mm512_shuffle_epi8(leftovers, gap | (low & three)));
    }
    return i;
}

#endif

/* The rest is done here: gcc leaves the wide registers dirty where a kernel ends in that call. */
void exs_merge_registers(uint8_t *into, const uint8_t *from, size_t count)
{
    size_t done = 0;

#ifdef EXS_X86_KERNELS
    if (exs_kernels->instructions == EXS_AVX512)
        done = avx512_merge_registers(into, from, count);
    else if (exs_kernels->instructions == EXS_AVX2)
        done = avx2_merge_registers(into, from, count);
#endif
    merge_registers(into + done, from + done, count - done);
}
