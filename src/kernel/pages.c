/* Packed counters on any CPU, in the compiler's generic vectors. Each is half a page's lanes. */
#include "kernel/pages.h"

typedef uint32_t Words __attribute__((vector_size(16)));

#define WORDS 4
#define STEPS (EXS_PAGE / EXS_PAGE_LANES)

EXS_INLINE Words little_endian(Words words)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    for (int i = 0; i < WORDS; i++)
        words[i] = __builtin_bswap32(words[i]);
#endif
    return words;
}

EXS_INLINE Words load_words(const uint8_t *at)
{
    Words words;

    memcpy(&words, at, sizeof words);
    return little_endian(words);
}

EXS_INLINE void store_words(uint8_t *at, Words words)
{
    words = little_endian(words);
    memcpy(at, &words, sizeof words);
}

static void add_middles(uint8_t *into, const ExsPage *page)
{
    const uint8_t *middle = page->middles;
    unsigned shift = page->low_bits;

    for (size_t first = 0; first < EXS_PAGE; first += 64) {
        for (uint64_t flags = exs_load(page->flags + first / 8, 8); flags; flags &= flags - 1) {
            uint8_t *counter = into + 4 * (first + (size_t)__builtin_ctzll(flags));

            exs_store(counter, 4, exs_load(counter, 4) + ((uint64_t)*middle++ << shift));
        }
    }
}

static void add_page(uint8_t *into, const ExsPage *page)
{
    const ExsPage from = *page;
    uint32_t mask = (UINT32_C(1) << from.low_bits) - 1;

    for (size_t step = 0, bit = 0; step < STEPS; step++, bit += from.low_bits) {
        for (size_t half = 0; half < EXS_PAGE_BITMAP; half += sizeof(Words)) {
            const uint8_t *word = from.lows + bit / 32 * EXS_PAGE_BITMAP + half;
            uint8_t *counters = into + step * EXS_PAGE_BITMAP + half;
            Words lows = {0};

            if (from.low_bits > 0)
                lows = load_words(word) >> bit % 32;
            if (bit % 32 + from.low_bits > 32)
                lows |= load_words(word + EXS_PAGE_BITMAP) << (32 - bit % 32);
            store_words(counters, load_words(counters) + from.base + (lows & mask));
        }
    }
    if (from.flags)
        add_middles(into, &from);
}

void exs_add_page(uint8_t *into, const ExsPage *page)
{
#ifdef EXS_X86_KERNELS
    if (exs_kernels->instructions >= EXS_AVX2) {
        exs_avx2_add_page(into, page);
        return;
    }
#endif
    add_page(into, page);
}

static void pack_lows(const uint8_t *counters, uint32_t base, unsigned low_bits, uint8_t *lows)
{
    uint32_t mask = (UINT32_C(1) << low_bits) - 1;
    Words left = {0};
    Words right = {0};
    unsigned filled = 0;

    for (size_t step = 0; step < STEPS; step++, counters += EXS_PAGE_BITMAP) {
        Words new_left = (load_words(counters) - base) & mask;
        Words new_right = (load_words(counters + sizeof(Words)) - base) & mask;

        left |= new_left << filled;
        right |= new_right << filled;
        filled += low_bits;
        if (filled >= 32) {
            store_words(lows, left);
            store_words(lows + sizeof(Words), right);
            lows += EXS_PAGE_BITMAP;
            filled -= 32;
            left = new_left >> (low_bits - filled);
            right = new_right >> (low_bits - filled);
        }
    }
}

void exs_pack_page(const uint8_t *counters, uint32_t base, unsigned low_bits, uint8_t *lows,
                   uint8_t *flags)
{
    uint32_t above = UINT32_MAX << low_bits;

    pack_lows(counters, base, low_bits, lows);
    for (size_t first = 0; first < EXS_PAGE; first += 32) {
        Words fitting = {0};

#pragma GCC unroll 8
        for (size_t i = 0; i < 32; i += WORDS) {
            Words excess = (load_words(counters + 4 * (first + i)) - base) & above;

            fitting |= (Words)(excess == 0) & ((Words){1, 2, 4, 8} << i);
        }
        exs_store(flags + first / 8, 4, ~(fitting[0] | fitting[1] | fitting[2] | fitting[3]));
    }
}

/* Returns how many counters it took, which is a whole number of vectors. */
static size_t census_of_words(ExsCensus *census, const uint8_t *counters, size_t count)
{
    Words zeros = {0};
    Words bits = {0};
    Words least[2] = {~zeros, ~zeros}; /* two, so that neither waits for the other */
    size_t taken = 0;

    for (; taken + 2 * WORDS <= count; taken += 2 * WORDS) {
#pragma GCC unroll 2
        for (size_t half = 0; half < 2; half++) {
            Words words = load_words(counters + 4 * (taken + half * WORDS));

            zeros -= (Words)(words == 0);
            bits |= words;
            least[half] ^= (least[half] ^ words) & (Words)(words < least[half]);
        }
    }
    for (size_t i = 0; i < WORDS && taken > 0; i++) {
        uint64_t lesser = EXS_MIN(least[0][i], least[1][i]);

        census->used += taken / WORDS - zeros[i];
        census->bits |= bits[i];
        census->least = EXS_MIN(census->least, lesser);
    }
    return taken;
}

EXS_INLINE void census_of_size(ExsCensus *census, const uint8_t *counters, size_t size,
                               size_t count)
{
    ExsCensus taken = *census;

#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        uint64_t value = exs_load(counters + i * size, size);

        taken.used += value != 0;
        taken.bits |= value;
        taken.least = EXS_MIN(taken.least, value);
    }
    *census = taken;
}

void exs_take_census(ExsCensus *census, const uint8_t *counters, size_t size, size_t count)
{
    if (size == 4) {
        size_t taken = census_of_words(census, counters, count);

        census_of_size(census, counters + 4 * taken, 4, count - taken);
    } else if (size == 1) {
        census_of_size(census, counters, 1, count);
    } else if (size == 2) {
        census_of_size(census, counters, 2, count);
    } else {
        census_of_size(census, counters, 8, count);
    }
}
