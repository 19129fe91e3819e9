/*
 * UltraLogLog:
 *
 *   p and flags | [hash] | the registers
 *   p and flags | [hash] | tokens | for each 32 tokens: gaps between their top 26 bits, their zeros
 */
#include "sketch/stored.h"
#include "codec/packed.h"
#include "sketch/ull/stored.h"

enum {
    TOKENS = 0,
    REGISTERS = 1,
};

enum {
    FLAG_P = 0x1F,
    FLAG_MAX_ONLY = 0x20,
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

void exs_read_tokens(ExsReader *reader, ExsUllView *view)
{
    size_t total = exs_read_entry_count(reader, exs_ull_max_tokens(view->params.p));
    uint32_t *tokens = exs_alloc(EXS_SCRATCH, total * sizeof(uint32_t));
    uint64_t prefix = 0;
    uint64_t least = 0;
    bool valid = true;

    for (size_t start = 0; start < total; start += EXS_BLOCK) {
        size_t count = exs_block_size(start, total);
        uint64_t gaps[EXS_BLOCK];
        uint64_t zeros[EXS_BLOCK];

        exs_read_block(reader, gaps, count);
        exs_read_block(reader, zeros, count);
        for (size_t i = 0; i < count; i++) {
            prefix += gaps[i];

            uint64_t token = prefix << EXS_TOKEN_ZEROS_BITS | zeros[i];

            valid &= (prefix >> EXS_ULL_MAX_P == 0) & (zeros[i] <= EXS_TOKEN_MAX_ZEROS) &
                     (token >= least);
            tokens[start + i] = (uint32_t)token;
            least = token + 1;
        }
    }
    if (!valid)
        exs_reject(reader, "the tokens do not increase within range");
    view->registers = NULL;
    view->tokens = tokens;
    view->token_count = (uint32_t)total;
}

static bool is_untouched(const uint8_t *registers, size_t count)
{
    return registers[0] == 0 && memcmp(registers, registers + 1, count - 1) == 0;
}

unsigned exs_encode_ull(ExsWriter *writer, const ExsSketch *sketch)
{
    const ExsUllView *view = &sketch->ull;
    size_t count = exs_ull_register_count(view->params.p);

    exs_write_uint(writer, 1,
                   (unsigned)view->params.p | (view->params.max_only ? FLAG_MAX_ONLY : 0) |
                       exs_hash_flag(&view->params.hash));
    exs_write_hash(writer, &view->params.hash);
    if (!view->registers || (!view->params.max_only && is_untouched(view->registers, count))) {
        exs_write_tokens(writer, view);
        return TOKENS;
    }
    exs_write_bytes(writer, view->registers, count);
    return REGISTERS;
}

void exs_decode_ull(ExsReader *reader, unsigned encoding, ExsSketch *sketch)
{
    ExsUllView *view = &sketch->ull;

    exs_check_encoding(reader, encoding, REGISTERS);

    uint64_t flags =
        exs_read_flags(reader, FLAG_P | EXS_HAS_HASH | (encoding == REGISTERS ? FLAG_MAX_ONLY : 0));

    *view = (ExsUllView){.params.max_only = flags & FLAG_MAX_ONLY};
    view->params.p = (int32_t)exs_expect(reader, "p", flags & FLAG_P, EXS_ULL_MIN_P, EXS_ULL_MAX_P);
    view->params.hash = exs_read_hash(reader, flags, EXS_CUSTOM_HASH);
    if (encoding == TOKENS)
        exs_read_tokens(reader, view);
    else
        view->registers = exs_read_bytes(reader, exs_ull_register_count(view->params.p));
}
