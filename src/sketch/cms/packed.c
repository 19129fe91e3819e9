#include "sketch/cms/packed.h"

#include "kernel/counters.h"

/* In the byte that gives the number of low bits. */
#define HAS_MIDDLES 0x80

#define MIDDLE_BITS 8
#define START_SIZE 4

/* The widths are chosen from about this many counters. A poor choice only costs space. */
#define SAMPLE_SIZE 512

static size_t page_count(const ExsPackedCounters *packed)
{
    return ((size_t)packed->count + EXS_PAGE - 1) / EXS_PAGE;
}

static size_t cell_size(size_t count)
{
    return count <= 65536 ? 2 : 4;
}

static size_t lows_size(const ExsPackedCounters *packed)
{
    return page_count(packed) * packed->low_bits * EXS_PAGE_BITMAP;
}

static size_t flags_and_starts_size(const ExsPackedCounters *packed)
{
    return page_count(packed) * (EXS_PAGE_BITMAP + START_SIZE);
}

static unsigned high_shift(const ExsPackedCounters *packed)
{
    return packed->low_bits + (packed->flags ? MIDDLE_BITS : 0);
}

/* How many bits are set in each byte. Without the instruction, the compiler's count is a call. */
EXS_INLINE uint64_t bits_by_byte(uint64_t bits)
{
    bits -= bits >> 1 & UINT64_C(0x5555555555555555);
    bits = (bits & UINT64_C(0x3333333333333333)) + (bits >> 2 & UINT64_C(0x3333333333333333));
    return (bits + (bits >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F);
}

/* A writer's plan and progress. */
typedef struct Packing {
    ExsPackedCounters packed; /* only its numbers */
    bool has_middles;
    ExsPlainCounters counters;
    uint8_t *middles;
    uint32_t *high_cells;
} Packing;

/* Picks the split that takes the fewest bits on a sample. Returns them, for the whole sample. */
static size_t choose_split(Packing *packing, const ExsCensus *census, size_t stride)
{
    ExsPackedCounters *packed = &packing->packed;
    size_t at_least[66] = {0}; /* how many counters need that many bits */
    size_t fewest = SIZE_MAX;
    size_t widest = (size_t)exs_bit_width(census->bits);

    for (size_t cell = 0; cell < packed->count; cell += stride)
        at_least[exs_bit_width(exs_plain_at(packing->counters, cell) - packed->base)]++;
    for (size_t width = 64; width > 0; width--)
        at_least[width - 1] += at_least[width];
    for (size_t low_bits = 0; low_bits <= EXS_MAX_LOW_BITS; low_bits++) {
        for (size_t middles = low_bits == 0; middles <= 1; middles++) {
            size_t shift = low_bits + middles * MIDDLE_BITS;
            size_t high_size = (widest - EXS_MIN(widest, shift) + 7) / 8;
            size_t bits = at_least[0] * low_bits +
                          at_least[shift + 1] * 8 * (cell_size(packed->count) + high_size);

            if (middles)
                bits += at_least[0] * (EXS_PAGE + 8 * START_SIZE) / EXS_PAGE +
                        at_least[low_bits + 1] * MIDDLE_BITS;
            if (bits < fewest) {
                fewest = bits;
                packed->low_bits = (uint8_t)low_bits;
                packing->has_middles = middles;
            }
        }
    }
    return fewest;
}

/* A whole page of four-byte counters. Wider ones keep their low bits, and stay too large to fit. */
EXS_INLINE const uint8_t *page_of_words(const Packing *packing, size_t size, size_t first,
                                        uint8_t *buffer)
{
    const uint8_t *counters = packing->counters.bytes + first * size;
    size_t count = EXS_MIN(EXS_PAGE, packing->packed.count - first);
    uint64_t base = packing->packed.base;

    if (size == 4 && count == EXS_PAGE)
        return counters;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        uint64_t value = exs_load(counters + i * size, size);

        if (EXS_UNLIKELY(value > UINT32_MAX))
            value = base + ((value - base) | UINT32_C(1) << 31);
        exs_store(buffer + 4 * i, 4, value);
    }
    for (size_t i = count; i < EXS_PAGE; i++)
        exs_store(buffer + 4 * i, 4, base);
    return buffer;
}

/* Notes the middle bytes and high parts of a page's flagged counters, without a branch for each. */
static void collect_rest(Packing *packing, size_t first, const uint8_t *words, const uint8_t *flags)
{
    ExsPackedCounters *packed = &packing->packed;
    uint8_t *middle = packing->middles + packed->middle_count;
    uint32_t *high_cell = packing->high_cells + packed->high_count;
    const uint32_t base = packed->base;
    const unsigned low_bits = packed->low_bits;
    const uint32_t most = packing->has_middles ? UINT8_MAX : 0;

    for (size_t start = 0; start < EXS_PAGE; start += 64) {
        for (uint64_t bits = exs_load(flags + start / 8, 8); bits; bits &= bits - 1) {
            size_t i = start + (size_t)__builtin_ctzll(bits);
            uint32_t rest = ((uint32_t)exs_load(words + 4 * i, 4) - base) >> low_bits;

            *middle++ = (uint8_t)rest;
            *high_cell = (uint32_t)(first + i);
            high_cell += rest > most;
        }
    }
    if (packing->has_middles)
        packed->middle_count = (uint32_t)(middle - packing->middles);
    packed->high_count = (uint32_t)(high_cell - packing->high_cells);
}

static void pack_page(Packing *packing, size_t page, uint8_t *out)
{
    const ExsPackedCounters *packed = &packing->packed;
    size_t first = page * EXS_PAGE;
    size_t size = packing->counters.size;
    uint8_t buffer[4 * EXS_PAGE];
    uint8_t flags[EXS_PAGE_BITMAP];
    const uint8_t *words = size == 4   ? page_of_words(packing, 4, first, buffer)
                           : size == 8 ? page_of_words(packing, 8, first, buffer)
                           : size == 2 ? page_of_words(packing, 2, first, buffer)
                                       : page_of_words(packing, 1, first, buffer);

    exs_pack_page(words, packed->base, packed->low_bits,
                  out + page * packed->low_bits * EXS_PAGE_BITMAP, flags);
    if (packing->has_middles) {
        out += lows_size(packed);
        memcpy(out + page * EXS_PAGE_BITMAP, flags, EXS_PAGE_BITMAP);
        exs_store(out + page_count(packed) * EXS_PAGE_BITMAP + page * START_SIZE, START_SIZE,
                  packed->middle_count);
    }
    collect_rest(packing, first, words, flags);
}

static void write_highs(ExsWriter *writer, const Packing *packing, uint64_t all_bits)
{
    const ExsPackedCounters *packed = &packing->packed;
    unsigned shift = packed->low_bits + (packing->has_middles ? MIDDLE_BITS : 0);
    size_t size = (size_t)(exs_bit_width(all_bits >> shift | 1) + 7) / 8;
    size_t step = cell_size(packed->count);

    exs_write_varint(writer, packed->high_count);
    exs_write_uint(writer, 1, size);

    /* Each store of eight bytes is overwritten by the next, or lands in the writer's slack. */
    uint8_t *out = exs_write_space(writer, packed->high_count * (step + size));

    for (size_t i = 0; i < packed->high_count; i++, out += step)
        exs_store(out, 8, packing->high_cells[i]);
    for (size_t i = 0; i < packed->high_count; i++, out += size) {
        exs_check_interrupts_at(i);
        exs_store(out, 8,
                  (exs_plain_at(packing->counters, packing->high_cells[i]) - packed->base) >>
                      shift);
    }
}

bool exs_packed_write(ExsWriter *writer, ExsPlainCounters counters, size_t count,
                      const ExsCensus *census, size_t most_bytes)
{
    Packing packing = {.counters = counters};
    ExsPackedCounters *packed = &packing.packed;
    size_t stride = count / SAMPLE_SIZE | 1; /* odd, so that it doesn't keep to some columns */
    size_t most_highs = count / 4;
    size_t start = writer->size;

    packed->count = (uint32_t)count;
    packed->base = (uint32_t)EXS_MIN(census->least, EXS_MAX_BASE);
    if (choose_split(&packing, census, stride) / 8 > most_bytes / stride)
        return false;
    exs_write_varint(writer, packed->base);
    exs_write_uint(writer, 1, packed->low_bits | (packing.has_middles ? HAS_MIDDLES : 0));

    uint8_t *out = exs_write_space(
        writer, lows_size(packed) + (packing.has_middles ? flags_and_starts_size(packed) : 0));

    packing.middles = exs_alloc(EXS_SCRATCH, count);
    packing.high_cells = exs_alloc(EXS_SCRATCH, (most_highs + EXS_PAGE) * sizeof(uint32_t));
    for (size_t page = 0; page < page_count(packed) && packed->high_count <= most_highs; page++) {
        exs_check_interrupts_at(page * EXS_PAGE + EXS_PAGE - 1);
        pack_page(&packing, page, out);
    }
    if (packing.has_middles) {
        exs_write_varint(writer, packed->middle_count);
        exs_write_bytes(writer, packing.middles, packed->middle_count);
    }
    write_highs(writer, &packing, census->bits);
    exs_free(packing.middles);
    exs_free(packing.high_cells);
    if (packed->high_count <= most_highs && writer->size - start <= most_bytes)
        return true;
    writer->size = start;
    return false;
}

void exs_packed_read(ExsReader *reader, size_t count, ExsPackedCounters *packed)
{
    *packed = (ExsPackedCounters){.count = (uint32_t)count};
    packed->base = (uint32_t)exs_read_field(reader, "the base", EXS_VARINT, 0, EXS_MAX_BASE);

    uint64_t split = exs_read_uint(reader, 1);
    bool has_middles = split & HAS_MIDDLES;

    /* A bit for each counter at least, so that the bytes limit what they unpack to. */
    packed->low_bits = (uint8_t)exs_expect(reader, "the number of low bits", split % HAS_MIDDLES,
                                           !has_middles, EXS_MAX_LOW_BITS);
    packed->lows = exs_read_bytes(reader, lows_size(packed));
    if (has_middles) {
        packed->flags = exs_read_bytes(reader, flags_and_starts_size(packed));
        packed->middle_count =
            (uint32_t)exs_read_field(reader, "the number of middle bytes", EXS_VARINT, 0, count);
        packed->middles = exs_read_bytes(reader, packed->middle_count);
    }
    packed->high_count =
        (uint32_t)exs_read_field(reader, "the number of high parts", EXS_VARINT, 0, count);
    packed->high_size = (uint8_t)exs_read_field(reader, "the size of a high part", 1, 1, 8);
    packed->highs = exs_read_bytes(reader, (uint64_t)packed->high_count *
                                               (cell_size(count) + packed->high_size));
}

EXS_INLINE size_t high_cell(const ExsPackedCounters *packed, size_t index)
{
    if (cell_size(packed->count) == 2)
        return exs_load(packed->highs + 2 * index, 2);
    return exs_load(packed->highs + 4 * index, 4);
}

EXS_INLINE uint64_t high_part(const ExsPackedCounters *packed, size_t index)
{
    size_t size = packed->high_size;
    size_t end = packed->high_count * cell_size(packed->count) + (index + 1) * size;

    /* The eight bytes that end with it. More than a page's bitmap lies before the list. */
    return exs_load(packed->highs + end - 8, 8) >> (64 - 8 * size);
}

static size_t first_middle(const ExsPackedCounters *packed, size_t page)
{
    return exs_load(packed->flags + page_count(packed) * EXS_PAGE_BITMAP + page * START_SIZE,
                    START_SIZE);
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

static uint64_t high_part_of(const ExsPackedCounters *packed, size_t cell)
{
    size_t index = 0;

    if (packed->high_count == 0)
        return 0;
    for (size_t count = packed->high_count; count > 1; count -= count / 2)
        index += high_cell(packed, index + count / 2) <= cell ? count / 2 : 0;
    return high_cell(packed, index) == cell ? high_part(packed, index) : 0;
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

/* Of the counter with that high part, less the base. */
static uint64_t value_with_high(const ExsPackedCounters *packed, size_t index)
{
    return high_part(packed, index) << high_shift(packed) |
           lower_parts_of(packed, EXS_MIN(high_cell(packed, index), packed->count - 1));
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

    for (size_t i = 0; i < packed->high_count; i++) {
        exs_check_interrupts_at(i);
        if (high_part(packed, i) >= least_high &&
            value_with_high(packed, i) >= count - packed->base)
            return true;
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

    for (size_t page = 0; page < page_count(packed); page++) {
        exs_check_interrupts_at(page);
        if (first_middle(packed, page) != middles)
            reject("a page's middle bytes do not start where those before end");
        middles += flags_below(packed, page, EXS_PAGE - 1) +
                   is_flagged(packed, page * EXS_PAGE + EXS_PAGE - 1);
    }
    if (middles != packed->middle_count)
        reject("the middle bytes are not as many as the flags");
}

void exs_packed_check(const ExsPackedCounters *packed, uint64_t limit)
{
    unsigned shift = high_shift(packed);
    size_t next_cell = 0;

    if (packed->flags)
        check_middles(packed);
    for (size_t i = 0; i < packed->high_count; i++) {
        size_t cell = high_cell(packed, i);

        exs_check_interrupts_at(i);
        if (cell < next_cell || cell >= packed->count)
            reject("the high parts are out of order or out of range");
        if (packed->flags && !is_flagged(packed, cell))
            reject("a counter has a high part but no middle byte");
        if (high_part(packed, i) == 0 || high_part(packed, i) > UINT64_MAX >> shift ||
            value_with_high(packed, i) > limit - packed->base)
            reject("a high part is out of range");
        next_cell = cell + 1;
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

EXS_INLINE void add_highs(uint8_t *into, size_t size, const ExsPackedCounters *packed)
{
    const ExsPackedCounters from = *packed;
    unsigned shift = high_shift(packed);

    for (size_t i = 0; i < from.high_count; i++) {
        size_t cell = high_cell(&from, i);
        uint8_t *counter = into + EXS_MIN(cell, from.count - 1) * size;

        exs_check_interrupts_at(i);
        exs_store(counter, size,
                  exs_saturating_add(exs_load(counter, size), high_part(&from, i) << shift,
                                     size == 4 ? UINT32_MAX : UINT64_MAX));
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
    }
    if (size == 4)
        add_highs(into, 4, packed);
    else
        add_highs(into, 8, packed);
}
