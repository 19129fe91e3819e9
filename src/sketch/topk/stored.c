#include "sketch/topk/stored.h"

#include "codec/packed.h"
#include "sketch/stored.h"
#include "sketch/topk/import.h"

/* The other encodings are the form that all items have. */
#define MIXED_FORMS (EXS_TOPK_LOCAL + 1)

#define IS_UNBOUNDED 0x01
#define HAS_THRESHOLD 0x02

/* Items up to this size are copied in one move, into memory with that much to spare. */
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

/* Returns the size of the items together. */
static size_t read_sizes(Decoder *decoder, ExsTopkEntry *entries, size_t count, uint64_t *shared)
{
    ExsReader *reader = decoder->reader;
    uint64_t forms[EXS_BLOCK];
    uint64_t rests[EXS_BLOCK];
    uint64_t size = 0;
    size_t bytes = 0;
    size_t stored_bytes = 0;

    if (decoder->encoding == MIXED_FORMS)
        exs_read_block(reader, forms, count);
    exs_read_block(reader, shared, count);
    exs_read_block(reader, rests, count);
    for (size_t i = 0; i < count; i++) {
        uint64_t form = decoder->encoding == MIXED_FORMS ? forms[i] : decoder->encoding;

        exs_expect(reader, "an item's form", form, 0, EXS_TOPK_LOCAL);
        exs_expect(reader, "an item's shared prefix", shared[i], 0, size);
        exs_expect(reader, "an item's size", rests[i], 0, EXS_TOPK_MAX_ITEM_SIZE - shared[i]);
        size = shared[i] + rests[i];
        entries[i].item = (ExsTopkItem){NULL, (uint32_t)size, (ExsTopkForm)form};
        bytes += size;
        stored_bytes += rests[i];
    }
    if (stored_bytes > exs_remaining(reader))
        exs_reject(reader, "truncated: items of %zu bytes cannot fit in %zu", stored_bytes,
                   exs_remaining(reader));
    decoder->bytes += bytes;
    exs_topk_check_bytes(decoder->bytes);
    return bytes;
}

static void read_counts(Decoder *decoder, ExsTopkEntry *entries, size_t count)
{
    ExsReader *reader = decoder->reader;
    uint64_t threshold = decoder->threshold;
    uint64_t counts[EXS_BLOCK];
    uint64_t doubts[EXS_BLOCK];

    exs_read_block(reader, counts, count);
    if (threshold > 0)
        exs_read_block(reader, doubts, count);
    for (size_t i = 0; i < count; i++) {
        if (counts[i] >= decoder->missing)
            exs_reject(reader, "the counts add up to more than the total");
        entries[i].count = counts[i] + 1;
        entries[i].doubt = threshold > 0 ? doubts[i] : 0;
        decoder->missing -= entries[i].count;
        exs_expect(reader, "an item's doubt", entries[i].doubt,
                   threshold - EXS_MIN(threshold, entries[i].count), threshold);
    }
}

/* The source may run on into the target, but not within its first `size` bytes. */
EXS_INLINE void copy_bytes(uint8_t *to, const uint8_t *from, size_t size, bool may_overread)
{
    uint8_t piece[SHORT_ITEM];

    if (size <= SHORT_ITEM && may_overread)
        memcpy(to, memcpy(piece, from, SHORT_ITEM), SHORT_ITEM);
    else
        memcpy(to, from, size);
}

static void read_group(Decoder *decoder, ExsTopkEntry *entries, size_t count)
{
    uint64_t shared[EXS_BLOCK];
    uint8_t *out = exs_alloc(EXS_SCRATCH, read_sizes(decoder, entries, count, shared) + SHORT_ITEM);
    const uint8_t *previous = out;

    read_counts(decoder, entries, count);

    ExsReader *reader = decoder->reader;

    for (size_t i = 0; i < count; i++) {
        ExsTopkItem *item = &entries[i].item;
        size_t rest = item->size - shared[i];
        bool may_overread = exs_remaining(reader) >= SHORT_ITEM;

        if (i > 0)
            copy_bytes(out, previous, shared[i], true);
        copy_bytes(out + shared[i], exs_read_bytes(reader, rest), rest, may_overread);
        if (exs_topk_keeps_hash(item->form))
            entries[i].hash = exs_read_uint(reader, 8);
        item->bytes = previous = out;
        out += item->size;
    }
    for (size_t i = 0; i < count; i++)
        if (!exs_topk_keeps_hash(entries[i].item.form))
            entries[i].hash = exs_topk_hash_of(entries[i].item);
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
    view.entries = entries;
    return view;
}
