#include "sketch/cms/packed.h"

#include "kernel/counters.h"

static unsigned high_shift(const ExsPackedCounters *packed)
{
    return packed->low_bits + (packed->flags ? EXS_MIDDLE_BITS : 0);
}

/* How many bits are set in each byte. Without the instruction, the compiler's count is a call. */
EXS_INLINE uint64_t bits_by_byte(uint64_t bits)
{
    bits -= bits >> 1 & UINT64_C(0x5555555555555555);
    bits = (bits & UINT64_C(0x3333333333333333)) + (bits >> 2 & UINT64_C(0x3333333333333333));
    return (bits + (bits >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F);
}

void exs_packed_read(ExsReader *reader, size_t count, ExsPackedCounters *packed)
{
    *packed = (ExsPackedCounters){.count = (uint32_t)count};
    packed->base = (uint32_t)exs_read_field(reader, "the base", EXS_VARINT, 0, EXS_MAX_BASE);

    uint64_t split = exs_read_uint(reader, 1);
    bool has_middles = split & EXS_HAS_MIDDLES;

    /* A bit for each counter at least, so that the bytes limit what they unpack to. */
    packed->low_bits = (uint8_t)exs_expect(reader, "the number of low bits",
                                           split % EXS_HAS_MIDDLES, !has_middles, EXS_MAX_LOW_BITS);
    packed->lows = exs_read_bytes(reader, exs_lows_size(packed));
    if (has_middles) {
        packed->flags = exs_read_bytes(reader, exs_flags_and_starts_size(packed));
        packed->middle_count =
            (uint32_t)exs_read_field(reader, "the number of middle bytes", EXS_VARINT, 0, count);
        packed->middles = exs_read_bytes(reader, packed->middle_count);
    }
    packed->high_count =
        (uint32_t)exs_read_field(reader, "the number of high parts", EXS_VARINT, 0, count);
    if (packed->high_count > 0) {
        packed->high_size = (uint8_t)exs_read_field(reader, "the size of a high part", 1, 1, 8);
        packed->highs = exs_read_bytes(reader, exs_highs_size(packed, packed->high_size));
    }
}

/* The high parts of one page. */
typedef struct Highs {
    size_t first;
    size_t count;
    const uint8_t *places;
} Highs;

EXS_INLINE size_t first_high(const ExsPackedCounters *packed, size_t page)
{
    return page == exs_page_count(packed)
               ? packed->high_count
               : exs_load(packed->highs + page * EXS_START_SIZE, EXS_START_SIZE);
}

EXS_INLINE Highs highs_of(const ExsPackedCounters *packed, size_t page)
{
    if (packed->high_count == 0)
        return (Highs){0, 0, packed->lows};

    size_t first = first_high(packed, page);
    size_t end = first_high(packed, page + 1);

    if (EXS_UNLIKELY(end > packed->high_count || end - first > EXS_PAGE || first > end))
        first = end = 0;
    return (Highs){first, end - first,
                   packed->highs + exs_page_count(packed) * EXS_START_SIZE + first};
}

EXS_INLINE uint64_t high_part(const ExsPackedCounters *packed, size_t index)
{
    size_t size = packed->high_size;
    size_t end = exs_page_count(packed) * EXS_START_SIZE + packed->high_count + (index + 1) * size;

    /* The eight bytes that end with it. More than a page's bitmap lies before the list. */
    return exs_load(packed->highs + end - 8, 8) >> (64 - 8 * size);
}

static size_t first_middle(const ExsPackedCounters *packed, size_t page)
{
    return exs_load(packed->flags + exs_page_count(packed) * EXS_PAGE_BITMAP +
                        page * EXS_START_SIZE,
                    EXS_START_SIZE);
}

/* How many of a page's flags before that one are set. It takes no branch. */
EXS_INLINE size_t flags_below(const ExsPackedCounters *packed, size_t page, size_t index)
{
    const uint8_t *flags = packed->flags + page * EXS_PAGE_BITMAP;
    uint64_t bytes =
        bits_by_byte(exs_load(flags + index / 64 * 8, 8) & ((UINT64_C(1) << index % 64) - 1));

#pragma GCC unroll 3
    for (size_t word = 0; word < EXS_PAGE / 64 - 1; word++)
        bytes += bits_by_byte(exs_load(flags + 8 * word, 8) & (0 - (uint64_t)(word < index / 64)));
    return (size_t)(bytes * UINT64_C(0x0101010101010101) >> 56);
}

EXS_INLINE bool is_flagged(const ExsPackedCounters *packed, size_t cell)
{
    return packed->flags[cell / 8] >> cell % 8 & 1;
}

EXS_INLINE uint64_t high_part_of(const ExsPackedCounters *packed, size_t cell)
{
    Highs highs = highs_of(packed, cell / EXS_PAGE);
    const uint8_t *found = memchr(highs.places, (int)(cell % EXS_PAGE), highs.count);

    return found ? high_part(packed, highs.first + (size_t)(found - highs.places)) : 0;
}

EXS_INLINE uint64_t low_part_of(const ExsPackedCounters *packed, size_t cell)
{
    return exs_page_low(packed->lows + cell / EXS_PAGE * packed->low_bits * EXS_PAGE_BITMAP,
                        packed->low_bits, cell % EXS_PAGE);
}

/* All but the base and the high part, of a counter that is flagged if there are flags. */
EXS_INLINE uint64_t lower_parts_of(const ExsPackedCounters *packed, size_t cell)
{
    uint64_t value = low_part_of(packed, cell);

    if (packed->flags) {
        size_t page = cell / EXS_PAGE;
        size_t middle = first_middle(packed, page) + flags_below(packed, page, cell % EXS_PAGE);

        if (middle < packed->middle_count)
            value |= (uint64_t)packed->middles[middle] << packed->low_bits;
    }
    return value;
}

/*
 * A counter without a flag is less than any with one, and likewise for a high part. So only an item
 * that is heavy in every row takes more than the low bits, and only a very heavy one many searches.
 */
uint64_t exs_packed_least(const ExsPackedCounters *packed, const uint32_t *cells, size_t count)
{
    uint64_t least = UINT64_MAX;

    if (packed->flags) {
        for (size_t i = 0; i < count; i++) {
            uint64_t low =
                low_part_of(packed, cells[i]) | (0 - (uint64_t)is_flagged(packed, cells[i]));

            least = EXS_MIN(least, low);
        }
        if (least != UINT64_MAX)
            return packed->base + least;
    }
    for (size_t i = 0; i < count; i++) {
        uint64_t candidate = lower_parts_of(packed, cells[i]) << 32 | cells[i];

        least = EXS_MIN(least, candidate);
    }
    if (high_part_of(packed, (uint32_t)least) == 0)
        return packed->base + (least >> 32);
    least = UINT64_MAX;
    for (size_t i = 0; i < count; i++) {
        uint64_t value =
            high_part_of(packed, cells[i]) << high_shift(packed) | lower_parts_of(packed, cells[i]);

        least = EXS_MIN(least, value);
    }
    return packed->base + least;
}

/* Without a high part a counter is below 2^32 - 1, so only the list need be searched. */
bool exs_packed_reaches(const ExsPackedCounters *packed, uint64_t count)
{
    uint64_t least_high = (count - packed->base) >> high_shift(packed);

    for (size_t page = 0; page < exs_page_count(packed); page++) {
        Highs highs = highs_of(packed, page);

        exs_check_interrupts_at(page * EXS_PAGE + EXS_PAGE - 1);
        for (size_t i = 0; i < highs.count; i++) {
            uint32_t cell = (uint32_t)(page * EXS_PAGE + highs.places[i]);

            if (high_part(packed, highs.first + i) >= least_high &&
                exs_packed_least(packed, &cell, 1) >= count)
                return true;
        }
    }
    return false;
}

static _Noreturn void reject(const char *reason)
{
    exs_fail(EXS_BAD_BYTES, NULL, "invalid cms counters: %s", reason);
}

static void check_middles(const ExsPackedCounters *packed)
{
    size_t middles = 0;

    for (size_t page = 0; page < exs_page_count(packed); page++) {
        exs_check_interrupts_at(page);
        if (first_middle(packed, page) != middles)
            reject("a page's middle bytes do not start where those before end");
        middles += flags_below(packed, page, EXS_PAGE - 1) +
                   is_flagged(packed, page * EXS_PAGE + EXS_PAGE - 1);
    }
    if (middles != packed->middle_count)
        reject("the middle bytes are not as many as the flags");
}

static void check_highs(const ExsPackedCounters *packed, size_t page, Highs highs, uint64_t limit)
{
    unsigned shift = high_shift(packed);

    for (size_t i = 0; i < highs.count; i++) {
        size_t cell = page * EXS_PAGE + highs.places[i];
        uint64_t high = high_part(packed, highs.first + i);

        if (cell >= packed->count || (i > 0 && highs.places[i] <= highs.places[i - 1]))
            reject("the high parts are out of order or out of place");
        if (packed->flags && !is_flagged(packed, cell))
            reject("a counter has a high part but no middle byte");
        if (high == 0 || high > UINT64_MAX >> shift ||
            (high << shift | lower_parts_of(packed, cell)) > limit - packed->base)
            reject("a high part is out of range");
    }
}

void exs_packed_check(const ExsPackedCounters *packed, uint64_t limit)
{
    size_t checked = 0;

    if (packed->flags)
        check_middles(packed);
    for (size_t page = 0; page < exs_page_count(packed) && packed->high_count > 0; page++) {
        Highs highs = highs_of(packed, page);

        exs_check_interrupts_at(page * EXS_PAGE + EXS_PAGE - 1);
        checked += highs.count;
        if (first_high(packed, page) != checked - highs.count ||
            first_high(packed, page + 1) != checked)
            reject("a page's high parts do not start where those before end");
        check_highs(packed, page, highs, limit);
    }
}

static void add_page(uint8_t *into, size_t size, const ExsPackedCounters *packed, size_t index)
{
    ExsPage page = {.base = packed->base,
                    .low_bits = packed->low_bits,
                    .lows = packed->lows + index * packed->low_bits * EXS_PAGE_BITMAP};
    uint8_t padded[EXS_PAGE];

    if (packed->flags) {
        size_t first = EXS_MIN(first_middle(packed, index), packed->middle_count);
        size_t left = packed->middle_count - first;

        page.flags = packed->flags + index * EXS_PAGE_BITMAP;
        page.middles = packed->middles + first;
        if (left < EXS_PAGE) {
            memset(padded, 0, sizeof padded);
            page.middles = memcpy(padded, page.middles, left);
        }
    }
    exs_add_page(into, size, &page);
}

/* `into` is a page of `count` counters. */
EXS_INLINE void add_highs(uint8_t *into, size_t size, size_t count, const ExsPackedCounters *packed,
                          size_t page)
{
    const ExsPackedCounters from = *packed;
    Highs highs = highs_of(&from, page);

    for (size_t i = 0; i < highs.count; i++) {
        uint8_t *counter = into + EXS_MIN(highs.places[i], count - 1) * size;
        uint64_t high = high_part(&from, highs.first + i) << high_shift(&from);

        exs_store(
            counter, size,
            exs_saturating_add(exs_load(counter, size), high, size == 4 ? UINT32_MAX : UINT64_MAX));
    }
}

void exs_packed_add(uint8_t *into, size_t size, const ExsPackedCounters *packed, bool may_overflow)
{
    for (size_t first = 0; first < packed->count; first += EXS_PAGE) {
        size_t count = EXS_MIN(EXS_PAGE, packed->count - first);

        exs_check_interrupts_at(first + EXS_PAGE - 1);
        if (count == EXS_PAGE && !may_overflow) {
            add_page(into + size * first, size, packed, first / EXS_PAGE);
        } else {
            _Alignas(32) uint8_t words[4 * EXS_PAGE] = {0};

            add_page(words, 4, packed, first / EXS_PAGE);
            exs_add_counters(into + size * first, size, words, 4, count);
        }
        if (size == 4)
            add_highs(into + 4 * first, 4, count, packed, first / EXS_PAGE);
        else
            add_highs(into + 8 * first, 8, count, packed, first / EXS_PAGE);
    }
}
