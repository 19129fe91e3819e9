/*
 * UltraLogLog. The encoding is the form, plus 8 if there are kinds:
 *
 *   [kinds] | p and flags | [hash] | [ceiling] | the registers, plain or as in packed.h
 *   [kinds] | p and flags | [hash] | tokens | for each 32: gaps between top 26 bits, their zeros
 */
#include "sketch/ull/stored.h"

#include "codec/packed.h"
#include "sketch/stored.h"
#include "sketch/ull/builder.h"
#include "sketch/ull/packed.h"

#define WITH_KINDS 8

/* Smaller sketches lie in their row, where decoding would cost more than their bytes do. */
#define LEAST_PACKED_P 11

enum {
    FLAG_P = 0x1F,
    FLAG_MAX_ONLY = 0x20,
    FLAG_CEILING = 0x40,
};

void exs_write_tokens(ExsWriter *writer, const ExsUllView *view)
{
    uint32_t previous = 0;

    exs_write_varint(writer, view->token_count);
    for (size_t start = 0; start < view->token_count; start += EXS_BLOCK) {
        size_t count = exs_block_size(start, view->token_count);
        uint64_t gaps[EXS_BLOCK];
        uint64_t zeros[EXS_BLOCK];

        for (size_t i = 0; i < count; i++) {
            uint32_t prefix = view->tokens[start + i] >> EXS_TOKEN_ZEROS_BITS;

            gaps[i] = prefix - previous;
            zeros[i] = view->tokens[start + i] - (prefix << EXS_TOKEN_ZEROS_BITS);
            previous = prefix;
        }
        exs_write_block(writer, gaps, count);
        exs_write_block(writer, zeros, count);
    }
}

/* False if a gap or a count of zeros doesn't fit in a token. */
static bool read_group(ExsReader *reader, ExsTokenCursor *cursor, uint32_t *tokens, size_t total)
{
    size_t count = exs_block_size(cursor->done, total);
    uint64_t prefix = cursor->prefix;
    uint64_t gaps[EXS_BLOCK];
    uint64_t zeros[EXS_BLOCK];
    uint64_t all = 0;

    reader->at = cursor->at;
    exs_read_block(reader, gaps, count);
    exs_read_block(reader, zeros, count);
    tokens += cursor->done;
    for (size_t i = 0; i < count; i++) {
        prefix += gaps[i];
        all |= gaps[i] >> (EXS_ULL_MAX_P - EXS_TOKEN_ZEROS_BITS) | zeros[i];
        tokens[i] = (uint32_t)(prefix << EXS_TOKEN_ZEROS_BITS | zeros[i]);
    }
    *cursor = (ExsTokenCursor){reader->at, cursor->done + count, prefix};
    return all >> EXS_TOKEN_ZEROS_BITS == 0;
}

static bool increase_within_range(const uint32_t *tokens, size_t count)
{
    typedef uint32_t Four __attribute__((vector_size(16)));
    const uint32_t zeros = (1 << EXS_TOKEN_ZEROS_BITS) - 1;
    Four wrong = {0};
    size_t i = 0;

    for (; i + 5 <= count; i += 4) {
        Four these;
        Four next;

        memcpy(&these, tokens + i, sizeof these);
        memcpy(&next, tokens + i + 1, sizeof next);
        wrong |= (Four)(these >= next) | (EXS_TOKEN_MAX_ZEROS - (these & zeros)) >> 31;
    }
    for (; i < count; i++)
        if ((tokens[i] & zeros) > EXS_TOKEN_MAX_ZEROS ||
            (i + 1 < count && tokens[i] >= tokens[i + 1]))
            return false;
    return (wrong[0] | wrong[1] | wrong[2] | wrong[3]) == 0;
}

void exs_read_tokens(ExsReader *reader, ExsUllView *view)
{
    size_t total = exs_read_entry_count(reader, exs_ull_max_tokens(view->params.p));
    uint32_t *tokens = exs_alloc(EXS_SCRATCH, total * sizeof(uint32_t));
    ExsTokenCursor cursor = {.at = reader->at};
    bool fit = true;

    while (cursor.done < total) {
        exs_decode_token_groups(&cursor, reader->end, tokens, total);
        if (cursor.done < total)
            fit &= read_group(reader, &cursor, tokens, total);
    }
    reader->at = cursor.at;
    if (!fit || cursor.prefix >> EXS_ULL_MAX_P != 0 || !increase_within_range(tokens, total))
        exs_reject(reader, "the tokens do not increase within range");
    view->form = EXS_ULL_TOKENS;
    view->tokens = tokens;
    view->token_count = (uint32_t)total;
}

bool exs_ull_records_kinds(const ExsUllView *view)
{
    return !exs_kinds_are_none(view->kinds) && !exs_kinds_are_unknown(view->kinds) &&
           !(exs_ull_is_sparse(view) && view->token_count == 0);
}

ExsKinds exs_ull_kinds_or_default(const ExsUllView *view)
{
    if (exs_ull_records_kinds(view))
        return view->kinds;
    return exs_ull_is_sparse(view) && view->token_count == 0 ? EXS_NO_KINDS : EXS_UNKNOWN_KINDS;
}

uint8_t exs_read_ceiling(ExsReader *reader, const ExsUllParams *params)
{
    if (!params->max_only)
        exs_reject(reader, "only a max-only sketch has a ceiling");
    if (params->hash.function == EXS_DATASKETCHES_HLL_HASH)
        exs_reject(reader, "a sketch with DataSketches' hash has no ceiling");
    return (uint8_t)exs_read_field(reader, "the ceiling", 1, (uint64_t)params->p - 1,
                                   EXS_ULL_MAX_UPDATE - 1);
}

static void write_params(ExsWriter *writer, const ExsUllParams *params)
{
    exs_write_uint(writer, 1,
                   (unsigned)params->p | (params->max_only ? FLAG_MAX_ONLY : 0) |
                       (params->ceiling ? FLAG_CEILING : 0) | exs_hash_flag(&params->hash));
    exs_write_hash(writer, &params->hash);
    if (params->ceiling)
        exs_write_uint(writer, 1, params->ceiling);
}

/* Reads all that comes before the tokens or registers. */
static void read_head(ExsReader *reader, unsigned encoding, ExsUllView *view)
{
    exs_check_encoding(reader, encoding, (encoding & WITH_KINDS) + EXS_ULL_LISTED);
    *view = (ExsUllView){.form = (ExsUllForm)(encoding % WITH_KINDS)};
    if (encoding & WITH_KINDS)
        view->kinds = exs_read_kinds(reader);

    ExsUllParams *params = &view->params;
    uint64_t flags =
        exs_read_flags(reader, FLAG_P | EXS_HAS_HASH |
                                   (exs_ull_is_sparse(view) ? 0 : FLAG_MAX_ONLY | FLAG_CEILING));

    params->p = (int32_t)exs_expect(reader, "p", flags & FLAG_P, EXS_ULL_MIN_P, EXS_ULL_MAX_P);
    params->max_only = flags & FLAG_MAX_ONLY;
    params->hash = exs_read_hash(reader, flags, EXS_DATASKETCHES_HLL_HASH);
    if (params->hash.function == EXS_DATASKETCHES_HASH)
        exs_reject(reader, "the hash function is that of a theta");
    if (flags & FLAG_CEILING)
        params->ceiling = exs_read_ceiling(reader, params);
}

static void borrow_registers(ExsReader *reader, ExsUllView *view)
{
    view->size = view->form == EXS_ULL_REGISTERS ? exs_ull_register_count(view->params.p)
                                                 : exs_remaining(reader);
    view->bytes = exs_read_bytes(reader, view->size);
}

static ExsUllForm write_registers(ExsWriter *writer, ExsUllView view)
{
    uint32_t histogram[256];

    if (view.params.p < LEAST_PACKED_P) {
        exs_write_bytes(writer, exs_ull_registers(&view), exs_ull_register_count(view.params.p));
        return EXS_ULL_REGISTERS;
    }

    /* A stored histogram is only a claim. */
    if (view.form == EXS_ULL_LISTED)
        exs_ull_check_packed(&view);
    else
        view = exs_ull_of_registers(view.params, exs_ull_registers(&view));
    exs_ull_histogram(&view, histogram);
    return exs_ull_write_packed(writer, &view, histogram);
}

unsigned exs_encode_ull(ExsWriter *writer, const ExsSketch *sketch)
{
    ExsUllView view = sketch->ull;

    if (!view.params.max_only && exs_ull_is_empty(&view))
        view = (ExsUllView){.params = view.params};

    unsigned with_kinds = exs_ull_records_kinds(&view) ? WITH_KINDS : 0;

    if (with_kinds)
        exs_write_kinds(writer, view.kinds);
    write_params(writer, &view.params);
    if (!exs_ull_is_sparse(&view))
        return with_kinds + write_registers(writer, view);
    exs_write_tokens(writer, &view);
    return with_kinds + EXS_ULL_TOKENS;
}

void exs_decode_ull(ExsReader *reader, unsigned encoding, ExsSketch *sketch)
{
    ExsUllView *view = &sketch->ull;

    read_head(reader, encoding, view);
    if (exs_ull_is_sparse(view))
        exs_read_tokens(reader, view);
    else
        borrow_registers(reader, view);
    view->kinds = exs_ull_kinds_or_default(view);
}

bool exs_is_sparse_ull(const uint8_t *bytes, size_t size)
{
    return size >= EXS_STORED_HEADER_SIZE && bytes[1] % WITH_KINDS == EXS_ULL_TOKENS;
}

bool exs_peek_ull(const uint8_t *bytes, size_t size, ExsUllView *view)
{
    ExsReader reader = {bytes, bytes + size, exs_ull_family.value_name};

    exs_read_version(&reader);
    read_head(&reader, exs_read_uint(&reader, 1) & 0x0F, view);
    if (view->form == EXS_ULL_REGISTERS)
        return false;
    if (exs_ull_is_sparse(view))
        view->token_count = (uint32_t)exs_read_field(&reader, "the number of entries", EXS_VARINT,
                                                     0, exs_ull_max_tokens(view->params.p));
    else
        borrow_registers(&reader, view);
    view->kinds = exs_ull_kinds_or_default(view);
    return true;
}

ExsContent exs_canonical_ull(ExsContent stored)
{
    if (stored.encoding & WITH_KINDS) {
        exs_read_kinds(&stored.bytes);
        stored.encoding -= WITH_KINDS;
    }
    if (stored.encoding <= EXS_ULL_REGISTERS)
        return stored;

    ExsUllView view;
    ExsWriter plain = {0};

    read_head(&stored.bytes, stored.encoding, &view);
    borrow_registers(&stored.bytes, &view);
    write_params(&plain, &view.params);
    exs_ull_unpack(exs_write_space(&plain, exs_ull_register_count(view.params.p)), &view);
    return (ExsContent){EXS_ULL_REGISTERS,
                        {plain.bytes, plain.bytes + plain.size, stored.bytes.what}};
}

/* A partial state is an encoding and a head, then plain registers or tokens of four bytes. */
void exs_write_partial_ull(ExsWriter *writer, void *builder)
{
    ExsUllView view = exs_ull_finish_partly(builder);

    exs_write_uint(writer, 1, WITH_KINDS + view.form);
    exs_write_kinds(writer, view.kinds);
    write_params(writer, &view.params);
    if (!exs_ull_is_sparse(&view)) {
        exs_write_bytes(writer, view.bytes, view.size);
        return;
    }

    uint8_t *out = exs_write_space(writer, view.token_count * sizeof(uint32_t));

    for (size_t i = 0; i < view.token_count; i++)
        exs_store(out + i * sizeof(uint32_t), sizeof(uint32_t), view.tokens[i]);
}

void exs_read_partial_ull(ExsReader *reader, ExsSketch *sketch)
{
    ExsUllView *view = &sketch->ull;
    uint64_t encoding = exs_read_field(reader, "the encoding", 1, WITH_KINDS + EXS_ULL_TOKENS,
                                       WITH_KINDS + EXS_ULL_REGISTERS);

    read_head(reader, (unsigned)encoding, view);
    if (!exs_ull_is_sparse(view)) {
        borrow_registers(reader, view);
        return;
    }

    size_t count = exs_expect(reader, "the number of tokens", exs_remaining(reader) / 4, 0,
                              exs_ull_max_tokens(view->params.p));
    const uint8_t *in = exs_read_bytes(reader, count * sizeof(uint32_t));
    uint32_t *tokens = exs_alloc(EXS_SCRATCH, count * sizeof(uint32_t));
    bool valid = true;

    for (size_t i = 0; i < count; i++) {
        tokens[i] = (uint32_t)exs_load(in + i * sizeof(uint32_t), sizeof(uint32_t));
        valid &= tokens[i] % (1 << EXS_TOKEN_ZEROS_BITS) <= EXS_TOKEN_MAX_ZEROS;
    }
    if (!valid)
        exs_reject(reader, "a token is out of range");
    view->tokens = tokens;
    view->token_count = (uint32_t)count;
}
