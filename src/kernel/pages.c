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

EXS_INLINE void add_middles(uint8_t *into, size_t size, const ExsPage *page)
{
    const uint8_t *middle = page->middles;

    for (size_t first = 0; first < EXS_PAGE; first += 64) {
        for (uint64_t flags = exs_load(page->flags + first / 8, 8); flags; flags &= flags - 1) {
            uint8_t *counter = into + size * (first + (size_t)__builtin_ctzll(flags));

            exs_store(counter, size,
                      exs_load(counter, size) + ((uint64_t)*middle++ << page->low_bits));
        }
    }
}

EXS_INLINE void add_words(uint8_t *into, size_t size, Words words)
{
    if (size == 4) {
        store_words(into, load_words(into) + words);
        return;
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < WORDS; i++)
        exs_store(into + 8 * i, 8, exs_load(into + 8 * i, 8) + words[i]);
}

/* The mask drops a second word that is really the first. */
EXS_INLINE Words lows_at(const uint8_t *lanes, size_t bit, unsigned low_bits)
{
    Words first = load_words(lanes + bit / 32 * EXS_PAGE_BITMAP);
    Words second = load_words(lanes + (bit + low_bits - 1) / 32 * EXS_PAGE_BITMAP);

    return (first >> bit % 32 | second << 1 << (31 - bit % 32)) & ((UINT32_C(1) << low_bits) - 1);
}

EXS_INLINE void add_page(uint8_t *into, size_t size, ExsPage page)
{
    for (size_t step = 0, bit = 0; step < STEPS; step++, bit += page.low_bits) {
#pragma GCC unroll 2
        for (size_t lane = 0; lane < EXS_PAGE_LANES; lane += WORDS) {
            Words lows = {0};

            if (page.low_bits > 0)
                lows = lows_at(page.lows + 4 * lane, bit, page.low_bits);
            add_words(into + (step * EXS_PAGE_LANES + lane) * size, size, lows + page.base);
        }
    }
    if (page.flags)
        add_middles(into, size, &page);
}

void exs_add_page(uint8_t *into, size_t size, const ExsPage *page)
{
#ifdef EXS_X86_KERNELS
    if (exs_kernels->instructions >= EXS_AVX2) {
        exs_avx2_add_page(into, size, page);
        return;
    }
#endif
    if (size == 4)
        add_page(into, 4, *page);
    else
        add_page(into, 8, *page);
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
