/*
 *   preamble words | serial version | 15 | flags | u16 k | m | 0
 *   one item:   the item
 *   more:       u64 n | u16 min_k | u8 levels | 0 | u32 offsets | min | max | items
 *
 * The offsets are into an array that is filled from its end. The image leaves out that end, the
 * total capacity, so reader and writer must compute it as the Apache libraries do.
 */
#include "exchange/datasketches/kll.h"

#include <math.h>

#include "exchange/identify.h"
#include "sketch/quantile/narrow.h"

enum {
    FLAG_EMPTY = 0x01,
    FLAG_SORTED = 0x02,
    FLAG_SINGLE = 0x04,
};

#define SHORT_PREAMBLE 2
#define FULL_PREAMBLE 5
#define MIN_WIDTH 8
#define MAX_HEIGHT 61

/* The standard error of a rank there is below this, divided by the least k ever merged in. */
#define ERROR_TIMES_K 0.7

/* Each level holds k * (2/3)^depth items, rounded, and at least m. */
static uint64_t total_capacity(uint64_t k, uint64_t m, uint32_t height)
{
    uint64_t total = 0;
    uint64_t power_of_three = 1;

    for (uint32_t depth = 0; depth < height; depth++) {
        uint64_t rounded = depth <= 30 ? ((2 * k << depth) / power_of_three + 1) / 2 : 0;

        total += EXS_MAX(m, rounded);
        power_of_three *= 3;
    }
    return total;
}

/* Each is a length and its bytes. Where numbers would fit as well, only plain ASCII counts. */
static bool are_strings(ExsReader rest, uint64_t count, bool could_be_numbers)
{
    bool any = false;

    for (; count > 0 && exs_remaining(&rest) >= 4; count--) {
        size_t length = exs_read_uint(&rest, 4);

        exs_check_interrupts_at(count);
        if (length > exs_remaining(&rest))
            return false;

        const uint8_t *text = exs_read_bytes(&rest, length);

        for (size_t i = 0; could_be_numbers && i < length; i++)
            if (text[i] < ' ' || text[i] > '~')
                return false;
        any |= length > 0;
    }
    return any && count == 0 && exs_remaining(&rest) == 0;
}

/* An image doesn't say how large its items are, but its length does. */
static size_t item_size_for(const ExsReader *reader, ExsImageItems items, uint64_t count)
{
    size_t left = exs_remaining(reader);
    size_t size = items.size != 0 ? items.size : left == 4 * count ? 4 : 8;
    bool fits = left == size * count;

    if ((items.size == 0 || !fits) && are_strings(*reader, count, fits))
        exs_fail(EXS_BAD_BYTES, "Only a KLL of numbers can be read.",
                 "expected a kll, but these bytes are an Apache DataSketches KLL image of strings");
    if (!fits)
        exs_reject(reader, "%zu bytes are left for %llu %s", left, (unsigned long long)count,
                   items.size == 0 ? "floats or doubles"
                   : size == 4     ? "items of 4 bytes"
                                   : "items of 8 bytes");
    return size;
}

static void read_full_form(ExsReader *reader, ExsImageItems items, ExsQuantileView *view,
                           uint64_t m)
{
    uint64_t k = (uint64_t)view->params.k;
    uint64_t offsets[MAX_HEIGHT + 1];

    view->count = exs_read_field(reader, "the count", 8, 1, EXS_MAX_COUNT);

    uint64_t min_k = exs_read_field(reader, "min_k", 2, 2, k);
    uint32_t height = (uint32_t)exs_read_field(reader, "the number of levels", 1, 1, MAX_HEIGHT);

    exs_read_uint(reader, 1);
    offsets[height] = total_capacity(k, m, height);
    for (uint32_t h = 0; h < height; h++)
        offsets[h] = exs_read_field(reader, "a level's offset", 4, h > 0 ? offsets[h - 1] : 0,
                                    offsets[height]);

    ExsLevelBytes levels = {.item_size =
                                item_size_for(reader, items, offsets[height] - offsets[0] + 2)};

    view->min = exs_read_image_item(reader, levels.item_size, items);
    view->max = exs_read_image_item(reader, levels.item_size, items);
    for (uint32_t h = 0; h < height; h++)
        exs_take_level(reader, &levels, h, offsets[h + 1] - offsets[h]);
    exs_read_image_levels(&levels, items, view);
    if (!exs_levels_are_exact(&levels, view))
        exs_assume_error(view, ERROR_TIMES_K * (double)view->count / (double)min_k);
}

void exs_read_datasketches_kll(ExsReader *reader, ExsImageItems items, ExsQuantileView *view)
{
    const uint8_t *head = exs_read_bytes(reader, 4);
    unsigned flags = head[3];
    uint64_t preamble = flags & (FLAG_EMPTY | FLAG_SINGLE) ? SHORT_PREAMBLE : FULL_PREAMBLE;

    if (head[1] > 2)
        exs_reject(reader, "unknown serial version %d", head[1]);
    exs_expect(reader, "the preamble's length", head[0], preamble, preamble);
    *view = (ExsQuantileView){.params.k = exs_read_k(reader, false, 2)};

    uint64_t m = exs_read_field(reader, "m", 1, 2, MIN_WIDTH);

    exs_read_uint(reader, 1);
    if (preamble == FULL_PREAMBLE) {
        read_full_form(reader, items, view, m);
    } else if (!(flags & FLAG_EMPTY)) {
        ExsLevelBytes levels = {.item_size = item_size_for(reader, items, 1)};

        exs_take_level(reader, &levels, 0, 1);
        exs_read_image_levels(&levels, items, view);
        exs_complete_short_form(view);
    }
}

/*
 * Empty levels on top make room for our items, most of which lie in one level. A merge there
 * refuses more levels than the count has bits.
 */
static bool try_to_fit(const ExsQuantileView *view, size_t item_size, ExsImageLevels *levels)
{
    uint64_t k = (uint64_t)view->params.k;
    uint32_t highest = EXS_MIN((uint32_t)exs_bit_width(exs_view_weight(view)), MAX_HEIGHT);
    uint64_t room = total_capacity(k, MIN_WIDTH, highest);

    for (uint32_t top = EXS_MIN(exs_natural_spread(view).top, highest - 1); top < highest; top++) {
        ExsSpread spread = exs_spread(view, top);

        if (spread.items > room)
            continue;
        *levels = exs_image_levels(view, &spread, item_size);
        if (levels->items > room)
            continue;

        /* One level would claim that the sketch is exact. */
        levels->height = EXS_MAX(levels->height, view->step_count > 0 ? 2 : 1);
        while (levels->items > total_capacity(k, MIN_WIDTH, levels->height))
            levels->height++;
        return true;
    }
    return false;
}

/* The k whose error covers this sketch's, so that the reader's own bounds stay true. */
static uint64_t honest_min_k(const ExsQuantileView *view)
{
    if (view->step_count == 0)
        return (uint64_t)view->params.k;

    double deviation = sqrt((double)view->steps[view->step_count - 1].variance);
    double k = round(ERROR_TIMES_K * (double)exs_view_weight(view) / deviation);

    return (uint64_t)fmax(fmin(k, view->params.k), EXS_KLL_MIN_K);
}

static void write_full_form(ExsWriter *writer, const ExsQuantileView *whole, size_t item_size)
{
    ExsQuantileView view = *whole;
    ExsImageLevels levels;

    /* Each bit of a weight is an item there. If they are too many, the weights are rounded. */
    for (uint64_t spacing = 1; !try_to_fit(&view, item_size, &levels); spacing *= 2) {
        if (spacing > exs_view_weight(whole) / 2)
            exs_fail(EXS_OVER_LIMIT, NULL,
                     "the sketch has too many items for a DataSketches image");
        if (exs_view_weight(whole) / spacing <= 16 * (uint64_t)view.params.k)
            view = exs_view_on_grid(whole, spacing);
    }

    uint64_t offset =
        total_capacity((uint64_t)view.params.k, MIN_WIDTH, levels.height) - levels.items;

    exs_write_uint(writer, 8, exs_view_weight(&view));
    exs_write_uint(writer, 2, honest_min_k(&view));
    exs_write_uint(writer, 2, levels.height);
    for (uint32_t h = 0; h < levels.height; h++) {
        exs_write_uint(writer, 4, offset);
        offset += levels.level[h].size / item_size;
    }
    exs_write_float(writer, item_size, view.min);
    exs_write_float(writer, item_size, view.max);
    for (uint32_t h = 0; h < levels.height && levels.level[h].size > 0; h++)
        exs_write_bytes(writer, levels.level[h].bytes, levels.level[h].size);
}

void exs_write_datasketches_kll(ExsWriter *writer, const ExsQuantileView *view, size_t item_size)
{
    uint64_t weight = exs_view_weight(view);

    exs_write_uint(writer, 1, weight <= 1 ? SHORT_PREAMBLE : FULL_PREAMBLE);
    exs_write_uint(writer, 1, weight == 1 ? 2 : 1);
    exs_write_uint(writer, 1, EXS_DATASKETCHES_KLL);
    exs_write_uint(writer, 1, weight == 0 ? FLAG_EMPTY : weight == 1 ? FLAG_SINGLE : FLAG_SORTED);
    exs_write_uint(writer, 2, (uint64_t)view->params.k);
    exs_write_uint(writer, 2, MIN_WIDTH);
    if (weight == 1)
        exs_write_float(writer, item_size, view->values[0]);
    else if (weight > 1)
        write_full_form(writer, view, item_size);
}
