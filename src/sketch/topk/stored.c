#include "sketch/topk/stored.h"

#include "codec/packed.h"
#include "sketch/stored.h"
#include "sketch/topk/import.h"

/* The other encodings are the form that all items have. */
#define MIXED_FORMS (EXS_TOPK_LOCAL + 1)

#define IS_UNBOUNDED 0x01
#define HAS_THRESHOLD 0x02

/* Items up to this size are copied as two words. */
#define SHORT_ITEM 16

static unsigned encoding_of(const ExsTopkView *view)
{
    for (size_t i = 1; i < view->size; i++)
        if (view->entries[i].item.form != view->entries[0].item.form)
            return MIXED_FORMS;
    return view->size > 0 ? view->entries[0].item.form : 0;
}

/* A group's first item shares nothing, which bounds what a few bytes can decode to. */
static void write_group(ExsWriter *writer, const ExsTopkEntry *entries, size_t count,
                        unsigned encoding, bool has_doubts)
{
    uint64_t forms[EXS_BLOCK];
    uint64_t shared[EXS_BLOCK];
    uint64_t rests[EXS_BLOCK];
    uint64_t counts[EXS_BLOCK];
    uint64_t doubts[EXS_BLOCK];
    size_t bytes = 0;

    for (size_t i = 0; i < count; i++) {
        forms[i] = entries[i].item.form;
        shared[i] = i > 0 ? exs_topk_shared_prefix(entries[i - 1].item, entries[i].item) : 0;
        rests[i] = entries[i].item.size - shared[i];
        counts[i] = entries[i].count - 1;
        doubts[i] = entries[i].doubt;
        bytes += rests[i] + (exs_topk_keeps_hash(entries[i].item.form) ? 8 : 0);
    }
    if (encoding == MIXED_FORMS)
        exs_write_block(writer, forms, count);
    exs_write_block(writer, shared, count);
    exs_write_block(writer, rests, count);
    exs_write_block(writer, counts, count);
    if (has_doubts)
        exs_write_block(writer, doubts, count);

    uint8_t *out = exs_write_space(writer, bytes);

    for (size_t i = 0; i < count; i++) {
        memcpy(out, entries[i].item.bytes + shared[i], rests[i]);
        out += rests[i];
        if (exs_topk_keeps_hash(entries[i].item.form)) {
            exs_store(out, 8, entries[i].hash);
            out += 8;
        }
    }
}

unsigned exs_topk_encode(ExsWriter *writer, const ExsTopkView *view)
{
    unsigned encoding = encoding_of(view);
    bool has_threshold = view->threshold > 0;

    exs_write_kinds(writer, view->kinds);
    exs_write_uint(writer, 1,
                   (view->is_unbounded ? IS_UNBOUNDED : 0) | (has_threshold ? HAS_THRESHOLD : 0));
    exs_write_varint(writer, (uint64_t)view->capacity);
    exs_write_varint(writer, view->total);
    if (has_threshold)
        exs_write_varint(writer, view->threshold);
    exs_write_varint(writer, view->size);
    for (size_t start = 0; start < view->size; start += EXS_BLOCK) {
        exs_check_interrupts();
        write_group(writer, view->entries + start, exs_block_size(start, view->size), encoding,
                    has_threshold);
    }
    return encoding;
}

typedef struct Decoder {
    ExsReader *reader;
    unsigned encoding;
    uint64_t threshold;
    uint64_t missing; /* the total, less the counts so far */
    size_t bytes;     /* of the items so far */
} Decoder;

/* A group's blocks. */
typedef struct Group {
    size_t size;
    uint64_t forms[EXS_BLOCK];
    uint64_t shared[EXS_BLOCK];
    uint64_t rests[EXS_BLOCK];
    uint64_t counts[EXS_BLOCK];
    uint64_t doubts[EXS_BLOCK];
    size_t bytes;        /* of the items together */
    size_t stored_bytes; /* of their rests */
    bool are_short;
} Group;

static void read_sizes(Decoder *decoder, Group *group)
{
    ExsReader *reader = decoder->reader;
    uint64_t size = 0;
    uint64_t longest = 0;
    size_t bytes = 0;
    size_t stored_bytes = 0;

    if (decoder->encoding == MIXED_FORMS) {
        exs_read_block(reader, group->forms, group->size);
        for (size_t i = 0; i < group->size; i++)
            exs_expect(reader, "an item's form", group->forms[i], 0, EXS_TOPK_LOCAL);
    }
    exs_read_block(reader, group->shared, group->size);
    exs_read_block(reader, group->rests, group->size);
    for (size_t i = 0; i < group->size; i++) {
        uint64_t shared = group->shared[i];
        uint64_t rest = group->rests[i];

        if (EXS_UNLIKELY(shared > size || rest > EXS_TOPK_MAX_ITEM_SIZE - shared)) {
            exs_expect(reader, "an item's shared prefix", shared, 0, size);
            exs_expect(reader, "an item's size", rest, 0, EXS_TOPK_MAX_ITEM_SIZE - shared);
        }
        size = shared + rest;
        longest = EXS_MAX(longest, size);
        bytes += size;
        stored_bytes += rest;
    }
    if (stored_bytes > exs_remaining(reader))
        exs_reject(reader, "truncated: items of %zu bytes cannot fit in %zu", stored_bytes,
                   exs_remaining(reader));
    group->bytes = bytes;
    group->stored_bytes = stored_bytes;
    group->are_short = longest <= SHORT_ITEM;
    decoder->bytes += bytes;
    exs_topk_check_bytes(decoder->bytes);
}

static void read_counts(Decoder *decoder, Group *group, ExsTopkEntry *entries)
{
    ExsReader *reader = decoder->reader;
    uint64_t threshold = decoder->threshold;
    uint64_t missing = decoder->missing;

    exs_read_block(reader, group->counts, group->size);
    if (threshold == 0 || exs_skip_zero_block(reader))
        memset(group->doubts, 0, sizeof group->doubts);
    else
        exs_read_block(reader, group->doubts, group->size);
    for (size_t i = 0, size = group->size; i < size; i++) {
        uint64_t count = group->counts[i] + 1;
        uint64_t doubt = group->doubts[i];

        if (count - 1 >= missing)
            exs_reject(reader, "the counts add up to more than the total");

        /* A doubt above the threshold wraps around. */
        if (EXS_UNLIKELY(threshold - doubt > EXS_MIN(threshold, count)))
            exs_expect(reader, "an item's doubt", doubt, threshold - EXS_MIN(threshold, count),
                       threshold);
        entries[i].count = count;
        entries[i].doubt = doubt;
        missing -= count;
    }
    decoder->missing = missing;
}

/*
 * The last item stays in two words, since reading it back from memory would wait for the stores.
 * The next is loaded from as far before its rest as it shares, which is within the group's bytes.
 */
static void read_short_items(const Group *group, const uint8_t *from, ExsTopkForm form,
                             ExsTopkEntry *entries)
{
    static const uint8_t masks[2 * SHORT_ITEM] = {255, 255, 255, 255, 255, 255, 255, 255,
                                                  255, 255, 255, 255, 255, 255, 255, 255};
    uint8_t *out = exs_alloc(EXS_SCRATCH, group->size * SHORT_ITEM);
    uint64_t low = 0;
    uint64_t high = 0;

    for (size_t i = 0, count = group->size; i < count; i++) {
        size_t shared = group->shared[i];
        size_t rest = group->rests[i];
        const uint8_t *mask = masks + SHORT_ITEM - shared;
        uint64_t new_low = exs_load(from - shared, 8);
        uint64_t new_high = exs_load(from - shared + 8, 8);

        low = new_low ^ ((low ^ new_low) & exs_load(mask, 8));
        high = new_high ^ ((high ^ new_high) & exs_load(mask + 8, 8));
        exs_store(out, 8, low);
        exs_store(out + 8, 8, high);
        entries[i].item = (ExsTopkItem){out, (uint32_t)(shared + rest), form};
        out += SHORT_ITEM;
        from += rest;
    }
}

static void read_any_items(Decoder *decoder, const Group *group, ExsTopkEntry *entries)
{
    uint8_t *out = exs_alloc(EXS_SCRATCH, group->bytes);

    for (size_t i = 0; i < group->size; i++) {
        size_t shared = group->shared[i];
        size_t rest = group->rests[i];
        ExsTopkForm form =
            (ExsTopkForm)(decoder->encoding == MIXED_FORMS ? group->forms[i] : decoder->encoding);

        if (i > 0)
            memcpy(out, entries[i - 1].item.bytes, shared);
        memcpy(out + shared, exs_read_bytes(decoder->reader, rest), rest);
        if (exs_topk_keeps_hash(form))
            entries[i].hash = exs_read_uint(decoder->reader, 8);
        entries[i].item = (ExsTopkItem){out, (uint32_t)(shared + rest), form};
        out += shared + rest;
    }
}

static void read_group(Decoder *decoder, ExsTopkEntry *entries, size_t count)
{
    ExsReader *reader = decoder->reader;
    Group group;

    group.size = count;
    read_sizes(decoder, &group);
    read_counts(decoder, &group, entries);

    if (group.are_short && decoder->encoding < EXS_TOPK_SPELLED &&
        exs_remaining(reader) >= group.stored_bytes + SHORT_ITEM)
        read_short_items(&group, exs_read_bytes(reader, group.stored_bytes),
                         (ExsTopkForm)decoder->encoding, entries);
    else
        read_any_items(decoder, &group, entries);
}

ExsTopkView exs_topk_decode(ExsReader *reader, unsigned encoding, bool partial)
{
    exs_check_encoding(reader, encoding, MIXED_FORMS);

    ExsTopkView view = {.is_partial = partial, .kinds = exs_read_kinds(reader)};
    uint64_t flags = exs_read_flags(reader, IS_UNBOUNDED | HAS_THRESHOLD);

    view.is_unbounded = flags & IS_UNBOUNDED;
    view.capacity =
        (int32_t)exs_read_field(reader, "the capacity", EXS_VARINT, 1, EXS_TOPK_MAX_CAPACITY);
    view.total = exs_read_field(reader, "the total", EXS_VARINT, 0, INT64_MAX);
    if (flags & HAS_THRESHOLD)
        view.threshold = exs_read_field(reader, "the threshold", EXS_VARINT, 1, INT64_MAX);
    view.size = exs_read_entry_count(reader, partial ? exs_topk_partial_size(view.capacity)
                                                     : (size_t)view.capacity);

    /* All items but one take a byte of their own, or they would be the same. */
    if (view.size > exs_remaining(reader))
        exs_reject(reader, "truncated: %zu items cannot fit in %zu bytes", view.size,
                   exs_remaining(reader));

    ExsTopkEntry *entries = exs_alloc(EXS_SCRATCH, view.size * sizeof *entries);
    Decoder decoder = {reader, encoding, view.threshold, view.total, 0};

    for (size_t start = 0; start < view.size; start += EXS_BLOCK) {
        exs_check_interrupts();
        read_group(&decoder, entries + start, exs_block_size(start, view.size));
    }
    exs_topk_check_threshold(reader, view.threshold, decoder.missing);
    exs_topk_hash_entries(entries, view.size);
    view.entries = entries;
    return view;
}
