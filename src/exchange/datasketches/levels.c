#include "exchange/datasketches/levels.h"

static int64_t read_integer(ExsReader *reader, size_t size)
{
    return size == 8 ? (int64_t)exs_read_uint(reader, 8) : (int32_t)exs_read_uint(reader, 4);
}

double exs_read_image_item(ExsReader *reader, size_t size, ExsImageItems items)
{
    return items.are_integers ? (double)read_integer(reader, size) : exs_read_float(reader, size);
}

/* As a float, an everyday integer is NaN if it is negative, and else under 1.5e-154 or 2.6e-29. */
static bool look_like_integers(const ExsLevelBytes *levels)
{
    int64_t above = -(INT64_C(1) << (levels->item_size == 8 ? 52 : 23));
    int64_t below = INT64_C(1) << (levels->item_size == 8 ? 61 : 28);
    bool any = false;

    for (uint32_t h = 0; h < levels->height; h++) {
        for (ExsReader level = levels->level[h]; exs_remaining(&level) > 0;) {
            int64_t item = read_integer(&level, levels->item_size);

            exs_check_interrupts_at(exs_remaining(&level) / levels->item_size);
            if (item <= above || item >= below)
                return false;
            any |= item != 0;
        }
    }
    return any;
}

static void convert_to_doubles(ExsLevelBytes *levels)
{
    for (uint32_t h = 0; h < levels->height; h++) {
        ExsReader *level = &levels->level[h];
        size_t count = exs_remaining(level) / levels->item_size;
        uint8_t *doubles = exs_alloc(EXS_SCRATCH, 8 * count);

        for (size_t i = 0; i < count; i++) {
            exs_check_interrupts_at(i);
            exs_store(doubles + 8 * i, 8,
                      exs_double_bits((double)read_integer(level, levels->item_size)));
        }
        *level = (ExsReader){doubles, doubles + 8 * count, level->what};
    }
    levels->item_size = 8;
}

void exs_read_image_levels(ExsLevelBytes *levels, ExsImageItems items, ExsQuantileView *view)
{
    if (items.size == 0 && look_like_integers(levels))
        exs_fail(EXS_BAD_BYTES,
                 levels->item_size == 8 ? "If they really are tiny doubles, pass 'float8'."
                                        : "If they really are tiny floats, pass 'float4'.",
                 "the DataSketches image seems to hold integers, which need item_type => '%s'",
                 levels->item_size == 8 ? "bigint" : "integer");
    if (items.are_integers)
        convert_to_doubles(levels);
    exs_read_levels(levels, view);
}

void exs_complete_short_form(ExsQuantileView *view)
{
    view->count = exs_view_weight(view);
    if (view->size > 0) {
        view->min = view->values[0];
        view->max = view->values[view->size - 1];
    }
}

/* The C++ library's iterators misread an empty level, so a heavier item is split into it. */
static void fill_empty_levels(ExsImageLevels *levels, size_t item_size)
{
    ExsWriter *level = levels->level;

    for (uint32_t h = 0; h < levels->height; h++) {
        uint32_t above = h;

        while (level[above].size == 0)
            above++;
        if (above == h)
            continue;
        level[above].size -= item_size;

        const uint8_t *item = level[above].bytes + level[above].size;

        exs_write_bytes(&level[h], item, item_size);
        for (uint32_t filled = h; filled < above; filled++)
            exs_write_bytes(&level[filled], item, item_size);
        levels->items += above - h;
        if (level[levels->height - 1].size == 0)
            levels->height--;
    }
}

ExsImageLevels exs_image_levels(const ExsQuantileView *view, const ExsSpread *spread,
                                size_t item_size)
{
    ExsImageLevels levels = {.height = view->size > 0 ? spread->height : 0, .items = spread->items};

    for (uint32_t h = 0; h < levels.height; h++)
        exs_write_level(&levels.level[h], view, spread, h, item_size);
    fill_empty_levels(&levels, item_size);
    return levels;
}
