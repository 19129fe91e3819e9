/*
 * The bytes of a Count-Min sketch, which docs/formats/cms.md specifies:
 *
 *   kinds | flags | width | depth | [hash] | total | the counters, in one of the encodings
 *
 * A partial state has a byte with its encoding in front, and may also be a list of items:
 *
 *   varint count | for each 32 items: their hashes as u64, then a block of their counts less 1
 */
#include "sketch/cms/stored.h"

#include "codec/packed.h"
#include "sketch/cms/tally.h"

/* Encodings 1 to 4 are plain, with counters of 1, 2, 4 and 8 bytes. */
enum {
    SPARSE = 0,
    PLAIN_32_BITS = 3,
    PACKED = 5,
    ITEMS = 0xFF,
};

enum {
    FLAG_64_BITS = 0x01,
    FLAG_COMPAT = 0x02,
    FLAG_WIDENED = 0x04,
};

/* Plain counters of this size stay in their table's row, where packing would only cost time. */
#define LARGEST_UNPACKED 1900

static void write_head(ExsWriter *writer, const ExsCmsView *view)
{
    const ExsCmsParams *params = &view->params;

    exs_write_uint(writer, 1,
                   (params->counter_bits == 64 ? FLAG_64_BITS : 0) |
                       (params->compat ? FLAG_COMPAT : 0) | (params->widened ? FLAG_WIDENED : 0) |
                       exs_hash_flag(&params->hash));
    exs_write_varint(writer, (uint64_t)params->width);
    exs_write_varint(writer, (uint64_t)params->depth);
    exs_write_hash(writer, &params->hash);
    exs_write_varint(writer, view->total);
}

EXS_INLINE void read_head(ExsReader *reader, ExsCmsView *view)
{
    ExsCmsParams *params = &view->params;

    view->kinds = exs_read_kinds(reader);

    uint64_t flags =
        exs_read_flags(reader, FLAG_64_BITS | FLAG_COMPAT | FLAG_WIDENED | EXS_HAS_HASH);
    uint64_t width = exs_read_field(reader, "the width", EXS_VARINT, 1, INT64_MAX);
    uint64_t depth = exs_read_field(reader, "the depth", EXS_VARINT, 1, INT64_MAX);

    *params = exs_cms_params((int64_t)width, (int64_t)depth, flags & FLAG_64_BITS ? 64 : 32);
    params->compat = flags & FLAG_COMPAT;
    params->widened = flags & FLAG_WIDENED;
    params->hash = exs_read_hash(reader, flags, EXS_CUSTOM_HASH);
    if (!params->compat && params->hash.function != EXS_XXH3)
        exs_reject(reader, "only a compat sketch can have another hash than XXH3");
    if (params->widened && params->counter_bits != 64)
        exs_reject(reader, "only 64-bit counters can have been widened");
    view->total = exs_read_field(reader, "the total", EXS_VARINT, 0, EXS_CMS_MAX_TOTAL);
}

static void write_sparse(ExsWriter *writer, const uint64_t *cells, const uint64_t *counts,
                         size_t used)
{
    uint64_t next_cell = 0;

    exs_write_varint(writer, used);
    for (size_t start = 0; start < used; start += EXS_BLOCK) {
        size_t count = exs_block_size(start, used);
        uint64_t gaps[EXS_BLOCK];
        uint64_t lessened[EXS_BLOCK];

        exs_check_interrupts_at(start + EXS_BLOCK - 1);
        for (size_t i = 0; i < count; i++) {
            gaps[i] = cells[start + i] - next_cell;
            lessened[i] = counts[start + i] - 1;
            next_cell = cells[start + i] + 1;
        }
        exs_write_block(writer, gaps, count);
        exs_write_block(writer, lessened, count);
    }
}

static void write_plain_as_sparse(ExsWriter *writer, ExsPlainCounters counters, size_t used)
{
    uint64_t *cells = exs_alloc(EXS_SCRATCH, 2 * used * sizeof(uint64_t));
    uint64_t *counts = cells + used;

    for (size_t cell = 0, listed = 0; listed < used; cell++) {
        uint64_t count = exs_plain_at(counters, cell);

        exs_check_interrupts_at(cell);
        cells[listed] = cell;
        counts[listed] = count;
        listed += count != 0;
    }
    write_sparse(writer, cells, counts, used);
    exs_free(cells);
}

static void read_sparse(ExsReader *reader, ExsCmsView *view)
{
    size_t used = exs_read_entry_count(reader, exs_cms_most_sparse_cells(&view->params));
    uint64_t *cells = exs_cms_make_list(view, EXS_CMS_SPARSE, used);
    uint64_t *counts = cells + used;
    uint64_t limit = exs_cms_counter_limit(&view->params);
    uint64_t next_cell = 0;
    bool valid = true;

    for (size_t start = 0; start < used; start += EXS_BLOCK) {
        size_t count = exs_block_size(start, used);

        exs_check_interrupts_at(start + EXS_BLOCK - 1);
        exs_read_block(reader, cells + start, count);
        exs_read_block(reader, counts + start, count);
        for (size_t i = start; i < start + count; i++) {
            valid &= (cells[i] < EXS_CMS_MAX_CELLS) & (counts[i] < limit);
            cells[i] += next_cell;
            counts[i]++;
            next_cell = cells[i] + 1;
        }
    }
    if (!valid || next_cell > exs_cms_cell_count(&view->params))
        exs_reject(reader, "a cell or its count is out of range");
}

static void write_items(ExsWriter *writer, const ExsCmsView *view)
{
    exs_write_varint(writer, view->used);
    for (size_t start = 0; start < view->used; start += EXS_BLOCK) {
        size_t count = exs_block_size(start, view->used);
        uint8_t *hashes = exs_write_space(writer, 8 * count);
        uint64_t lessened[EXS_BLOCK];

        exs_check_interrupts_at(start + EXS_BLOCK - 1);
        for (size_t i = 0; i < count; i++) {
            exs_store(hashes + 8 * i, 8, view->keys[start + i]);
            lessened[i] = view->counts[start + i] - 1;
        }
        exs_write_block(writer, lessened, count);
    }
}

static void read_items(ExsReader *reader, ExsCmsView *view)
{
    size_t used = exs_read_field(reader, "the number of items", EXS_VARINT, 0,
                                 EXS_MIN(exs_remaining(reader) / 8, EXS_CMS_MAX_CELLS / 4));
    uint64_t *hashes = exs_cms_make_list(view, EXS_CMS_ITEMS, used);
    uint64_t *counts = hashes + used;
    bool valid = !view->params.widened;

    for (size_t start = 0; start < used; start += EXS_BLOCK) {
        size_t count = exs_block_size(start, used);
        const uint8_t *bytes = exs_read_bytes(reader, 8 * count);

        exs_check_interrupts_at(start + EXS_BLOCK - 1);
        exs_read_block(reader, counts + start, count);
        for (size_t i = 0; i < count; i++) {
            hashes[start + i] = exs_load(bytes + 8 * i, 8);
            valid &= counts[start + i]++ < UINT32_MAX;
        }
    }
    if (!valid)
        exs_reject(reader, "an item's count is out of range");
}

static ExsCensus take_census(const ExsCmsView *plain)
{
    size_t cells = exs_cms_cell_count(&plain->params);
    ExsCensus census = {.least = UINT64_MAX};

    for (size_t start = 0; start < cells; start += EXS_CMS_PIECE) {
        exs_check_interrupts();
        exs_take_census(&census, plain->plain.bytes + start * plain->plain.size, plain->plain.size,
                        EXS_MIN(EXS_CMS_PIECE, cells - start));
    }
    return census;
}

static unsigned write_from_plain(ExsWriter *writer, const ExsCmsView *plain, bool may_pack)
{
    size_t cells = exs_cms_cell_count(&plain->params);
    ExsCensus census = take_census(plain);
    unsigned encoding = 1;
    size_t size = 1;

    if (census.used <= exs_cms_most_sparse_cells(&plain->params)) {
        write_plain_as_sparse(writer, plain->plain, census.used);
        return SPARSE;
    }
    for (; 8 * size < (size_t)exs_bit_width(census.bits); size *= 2)
        encoding++;

    /* Fetching a quarter less pays for unpacking. */
    if (may_pack && cells * size > LARGEST_UNPACKED &&
        exs_packed_write(writer, plain->plain, cells, &census, cells * size / 4 * 3))
        return PACKED;
    exs_cms_copy_counters(plain, exs_write_space(writer, cells * size), size);
    return encoding;
}

/* The encoding depends on the counters alone, never on the view's form. */
static unsigned write_counters(ExsWriter *writer, const ExsCmsView *view, bool may_pack)
{
    if (view->form == EXS_CMS_SPARSE && view->used <= exs_cms_most_sparse_cells(&view->params)) {
        write_sparse(writer, view->keys, view->counts, view->used);
        return SPARSE;
    }

    size_t cells = exs_cms_cell_count(&view->params);
    ExsCmsView plain = exs_cms_expand(view);
    uint8_t *narrowed = NULL;

    /* The vector code is for counters of four bytes, and pays for a copy that stays in cache. */
    if (plain.plain.size == 8 && view->total <= UINT32_MAX && cells <= EXS_CMS_PIECE) {
        narrowed = exs_alloc(EXS_SCRATCH, 4 * cells);
        exs_cms_copy_counters(&plain, narrowed, 4);
        exs_cms_release(&plain, view);
        plain.plain = (ExsPlainCounters){narrowed, 4};
    }

    unsigned encoding = write_from_plain(writer, &plain, may_pack);

    if (narrowed)
        exs_free(narrowed);
    else
        exs_cms_release(&plain, view);
    return encoding;
}

unsigned exs_encode_cms(ExsWriter *writer, const ExsSketch *sketch)
{
    exs_write_kinds(writer, sketch->cms.kinds);
    write_head(writer, &sketch->cms);
    return write_counters(writer, &sketch->cms, true);
}

void exs_decode_cms(ExsReader *reader, unsigned encoding, ExsSketch *sketch)
{
    ExsCmsView *view = &sketch->cms;

    exs_check_encoding(reader, encoding, PACKED);
    read_head(reader, view);
    if (encoding == SPARSE) {
        read_sparse(reader, view);
    } else if (encoding == PACKED) {
        view->form = EXS_CMS_PACKED;
        exs_packed_read(reader, exs_cms_cell_count(&view->params), &view->packed);
    } else {
        if (view->params.counter_bits == 32)
            exs_check_encoding(reader, encoding, PLAIN_32_BITS);
        view->form = EXS_CMS_PLAIN;
        view->plain.size = (size_t)1 << (encoding - 1);
        view->plain.bytes =
            exs_read_bytes(reader, exs_cms_cell_count(&view->params) * view->plain.size);
    }
}

/* The kinds of item guard a sketch's queries, but are no part of its counts. */
ExsContent exs_canonical_cms(ExsContent stored)
{
    if (stored.encoding != PACKED) {
        exs_read_kinds(&stored.bytes);
        return stored;
    }

    ExsSketch sketch;
    ExsWriter writer = {0};

    exs_decode_cms(&stored.bytes, PACKED, &sketch);
    write_head(&writer, &sketch.cms);
    stored.encoding = write_counters(&writer, &sketch.cms, false);
    stored.bytes.at = writer.bytes;
    stored.bytes.end = writer.bytes + writer.size;
    return stored;
}

void exs_write_cms_partial(ExsWriter *writer, void *builder)
{
    ExsCmsView view = exs_cms_finish_state(builder, true);
    size_t start = writer->size;

    exs_write_uint(writer, 1, ITEMS);
    exs_write_kinds(writer, view.kinds);
    write_head(writer, &view);
    if (view.form == EXS_CMS_ITEMS) {
        write_items(writer, &view);
    } else {
        unsigned encoding = write_counters(writer, &view, true);

        writer->bytes[start] = (uint8_t)encoding;
    }
    if (view.form != EXS_CMS_PLAIN)
        exs_free((void *)view.keys);
}

void exs_read_cms_partial(ExsReader *reader, ExsSketch *sketch)
{
    unsigned encoding = (unsigned)exs_read_uint(reader, 1);

    if (encoding != ITEMS) {
        exs_decode_cms(reader, encoding, sketch);
        return;
    }
    read_head(reader, &sketch->cms);
    read_items(reader, &sketch->cms);
}
