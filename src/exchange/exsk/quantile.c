/*
 * KLL and REQ in an EXSK frame.
 *
 *   params     u32 k | REQ only: u8 hra
 *   state      KLL: 1          REQ: "REQ1" | 1 | hra | u16 0
 *              u32 k | u64 n | f64 min | f64 max | u8 levels | a bit a level | u32 sizes | f64
 * items extension  the history, as in the stored form
 */
#include <math.h>

#include "exchange/exsk/envelope.h"
#include "sketch/quantile/items.h"
#include "sketch/quantile/stored.h"

#define EMPTY_EXTREME UINT64_C(0x7FF8000000000000)

/*
 * The library's levels shrink from the top for REQ as for KLL, so its error is about the same at
 * every rank. Its coins are not random, and up to 0.10.0 it gains or loses weight, so this is wider
 * than KLL's theory. docs/quantiles.md has the trial behind it.
 */
static void assume_library_error(const ExsLevelBytes *levels, ExsQuantileView *view)
{
    double weight = (double)exs_view_weight(view);
    uint32_t top = levels->height - 1;

    while (top > 0 && exs_remaining(&levels->level[top]) == 0)
        top--;
    exs_assume_error(view, fmax(ldexp(1, (int)top), 1.5 * weight / view->params.k) +
                               fabs(weight - (double)view->count) / 2);
}

static ExsQuantileParams read_params(ExsFrameIn *frame, bool relative)
{
    ExsQuantileParams params = {.k = exs_read_k(&frame->params, relative, 4), .relative = relative};

    if (relative)
        exs_read_magic(&frame->state, "REQ1");
    exs_read_state_version(frame, 1);
    if (relative) {
        params.hra = exs_read_field(&frame->params, "hra", 1, 0, 1);
        exs_read_field(&frame->state, "the state's hra", 1, params.hra, params.hra);
        exs_read_field(&frame->state, "a reserved field", 2, 0, 0);
    }
    exs_read_field(&frame->state, "the state's k", 4, (uint64_t)params.k, (uint64_t)params.k);
    return params;
}

static void read_frame(ExsFrameIn *frame, ExsSketch *sketch)
{
    ExsQuantileView *view = &sketch->quantile;
    ExsReader *state = &frame->state;
    ExsLevelBytes levels = {.item_size = 8};

    *view = (ExsQuantileView){.params = read_params(frame, sketch->family == &exs_req_family)};
    view->count = exs_read_field(state, "the count", 8, 0, EXS_MAX_COUNT);
    view->min = exs_read_float(state, 8);
    view->max = exs_read_float(state, 8);

    uint64_t height = exs_read_field(state, "the number of levels", 1, 1, UINT8_MAX);

    exs_read_bytes(state, (height + 7) / 8);

    ExsReader sizes = exs_read_part(state, 4 * height);

    for (uint32_t h = 0; h < height; h++)
        exs_take_level(state, &levels, h, exs_read_uint(&sizes, 4));
    exs_read_levels(&levels, view);
    if (frame->has_extension)
        exs_read_history(&frame->extension, view);
    else if (!exs_levels_are_exact(&levels, view))
        assume_library_error(&levels, view);
    if (frame->has_extension && exs_remaining(&frame->extension) > 0)
        exs_read_sum(&frame->extension, view);
    exs_check_view(state, view);
}

/* The library starts with two levels. */
static uint32_t height_of(const ExsSpread *spread)
{
    return EXS_MAX(spread->height, 2);
}

static uint64_t state_size(const ExsSketch *sketch)
{
    ExsSpread spread = exs_natural_spread(&sketch->quantile);
    uint64_t height = height_of(&spread);

    return (sketch->quantile.params.relative ? 37 : 30) + (height + 7) / 8 + 4 * height +
           8 * spread.items;
}

static void write_frame(ExsFrameOut *frame, const ExsSketch *sketch)
{
    const ExsQuantileView *view = &sketch->quantile;
    ExsSpread spread = exs_natural_spread(view);
    uint32_t height = height_of(&spread);
    ExsWriter *state = &frame->state;

    exs_write_uint(&frame->params, 4, (uint64_t)view->params.k);
    if (view->params.relative) {
        exs_write_uint(&frame->params, 1, view->params.hra);
        exs_write_bytes(state, "REQ1\1", 5);
        exs_write_uint(state, 3, view->params.hra);
    } else {
        exs_write_uint(state, 1, 1);
    }
    exs_write_uint(state, 4, (uint64_t)view->params.k);
    exs_write_uint(state, 8, view->count);
    exs_write_uint(state, 8, view->size > 0 ? exs_double_bits(view->min) : EMPTY_EXTREME);
    exs_write_uint(state, 8, view->size > 0 ? exs_double_bits(view->max) : EMPTY_EXTREME);
    exs_write_uint(state, 1, height);
    exs_write_uint(state, (height + 7) / 8, 0);
    for (uint32_t h = 0; h < height; h++)
        exs_write_uint(state, 4, spread.count[h]);
    for (uint32_t h = 0; h < height; h++)
        exs_write_level(state, view, &spread, h, 8);
    if (spread.height > 1 || view->step_count > 0 || view->schedule_count > 0)
        exs_write_history(&frame->extension, view);
}

const ExsFrameCodec exs_kll_frames = {&exs_kll_family, EXS_EXSK_KLL, read_frame, write_frame,
                                      state_size};

const ExsFrameCodec exs_req_frames = {&exs_req_family, EXS_EXSK_REQ, read_frame, write_frame,
                                      state_size};
