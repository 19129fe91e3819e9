/*
 * UltraLogLog in an EXSK frame.
 *
 *   params     u8 p | u8 hash tag
 *   state      "ULL1" | version | p | u16 0 | the registers
 *   extension  the tokens of a sparse sketch, as in the stored form
 *
 * Version 2 has our registers. Version 1 has only each register's most zeros z, as 2z + 1, or as
 * 2z + 2 where nothing but zeros followed the index.
 */
#include "exchange/exsk/envelope.h"
#include "exchange/exsk/exsk.h"
#include "sketch/ull/stored.h"

#define MAX_ONLY_VERSION 1
#define FULL_VERSION 2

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

static void read_frame(ExsFrameIn *frame, ExsSketch *sketch)
{
    ExsUllView *view = &sketch->ull;
    uint64_t p = exs_read_field(&frame->params, "p", 1, EXS_ULL_MIN_P, EXS_ULL_MAX_P);
    size_t count = exs_ull_register_count((int32_t)p);

    *view = (ExsUllView){.params = {.p = (int32_t)p, .hash = exs_read_hash_tag(frame)}};
    exs_read_magic(&frame->state, "ULL1");
    view->params.max_only = exs_read_state_version(frame, FULL_VERSION) == MAX_ONLY_VERSION;
    exs_read_field(&frame->state, "the state's p", 1, p, p);
    exs_read_field(&frame->state, "a reserved field", 2, 0, 0);
    if (view->params.max_only) {
        view->registers = read_max_only(&frame->state, view->params.p);
        return;
    }

    const uint8_t *registers = exs_read_bytes(&frame->state, count);

    view->registers = registers;
    if (frame->has_extension) {
        exs_read_tokens(&frame->extension, view);
        if (memcmp(exs_ull_registers(view), registers, count) != 0)
            exs_reject(&frame->extension, "the extension's tokens do not give the registers");
    }
}

static void fill_frame(ExsFrameOut *frame, const ExsUllView *view, int32_t version)
{
    int32_t p = view->params.p;

    exs_write_uint(&frame->params, 1, (uint64_t)p);
    exs_write_hash_tag(frame, view->params.hash);
    exs_write_bytes(&frame->state, "ULL1", 4);
    exs_write_uint(&frame->state, 1, (uint64_t)version);
    exs_write_uint(&frame->state, 3, (uint64_t)p);
    if (version == MAX_ONLY_VERSION) {
        write_max_only(&frame->state, exs_ull_registers(view), p);
        return;
    }
    exs_write_bytes(&frame->state, exs_ull_registers(view), exs_ull_register_count(p));
    if (view->token_count > 0)
        exs_write_tokens(&frame->extension, view);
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
