/*
 * Count-Min:
 *
 *   kinds | flags | width | depth | [hash] | total | every counter, as narrow as the largest allows
 *   kinds | flags | width | depth | [hash] | total | cells | for each 32 cells: gaps, counts
 */
#include "sketch/stored.h"
#include "codec/packed.h"
#include "sketch/cms/stored.h"

/* Encodings 1 to 4 are dense, with counters of 1, 2, 4 and 8 bytes. */
#define SPARSE 0

enum {
    FLAG_64_BITS = 0x01,
    FLAG_COMPAT = 0x02,
};

/* Part of the format. Past an eighth, the sparse form saves too little to pay for decoding it. */
static size_t most_sparse_cells(const ExsCmsParams *params)
{
    return exs_cms_cell_count(params) / 8;
}

typedef struct Census {
    size_t used;
    uint64_t bits; /* all counters, or-ed */
} Census;

static Census take_census(const ExsCmsView *view)
{
    size_t entries = view->counters ? exs_cms_cell_count(&view->params) : view->used;
    Census census = {0, 0};

    for (size_t i = 0; i < entries; i++) {
        uint64_t count = view->counters ? exs_cms_dense_at(view, i) : view->counts[i];

        exs_check_interrupts_at(i);
        census.used += count != 0;
        census.bits |= count;
    }
    return census;
}

static void write_sparse(ExsWriter *writer, const ExsCmsView *view, size_t used)
{
    uint64_t next_cell = 0;
    size_t entry = 0;

    exs_write_varint(writer, used);
    for (size_t start = 0; start < used; start += EXS_BLOCK) {
        size_t count = exs_block_size(start, used);
        uint64_t gaps[EXS_BLOCK];
        uint64_t counts[EXS_BLOCK];

        for (size_t i = 0; i < count; entry++) {
            uint64_t cell = view->counters ? entry : view->cells[entry];
            uint64_t value = view->counters ? exs_cms_dense_at(view, entry) : view->counts[entry];

            exs_check_interrupts_at(entry);
            if (value != 0) {
                gaps[i] = cell - next_cell;
                counts[i++] = value - 1;
                next_cell = cell + 1;
            }
        }
        exs_write_block(writer, gaps, count);
        exs_write_block(writer, counts, count);
    }
}

static void read_sparse(ExsReader *reader, ExsCmsView *view)
{
    size_t used = exs_read_entry_count(reader, most_sparse_cells(&view->params));
    uint64_t *cells = exs_alloc(EXS_SCRATCH, used * sizeof(uint64_t));
    uint64_t *counts = exs_alloc(EXS_SCRATCH, used * sizeof(uint64_t));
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
    view->used = used;
    view->cells = cells;
    view->counts = counts;
}

unsigned exs_encode_cms(ExsWriter *writer, const ExsSketch *sketch)
{
    const ExsCmsView *view = &sketch->cms;
    const ExsCmsParams *params = &view->params;
    Census census = take_census(view);
    unsigned encoding = 1;
    size_t size = 1;

    exs_write_kinds(writer, view->kinds);
    exs_write_uint(writer, 1,
                   (params->counter_bits == 64 ? FLAG_64_BITS : 0) |
                       (params->compat ? FLAG_COMPAT : 0) | exs_hash_flag(&params->hash));
    exs_write_varint(writer, (uint64_t)params->width);
    exs_write_varint(writer, (uint64_t)params->depth);
    exs_write_hash(writer, &params->hash);
    exs_write_varint(writer, view->total);
    if (census.used <= most_sparse_cells(params)) {
        write_sparse(writer, view, census.used);
        return SPARSE;
    }
    for (; 8 * size < (size_t)exs_bit_width(census.bits); size *= 2)
        encoding++;
    exs_cms_copy_counters(view, exs_write_space(writer, exs_cms_cell_count(params) * size), size);
    return encoding;
}

void exs_decode_cms(ExsReader *reader, unsigned encoding, ExsSketch *sketch)
{
    ExsCmsView *view = &sketch->cms;
    ExsCmsParams *params = &view->params;

    *view = (ExsCmsView){.kinds = exs_read_kinds(reader)};

    uint64_t flags = exs_read_flags(reader, FLAG_64_BITS | FLAG_COMPAT | EXS_HAS_HASH);
    uint64_t width = exs_read_field(reader, "the width", EXS_VARINT, 1, INT64_MAX);
    uint64_t depth = exs_read_field(reader, "the depth", EXS_VARINT, 1, INT64_MAX);

    exs_check_encoding(reader, encoding, flags & FLAG_64_BITS ? 4 : 3);
    *params = exs_cms_params((int64_t)width, (int64_t)depth, flags & FLAG_64_BITS ? 64 : 32);
    params->compat = flags & FLAG_COMPAT;
    params->hash = exs_read_hash(reader, flags, EXS_CUSTOM_HASH);
    if (!params->compat && params->hash.function != EXS_XXH3)
        exs_reject(reader, "only a compat sketch can have another hash than XXH3");
    view->total = exs_read_field(reader, "the total", EXS_VARINT, 0, EXS_CMS_MAX_TOTAL);
    if (encoding == SPARSE) {
        read_sparse(reader, view);
        return;
    }
    view->counter_size = (size_t)1 << (encoding - 1);
    view->counters = exs_read_bytes(reader, exs_cms_cell_count(params) * view->counter_size);
}

/* The kinds of item that a CMS has seen guard its queries, but are no part of its counts. */
ExsContent exs_canonical_cms(ExsContent stored)
{
    exs_read_kinds(&stored.bytes);
    return stored;
}
