#include "exchange/datasketches/frequent_items.h"

#include "exchange/identify.h"
#include "sketch/topk/import.h"

/* Java and C++ once marked an empty image with different bits, and now set both. */
#define EMPTY_FLAGS 0x05

#define MIN_LOG_TABLE 3
#define MAX_LOG_TABLE 31

/* Whether the bytes are exactly that many strings. */
static bool holds_strings(ExsReader items, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (exs_remaining(&items) < 4 || exs_load(items.at, 4) > exs_remaining(&items) - 4)
            return false;
        items.at += 4 + exs_load(items.at, 4);
    }
    return exs_remaining(&items) == 0;
}

static void check_item_type(const ExsReader *items, size_t count, ExsKind kind)
{
    bool fits_text = holds_strings(*items, count);
    bool fits_bigint = exs_remaining(items) == 8 * count;

    if (fits_text != fits_bigint && fits_text != (kind == EXS_KIND_TEXT))
        exs_fail(
            EXS_BAD_BYTES, fits_text ? "Pass item_type => 'text'." : "Pass item_type => 'bigint'.",
            "invalid %s: its items are not of type %s", items->what, fits_text ? "bigint" : "text");
}

static ExsTopkItem read_item(ExsReader *reader, ExsKind kind, uint8_t *room)
{
    if (kind == EXS_KIND_NUMBER)
        return exs_topk_integer(room, (int64_t)exs_read_uint(reader, 8));

    uint64_t size = exs_read_uint(reader, 4);

    return exs_topk_item(EXS_TOPK_TEXT, exs_read_bytes(reader, size), size);
}

static void read_entries(ExsReader *reader, ExsTopkList *list)
{
    list->size = exs_read_uint(reader, 4);
    exs_read_bytes(reader, 4);
    list->total = exs_read_uint(reader, 8);
    list->doubt = exs_read_uint(reader, 8);

    ExsReader counters = exs_read_part(reader, 8 * (uint64_t)list->size);

    exs_topk_check_list_size(list->size);
    check_item_type(reader, list->size, list->kind);
    list->entries = exs_alloc(EXS_SCRATCH, list->size * sizeof *list->entries);

    uint8_t *rooms = exs_alloc(EXS_SCRATCH, list->size * EXS_TOPK_INTEGER_ROOM);

    for (size_t i = 0; i < list->size; i++) {
        list->entries[i].count = exs_read_field(&counters, "a counter", 8, 1, INT64_MAX);
        list->entries[i].item = read_item(reader, list->kind, rooms + i * EXS_TOPK_INTEGER_ROOM);
    }
}

ExsSketch exs_read_frequent_items(const uint8_t *bytes, size_t size, ExsKind kind)
{
    ExsIdentity identity = exs_identify(bytes, size);

    if (identity.format != EXS_FORMAT_DATASKETCHES)
        exs_refuse(&identity, &exs_topk_family, "an Apache DataSketches frequent items image");
    if (identity.family_id != EXS_DATASKETCHES_FREQUENT_ITEMS)
        exs_refuse(&identity, &exs_topk_family, NULL);

    ExsReader reader = {bytes, bytes + size, "DataSketches frequent items image"};
    uint64_t preamble_words = exs_read_uint(&reader, 1);

    exs_read_field(&reader, "the version", 1, 1, 1);
    exs_read_bytes(&reader, 1);

    uint64_t log_table =
        exs_read_field(&reader, "the log2 of the largest table", 1, MIN_LOG_TABLE, MAX_LOG_TABLE);

    exs_read_field(&reader, "the log2 of the table", 1, MIN_LOG_TABLE, log_table);

    bool is_empty = exs_read_uint(&reader, 1) & EMPTY_FLAGS;

    /* The library purges a table that is three quarters full. */
    ExsTopkList list = {.kind = kind, .capacity = (size_t)3 << (log_table - 2)};

    exs_expect(&reader, "the preamble's size", preamble_words, is_empty ? 1 : 4, is_empty ? 1 : 4);
    exs_read_bytes(&reader, 2);
    if (!is_empty)
        read_entries(&reader, &list);
    exs_read_end(&reader);
    return (ExsSketch){.family = &exs_topk_family, .topk = exs_topk_from_list(list, &reader)};
}
