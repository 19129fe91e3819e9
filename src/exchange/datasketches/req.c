/*
 *   preamble words | 1 | 17 | flags | u16 k | u8 levels | u8 raw items
 *   several levels only:  u64 n | f32 min | f32 max
 *   up to four items:     the items, which the C++ writer follows with zeros
 *   else for each level:  u64 compactions | f32 section size | u8 level | u8 sections | u16 0 |
 *                         u32 count | f32 items
 */
#include "exchange/datasketches/req.h"

#include <math.h>

#include "exchange/identify.h"
#include "sketch/quantile/budget.h"
#include "sketch/quantile/narrow.h"

enum {
    FLAG_EMPTY = 0x04,
    FLAG_HRA = 0x08,
    FLAG_RAW = 0x10,
    FLAG_SORTED = 0x20,
};

#define MAX_RAW_ITEMS 4
#define LEVEL_HEADER_SIZE 20

/*
 * The Apache libraries put the standard error at 0.131 / k of the distance from the protected end,
 * and at most 0.084 / k of the count. Those are fitted means, so a fifth is added.
 */
#define RELATIVE_ERROR_TIMES_K 0.157
#define FIXED_ERROR_TIMES_K 0.101

static void assume_apache_error(ExsQuantileView *view)
{
    double k = exs_req_effective_k(view->params.k);
    double most = FIXED_ERROR_TIMES_K / k * (double)view->count;
    double covered = 0;

    view->steps = exs_alloc(EXS_SCRATCH, EXS_MAX_ERROR_STEPS * sizeof(ExsErrorStep));
    for (uint32_t entry = 0; entry < view->size && covered < most; entry++) {
        double distance = (double)exs_view_weight_nearer(view, entry + 1);
        double deviation = fmin(RELATIVE_ERROR_TIMES_K / k * distance, most);

        /* The first 3k items are never compacted. Each step covers a quarter more distance. */
        if ((distance > 3 * k || entry + 1 == view->size) && deviation > covered) {
            covered = fmax(fmin(deviation * 1.25, most), 1);
            view->steps[view->step_count++] = (ExsErrorStep){entry, (float)(covered * covered)};
            if ((float)(most * most) <= view->steps[view->step_count - 1].variance)
                break;
        }
    }
}

static void read_compactors(ExsReader *reader, ExsQuantileView *view, ExsLevelBytes *levels,
                            uint32_t height)
{
    view->schedule_count = height;
    view->schedules = exs_alloc(EXS_SCRATCH, height * sizeof(ExsSchedule));
    for (uint32_t h = 0; h < height; h++) {
        uint64_t compactions = exs_read_uint(reader, 8) & EXS_MAX_COMPACTIONS;

        view->schedules[h] = (ExsSchedule){compactions, EXS_COIN_TOSS};

        /* The sections' size and number follow from k and the compactions. */
        exs_read_bytes(reader, 4);
        exs_read_field(reader, "a level's number", 1, h, h);
        exs_read_bytes(reader, 3);
        exs_take_level(reader, levels, h, exs_read_uint(reader, 4));
    }
}

static void read_raw_items(ExsReader *reader, ExsLevelBytes *levels, uint64_t count)
{
    exs_take_level(reader, levels, 0,
                   exs_expect(reader, "the number of raw items", count, 1, MAX_RAW_ITEMS));
    if (exs_remaining(reader) == LEVEL_HEADER_SIZE)
        while (exs_remaining(reader) > 0)
            exs_read_field(reader, "the padding", 1, 0, 0);
}

void exs_read_datasketches_req(ExsReader *reader, ExsImageItems items, ExsQuantileView *view)
{
    const uint8_t *head = exs_read_bytes(reader, 4);
    unsigned flags = head[3];
    ExsLevelBytes levels = {.item_size = 4};

    if (head[1] != 1)
        exs_reject(reader, "unknown serial version %d", head[1]);
    *view = (ExsQuantileView){
        .params = {.k = exs_read_k(reader, true, 2), .relative = true, .hra = flags & FLAG_HRA}};

    uint32_t height =
        (uint32_t)exs_read_field(reader, "the number of levels", 1, flags & FLAG_EMPTY ? 0 : 1,
                                 flags & (FLAG_EMPTY | FLAG_RAW) ? 1 : EXS_MAX_LEVELS);
    uint64_t raw_items = exs_read_uint(reader, 1);

    exs_expect(reader, "the preamble's length", head[0], height > 1 ? 4 : 2, height > 1 ? 4 : 2);
    if (flags & FLAG_EMPTY)
        return;
    if (height > 1) {
        view->count = exs_read_field(reader, "the count", 8, 1, EXS_MAX_COUNT);
        view->min = exs_read_image_item(reader, 4, items);
        view->max = exs_read_image_item(reader, 4, items);
    }
    if (flags & FLAG_RAW)
        read_raw_items(reader, &levels, raw_items);
    else
        read_compactors(reader, view, &levels, height);
    exs_read_image_levels(&levels, items, view);
    if (view->size == 0)
        exs_reject(reader, "it has no items, but is not marked as empty");
    if (height == 1)
        exs_complete_short_form(view);
    if (!exs_levels_are_exact(&levels, view))
        assume_apache_error(view);
}

/* The even k that works as ours does, within sixteen bits. */
static int32_t apache_k(const ExsQuantileView *view)
{
    return EXS_MIN(exs_req_effective_k(view->params.k), EXS_MAX_K - 1);
}

static uint64_t compactions_at(const ExsQuantileView *view, uint32_t h)
{
    return h < view->schedule_count ? view->schedules[h].compactions : 0;
}

static ExsReqShape shape_at(const ExsQuantileView *view, uint32_t h)
{
    return exs_req_shape(apache_k(view), compactions_at(view, h));
}

/*
 * The C++ library compacts when its items reach its capacity exactly, so an image that starts at
 * or past it would grow for ever. Larger sections in level 0 make up what is lacking.
 */
static ExsReqShape shape_with_room(const ExsQuantileView *view, const ExsImageLevels *levels)
{
    ExsReqShape shape = shape_at(view, 0);
    uint64_t capacity = 0;

    for (uint32_t h = 0; h < levels->height; h++)
        capacity += exs_req_capacity(shape_at(view, h));
    if (levels->items >= capacity)
        shape.section_size += 2 * ((levels->items - capacity) / (4 * shape.sections) + 1);
    return shape;
}

static void write_compactors(ExsWriter *writer, const ExsQuantileView *view,
                             const ExsImageLevels *levels)
{
    for (uint32_t h = 0; h < levels->height; h++) {
        ExsReqShape shape = h == 0 ? shape_with_room(view, levels) : shape_at(view, h);

        exs_write_uint(writer, 8, compactions_at(view, h));
        exs_write_float(writer, 4, shape.section_size);
        exs_write_uint(writer, 1, h);
        exs_write_uint(writer, 3, shape.sections);
        exs_write_uint(writer, 4, levels->level[h].size / 4);
        exs_write_bytes(writer, levels->level[h].bytes, levels->level[h].size);
    }
}

/* Each bit of a weight is an item there. If they are far too many, the weights are rounded. */
static ExsQuantileView with_few_items(const ExsQuantileView *view)
{
    uint64_t weight = exs_view_weight(view);
    size_t capacity = exs_quantile_budget(view->params, weight);

    for (uint32_t h = 0; h < (uint32_t)exs_bit_width(weight); h++)
        capacity += exs_req_capacity(shape_at(view, h));
    return exs_view_retained(view) > capacity ? exs_view_on_grid(view, 0) : *view;
}

static void write_image(ExsWriter *writer, const ExsQuantileView *view)
{
    ExsSpread spread = exs_natural_spread(view);
    ExsImageLevels levels = exs_image_levels(view, &spread, 4);
    bool raw = levels.height <= 1 && levels.items <= MAX_RAW_ITEMS;

    exs_write_uint(writer, 1, levels.height > 1 ? 4 : 2);
    exs_write_uint(writer, 1, 1);
    exs_write_uint(writer, 1, EXS_DATASKETCHES_REQ);
    exs_write_uint(writer, 1,
                   FLAG_SORTED | (view->size == 0 ? FLAG_EMPTY : 0) |
                       (view->params.hra ? FLAG_HRA : 0) | (raw ? FLAG_RAW : 0));
    exs_write_uint(writer, 2, (uint64_t)apache_k(view));
    exs_write_uint(writer, 1, levels.height);
    exs_write_uint(writer, 1, raw ? levels.items : 0);
    if (levels.height > 1) {
        exs_write_uint(writer, 8, exs_view_weight(view));
        exs_write_float(writer, 4, view->min);
        exs_write_float(writer, 4, view->max);
    }
    if (!raw)
        write_compactors(writer, view, &levels);
    else if (view->size > 0)
        exs_write_bytes(writer, levels.level[0].bytes, levels.level[0].size);
}

void exs_write_datasketches_req(ExsWriter *writer, const ExsQuantileView *view)
{
    ExsQuantileView fitted = with_few_items(view);

    write_image(writer, &fitted);
}
