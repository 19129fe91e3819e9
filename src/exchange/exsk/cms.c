/*
 * Count-Min in an EXSK frame.
 *
 *   params     u32 width | u16 depth | u8 counter bits | u8 hash tag
 *   state      1 | u32 width | u16 depth | u8 counter bits | 0 | the counters, row by row
 *   extension  kinds | varint total | a byte of flags, unless it is 0
 */
#include "exchange/exsk/envelope.h"
#include "sketch/cms/estimate.h"
#include "sketch/cms/stored.h"

#define SHAPE_SIZE 7
#define FLAG_WIDENED 0x01

static ExsCmsParams read_params(ExsFrameIn *frame)
{
    const uint8_t *shape = frame->params.at;
    uint64_t width = exs_read_field(&frame->params, "the width", 4, 1, UINT32_MAX);
    uint64_t depth = exs_read_field(&frame->params, "the depth", 2, 1, UINT16_MAX);
    uint64_t bits = exs_read_uint(&frame->params, 1);

    if (bits != 32 && bits != 64)
        exs_reject(&frame->params, "counters have %d bits, but must have 32 or 64", (int)bits);

    ExsCmsParams params = exs_cms_params((int64_t)width, (int64_t)depth, (int64_t)bits);

    params.compat = frame->family_version != EXS_EXSK_OWN_CMS_VERSION;
    params.hash = exs_read_hash_tag(frame);
    if (!params.compat) {
        if (params.hash.function != EXS_CUSTOM_HASH)
            exs_reject(&frame->params, "family version 129 must come with the custom hash");
        params.hash.function = EXS_XXH3;
    }
    exs_read_state_version(frame, 1);
    if (memcmp(exs_read_bytes(&frame->state, SHAPE_SIZE), shape, SHAPE_SIZE) != 0)
        exs_reject(&frame->state, "the state's dimensions are not those of the params");
    exs_read_field(&frame->state, "a reserved field", 1, 0, 0);
    return params;
}

static void read_frame(ExsFrameIn *frame, ExsSketch *sketch)
{
    ExsCmsView *view = &sketch->cms;
    bool is_lower_bound;

    *view = (ExsCmsView){.params = read_params(frame)};
    view->form = EXS_CMS_PLAIN;
    view->plain.size = exs_cms_counter_size(&view->params);
    view->plain.bytes = exs_read_bytes(&frame->state, exs_cms_plain_size(&view->params));
    if (!frame->has_extension) {
        view->total = exs_cms_implied_total(view, &is_lower_bound);
        view->kinds = view->total > 0 ? EXS_UNKNOWN_KINDS : EXS_NO_KINDS;
        return;
    }
    view->kinds = exs_read_kinds(&frame->extension);
    view->total = exs_read_field(&frame->extension, "the total", EXS_VARINT, 0, EXS_CMS_MAX_TOTAL);
    if (view->params.counter_bits == 64 && exs_remaining(&frame->extension) > 0)
        view->params.widened = exs_read_flags(&frame->extension, FLAG_WIDENED);
}

static void write_shape(ExsWriter *writer, const ExsCmsParams *params)
{
    exs_write_uint(writer, 4, (uint64_t)params->width);
    exs_write_uint(writer, 2, (uint64_t)params->depth);
    exs_write_uint(writer, 1, (uint64_t)params->counter_bits);
}

static void write_frame(ExsFrameOut *frame, const ExsSketch *sketch)
{
    const ExsCmsView *view = &sketch->cms;
    size_t size = exs_cms_counter_size(&view->params);
    ExsHash hash = view->params.hash;

    if (!view->params.compat) {
        frame->family_version = EXS_EXSK_OWN_CMS_VERSION;
        hash.function = EXS_CUSTOM_HASH;
    }
    write_shape(&frame->params, &view->params);
    exs_write_hash_tag(frame, hash);
    exs_write_uint(&frame->state, 1, 1);
    write_shape(&frame->state, &view->params);
    exs_write_uint(&frame->state, 1, 0);
    exs_cms_copy_counters(
        view, exs_write_space(&frame->state, exs_cms_cell_count(&view->params) * size), size);
    exs_write_kinds(&frame->extension, view->kinds);
    exs_write_varint(&frame->extension, view->total);
    if (view->params.widened)
        exs_write_uint(&frame->extension, 1, FLAG_WIDENED);
}

static uint64_t state_size(const ExsSketch *sketch)
{
    return 2 + SHAPE_SIZE + exs_cms_plain_size(&sketch->cms.params);
}

const ExsFrameCodec exs_cms_frames = {&exs_cms_family, EXS_EXSK_CMS, read_frame, write_frame,
                                      state_size};
