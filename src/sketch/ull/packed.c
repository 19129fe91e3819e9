#include "sketch/ull/packed.h"

#include "base/memory.h"
#include "codec/packed.h"
#include "codec/tiered.h"

/* Part of the format. A list is applied one register at a time, so it must be far shorter. */
#define LISTED_SHARE 16

typedef struct Head {
    ExsAlphabet alphabet;
    uint64_t counts[256];
} Head;

/* The registers that are set, in order. */
typedef struct List {
    size_t count;
    uint32_t *indexes;
    uint8_t *values;
} List;

static ExsReader read_head(const ExsUllView *view, Head *head)
{
    ExsReader reader = {view->bytes, view->bytes + view->size, "ull value"};
    size_t size = 1 + exs_read_uint(&reader, 1);
    uint64_t total = 0;
    uint64_t all = 0;

    head->alphabet = (ExsAlphabet){exs_read_bytes(&reader, size), size};
    for (size_t start = 0; start < size; start += EXS_BLOCK)
        exs_read_block(&reader, head->counts + start, exs_block_size(start, size));
    for (size_t i = 0; i < size; i++) {
        total += head->counts[i];
        all |= head->counts[i];
    }
    if (all > UINT32_MAX || total != exs_ull_register_count(view->params.p))
        exs_reject(&reader, "the histogram does not add up to the number of registers");
    return reader;
}

/* The commonest value first, and the lowest among equals. `values` backs the result. */
static ExsAlphabet write_head(ExsWriter *writer, const uint32_t *histogram, uint8_t values[256])
{
    double keys[256];
    uint64_t counts[256];
    size_t size = 0;

    for (int value = 0; value < 256; value++)
        if (histogram[value] > 0)
            keys[size++] = value - 256.0 * histogram[value];
    exs_sort(keys, size);
    for (size_t i = 0; i < size; i++) {
        values[i] = (uint8_t)(int64_t)keys[i];
        counts[i] = histogram[values[i]];
    }
    exs_write_uint(writer, 1, size - 1);
    exs_write_bytes(writer, values, size);
    for (size_t start = 0; start < size; start += EXS_BLOCK)
        exs_write_block(writer, counts + start, exs_block_size(start, size));
    return (ExsAlphabet){values, size};
}

/* In a list the commonest value is 0, which is left out. */
static ExsAlphabet without_zero(ExsAlphabet alphabet)
{
    return (ExsAlphabet){alphabet.values + 1, alphabet.size - 1};
}

static List new_list(size_t count)
{
    uint32_t *indexes = exs_alloc(EXS_SCRATCH, count * (sizeof(uint32_t) + 1));

    return (List){count, indexes, (uint8_t *)(indexes + count)};
}

static List list_registers(const uint8_t *registers, size_t count)
{
    List list = new_list(count);

    for (size_t start = 0, found = 0; found < count; start += 8) {
        exs_check_interrupts_at(start / 8);
        for (uint64_t eight = exs_load(registers + start, 8); eight != 0; found++) {
            int byte = __builtin_ctzll(eight) / 8;

            list.indexes[found] = (uint32_t)(start + byte);
            list.values[found] = registers[start + byte];
            eight &= ~(UINT64_C(0xFF) << (8 * byte));
        }
    }
    return list;
}

static void write_gaps(ExsWriter *writer, const List *list)
{
    for (size_t start = 0, next = 0; start < list->count; start += EXS_BLOCK) {
        size_t count = exs_block_size(start, list->count);
        uint64_t gaps[EXS_BLOCK];

        exs_check_interrupts_at(start + EXS_BLOCK - 1);
        for (size_t i = 0; i < count; i++) {
            gaps[i] = list->indexes[start + i] - next;
            next += gaps[i] + 1;
        }
        exs_write_block(writer, gaps, count);
    }
}

static void read_gaps(ExsReader *reader, const List *list, size_t register_count)
{
    for (size_t start = 0, next = 0; start < list->count; start += EXS_BLOCK) {
        size_t count = exs_block_size(start, list->count);
        uint64_t gaps[EXS_BLOCK];
        uint64_t all = 0;

        exs_check_interrupts_at(start + EXS_BLOCK - 1);
        exs_read_block(reader, gaps, count);
        for (size_t i = 0; i < count; i++) {
            all |= gaps[i];
            next += gaps[i] + 1;
            list->indexes[start + i] = (uint32_t)(next - 1);
        }
        if (all >= register_count || next > register_count)
            exs_reject(reader, "the list runs past the last register");
    }
}

static List read_list(const ExsUllView *view)
{
    size_t register_count = exs_ull_register_count(view->params.p);
    Head head = {0};
    ExsReader reader = read_head(view, &head);
    size_t count = register_count - head.counts[0];

    if (head.alphabet.values[0] != 0 || count > register_count / LISTED_SHARE)
        exs_reject(&reader, "too many registers are set for a list");

    ExsTieredReader tiers = exs_open_tiered(&reader, count, without_zero(head.alphabet));
    List list = new_list(count);

    exs_read_all_tiered(&tiers, list.values);
    read_gaps(&reader, &list, register_count);
    exs_read_end(&reader);
    return list;
}

static ExsTieredReader open_registers(const ExsUllView *view)
{
    Head head;
    ExsReader reader = read_head(view, &head);
    ExsTieredReader tiers =
        exs_open_tiered(&reader, exs_ull_register_count(view->params.p), head.alphabet);

    exs_read_end(&reader);
    return tiers;
}

static ExsUllForm write_listed(ExsWriter *writer, const ExsUllView *view, const uint32_t *histogram,
                               size_t count)
{
    uint8_t values[256];
    List list = view->form == EXS_ULL_LISTED ? read_list(view) : list_registers(view->bytes, count);
    ExsAlphabet alphabet = write_head(writer, histogram, values);

    exs_write_tiered(writer, list.values, count, without_zero(alphabet), histogram);
    write_gaps(writer, &list);
    exs_free(list.indexes);
    return EXS_ULL_LISTED;
}

ExsUllForm exs_ull_write_packed(ExsWriter *writer, const ExsUllView *view,
                                const uint32_t histogram[256])
{
    size_t count = exs_ull_register_count(view->params.p);
    size_t start = writer->size;
    uint8_t values[256];

    if (view->form == EXS_ULL_LISTED || count - histogram[0] <= count / LISTED_SHARE)
        return write_listed(writer, view, histogram, count - histogram[0]);
    exs_write_tiered(writer, view->bytes, count, write_head(writer, histogram, values), histogram);

    /* Hashes always pack, but registers that were made up may not. */
    if (writer->size - start < count)
        return EXS_ULL_PACKED;
    writer->size = start;
    exs_write_bytes(writer, view->bytes, count);
    return EXS_ULL_REGISTERS;
}

void exs_ull_packed_histogram(const ExsUllView *view, uint32_t histogram[256])
{
    Head head;

    read_head(view, &head);
    for (size_t i = 0; i < head.alphabet.size; i++)
        histogram[head.alphabet.values[i]] += (uint32_t)head.counts[i];
}

static void apply_list(uint8_t *registers, const ExsUllView *view)
{
    List list = read_list(view);

    for (size_t i = 0; i < list.count; i++) {
        uint8_t *at = &registers[list.indexes[i]];

        exs_check_interrupts_at(i);
        *at = exs_merge_register(*at, list.values[i]);
    }
    exs_free(list.indexes);
}

void exs_ull_unpack(uint8_t *registers, const ExsUllView *view)
{
    if (view->form == EXS_ULL_LISTED) {
        exs_clear(registers, exs_ull_register_count(view->params.p));
        apply_list(registers, view);
        return;
    }

    ExsTieredReader tiers = open_registers(view);

    exs_read_all_tiered(&tiers, registers);
}

void exs_ull_apply_packed(uint8_t *registers, const ExsUllView *view)
{
    if (view->form == EXS_ULL_LISTED) {
        apply_list(registers, view);
        return;
    }

    ExsTieredReader tiers = open_registers(view);
    _Alignas(64) uint8_t piece[EXS_TIERED_PIECE];

    for (size_t size; (size = exs_read_tiered(&tiers, piece)) > 0; registers += size)
        exs_merge_registers(registers, piece, size);
}

uint8_t exs_ull_packed_register(const ExsUllView *view, size_t index)
{
    uint8_t piece[EXS_TIERED_PIECE];
    uint8_t value = 0;

    if (view->form == EXS_ULL_LISTED) {
        List list = read_list(view);

        for (size_t i = 0; i < list.count && list.indexes[i] <= index; i++)
            value = list.indexes[i] == index ? list.values[i] : 0;
        exs_free(list.indexes);
        return value;
    }

    ExsTieredReader tiers = open_registers(view);

    for (size_t start = 0; start <= index; start += EXS_TIERED_PIECE)
        exs_read_tiered(&tiers, piece);
    exs_free(tiers.escaped);
    return piece[index % EXS_TIERED_PIECE];
}

void exs_ull_check_packed(const ExsUllView *view)
{
    uint32_t claimed[256] = {0};
    uint32_t counted[256] = {0};
    bool lists_a_zero = false;

    exs_ull_packed_histogram(view, claimed);
    if (view->form == EXS_ULL_LISTED) {
        List list = read_list(view);

        exs_tier_kernels()->count(list.values, list.count, counted);
        lists_a_zero = counted[0] > 0;
        counted[0] = (uint32_t)(exs_ull_register_count(view->params.p) - list.count);
        exs_free(list.indexes);
    } else {
        ExsTieredReader tiers = open_registers(view);
        uint8_t piece[EXS_TIERED_PIECE];

        for (size_t size; (size = exs_read_tiered(&tiers, piece)) > 0;)
            exs_tier_kernels()->count(piece, size, counted);
    }
    if (lists_a_zero || memcmp(claimed, counted, sizeof claimed) != 0)
        exs_fail(EXS_BAD_BYTES, NULL,
                 "invalid ull value: the histogram is not that of the registers");
}
