/* Choosing how to pack counters, and packing them. */
#include "sketch/cms/packed.h"

/* A high part costs a byte for its place, and another is charged for being slow to unpack. */
#define HIGH_OVERHEAD 2

/* The widths are chosen from about this many counters. A poor choice only costs space. */
#define SAMPLE_SIZE 512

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
            size_t shift = low_bits + middles * EXS_MIDDLE_BITS;
            size_t high_size = (widest - EXS_MIN(widest, shift) + 7) / 8;
            size_t bits =
                at_least[0] * low_bits + at_least[shift + 1] * 8 * (HIGH_OVERHEAD + high_size);

            if (middles)
                bits += at_least[0] * (EXS_PAGE + 8 * EXS_START_SIZE) / EXS_PAGE +
                        at_least[low_bits + 1] * EXS_MIDDLE_BITS;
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
        out += exs_lows_size(packed);
        memcpy(out + page * EXS_PAGE_BITMAP, flags, EXS_PAGE_BITMAP);
        exs_store(out + exs_page_count(packed) * EXS_PAGE_BITMAP + page * EXS_START_SIZE,
                  EXS_START_SIZE, packed->middle_count);
    }
    collect_rest(packing, first, words, flags);
}

static void write_highs(ExsWriter *writer, const Packing *packing, uint64_t all_bits)
{
    const ExsPackedCounters *packed = &packing->packed;
    unsigned shift = packed->low_bits + (packing->has_middles ? EXS_MIDDLE_BITS : 0);
    size_t size = (size_t)(exs_bit_width(all_bits >> shift | 1) + 7) / 8;

    exs_write_varint(writer, packed->high_count);
    if (packed->high_count == 0)
        return;
    exs_write_uint(writer, 1, size);

    uint8_t *starts = exs_write_space(writer, exs_highs_size(packed, size));
    uint8_t *places = starts + exs_page_count(packed) * EXS_START_SIZE;
    uint8_t *values = places + packed->high_count;

    for (size_t page = 0, i = 0; page < exs_page_count(packed); page++) {
        exs_check_interrupts_at(page * EXS_PAGE + EXS_PAGE - 1);
        exs_store(starts + page * EXS_START_SIZE, EXS_START_SIZE, i);
        for (; i < packed->high_count && packing->high_cells[i] / EXS_PAGE == page; i++) {
            uint64_t value = exs_plain_at(packing->counters, packing->high_cells[i]);

            /* Of the eight bytes, the rest are overwritten or land in the writer's slack. */
            exs_store(values + i * size, 8, (value - packed->base) >> shift);
            places[i] = (uint8_t)packing->high_cells[i];
        }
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
    exs_write_uint(writer, 1, packed->low_bits | (packing.has_middles ? EXS_HAS_MIDDLES : 0));

    uint8_t *out =
        exs_write_space(writer, exs_lows_size(packed) +
                                    (packing.has_middles ? exs_flags_and_starts_size(packed) : 0));

    packing.middles = exs_alloc(EXS_SCRATCH, count);
    packing.high_cells = exs_alloc(EXS_SCRATCH, (most_highs + EXS_PAGE) * sizeof(uint32_t));
    for (size_t page = 0; page < exs_page_count(packed) && packed->high_count <= most_highs;
         page++) {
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
