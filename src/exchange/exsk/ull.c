/*
 * UltraLogLog in an EXSK frame.
 *
 *   params     u8 p | u8 hash tag
 *   state      "ULL1" | version | p | u16 0 | the registers
 *   extension  0 | flags | [kinds] | [ceiling] | [tokens], each as in the stored form;
 *              or the tokens alone, which never start with 0 unless that is all
 *
 * Version 2 has our registers. Version 1 has only each register's most zeros z, as 2z + 1, or as
 * 2z + 2 where nothing but zeros followed the index.
 */
#include "exchange/exsk/envelope.h"
#include "exchange/exsk/exsk.h"
#include "sketch/stored.h"
#include "sketch/ull/stored.h"

#define MAX_ONLY_VERSION 1
#define FULL_VERSION 2

enum {
    HAS_TOKENS = 0x01,
    HAS_KINDS = 0x02,
    HAS_CEILING = 0x04,
    HAS_HLL_HASH = 0x08, /* the library knows these two only as custom ones */
    HAS_DATASKETCHES_HASH = 0x10,
};

static unsigned flag_of(ExsHashFunction function)
{
    return function == EXS_HLL_HASH                ? HAS_HLL_HASH
           : function == EXS_DATASKETCHES_HLL_HASH ? HAS_DATASKETCHES_HASH
                                                   : 0;
}

static const uint8_t *read_max_only(ExsReader *state, int32_t p)
{
    size_t count = exs_ull_register_count(p);
    const uint8_t *old = exs_read_bytes(state, count);
    uint8_t *registers = exs_alloc(EXS_SCRATCH, count);
    int highest = 2 * (64 - p) + 2;

    for (size_t i = 0; i < count; i++) {
        exs_check_interrupts_at(i);
        if (old[i] > highest || (old[i] % 2 == 0 && old[i] != 0 && old[i] != highest))
            exs_reject(state, "register %zu cannot hold %d in state version 1", i, old[i]);
        registers[i] = old[i] == 0 ? 0 : (uint8_t)(4 * ((old[i] - 1) / 2 + p - 1));
    }
    return registers;
}

static void write_max_only(ExsWriter *state, const uint8_t *registers, int32_t p)
{
    size_t count = exs_ull_register_count(p);
    uint8_t *old = exs_write_space(state, count);

    for (size_t i = 0; i < count; i++) {
        int zeros = registers[i] / 4 - (p - 1);

        exs_check_interrupts_at(i);
        old[i] = registers[i] == 0 ? 0 : (uint8_t)(2 * zeros + 1 + (zeros == 64 - p));
    }
}

static void read_extension(ExsReader *extension, ExsUllView *view)
{
    ExsUllParams *params = &view->params;
    const uint8_t *registers = view->bytes;
    uint64_t flags = HAS_TOKENS;

    if (exs_remaining(extension) > 1 && extension->at[0] == 0) {
        extension->at++;
        flags = exs_read_flags(extension, HAS_TOKENS | HAS_KINDS | HAS_CEILING |
                                              (params->hash.function == EXS_CUSTOM_HASH
                                                   ? HAS_HLL_HASH | HAS_DATASKETCHES_HASH
                                                   : 0));
    }
    if ((flags & HAS_HLL_HASH) && (flags & HAS_DATASKETCHES_HASH))
        exs_reject(extension, "the extension names two hashes");
    if (flags & (HAS_HLL_HASH | HAS_DATASKETCHES_HASH))
        params->hash.function = flags & HAS_HLL_HASH ? EXS_HLL_HASH : EXS_DATASKETCHES_HLL_HASH;
    if (flags & HAS_KINDS)
        view->kinds = exs_read_kinds(extension);
    if (flags & HAS_CEILING)
        params->ceiling = exs_read_ceiling(extension, params);
    if (flags & HAS_TOKENS) {
        exs_read_tokens(extension, view);
        if (params->max_only || memcmp(exs_ull_registers(view), registers, view->size) != 0)
            exs_reject(extension, "the extension's tokens do not give the registers");
    }
    view->kinds = exs_ull_kinds_or_default(view);
}

static void write_extension(ExsWriter *extension, const ExsUllView *view, bool is_lossy)
{
    unsigned flags = (!is_lossy && view->token_count > 0 ? HAS_TOKENS : 0) |
                     (!is_lossy && exs_ull_records_kinds(view) ? HAS_KINDS : 0) |
                     (view->params.ceiling ? HAS_CEILING : 0) | flag_of(view->params.hash.function);

    if (flags & ~HAS_TOKENS)
        exs_write_uint(extension, 2, flags << 8);
    if (flags & HAS_KINDS)
        exs_write_kinds(extension, view->kinds);
    if (flags & HAS_CEILING)
        exs_write_uint(extension, 1, view->params.ceiling);
    if (flags & HAS_TOKENS)
        exs_write_tokens(extension, view);
}

static void read_frame(ExsFrameIn *frame, ExsSketch *sketch)
{
    uint64_t p = exs_read_field(&frame->params, "p", 1, EXS_ULL_MIN_P, EXS_ULL_MAX_P);
    ExsUllParams params = {.p = (int32_t)p, .hash = exs_read_hash_tag(frame)};

    exs_read_magic(&frame->state, "ULL1");
    params.max_only = exs_read_state_version(frame, FULL_VERSION) == MAX_ONLY_VERSION;
    exs_read_field(&frame->state, "the state's p", 1, p, p);
    exs_read_field(&frame->state, "a reserved field", 2, 0, 0);
    sketch->ull = exs_ull_of_registers(
        params, params.max_only ? read_max_only(&frame->state, params.p)
                                : exs_read_bytes(&frame->state, exs_ull_register_count(params.p)));
    if (frame->has_extension && exs_remaining(&frame->extension) > 0)
        read_extension(&frame->extension, &sketch->ull);
}

static void fill_frame(ExsFrameOut *frame, const ExsUllView *view, int32_t version)
{
    int32_t p = view->params.p;
    ExsHash hash = view->params.hash;

    if (flag_of(hash.function) != 0)
        hash.function = EXS_CUSTOM_HASH;
    exs_write_uint(&frame->params, 1, (uint64_t)p);
    exs_write_hash_tag(frame, hash);
    exs_write_bytes(&frame->state, "ULL1", 4);
    exs_write_uint(&frame->state, 1, (uint64_t)version);
    exs_write_uint(&frame->state, 3, (uint64_t)p);
    if (version == MAX_ONLY_VERSION)
        write_max_only(&frame->state, exs_ull_registers(view), p);
    else
        exs_write_bytes(&frame->state, exs_ull_registers(view), exs_ull_register_count(p));
    write_extension(&frame->extension, view, version == MAX_ONLY_VERSION && !view->params.max_only);
}

static void write_frame(ExsFrameOut *frame, const ExsSketch *sketch)
{
    fill_frame(frame, &sketch->ull, sketch->ull.params.max_only ? MAX_ONLY_VERSION : FULL_VERSION);
}

void exs_write_ull_exsk(ExsWriter *writer, const ExsSketch *sketch, int32_t state_version)
{
    ExsFrameOut frame = {.family_version = EXS_EXSK_FAMILY_VERSION};

    exs_check_parameter("state_version", state_version, MAX_ONLY_VERSION, FULL_VERSION);
    if (sketch->ull.params.max_only && state_version != MAX_ONLY_VERSION)
        exs_fail(EXS_BAD_PARAMETER, "Write it as state version 1, or rebuild it from its items.",
                 "a max-only ull lacks the bits that state version 2 needs");
    fill_frame(&frame, &sketch->ull, state_version);
    exs_write_envelope(writer, &exs_ull_frames, &frame);
}

static uint64_t state_size(const ExsSketch *sketch)
{
    return 8 + exs_ull_register_count(sketch->ull.params.p);
}

const ExsFrameCodec exs_ull_frames = {&exs_ull_family, EXS_EXSK_ULL, read_frame, write_frame,
                                      state_size};
