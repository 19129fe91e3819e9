/* A sorted view as levels of items, which is how EXSK and DataSketches both spell it. */
#ifndef EXS_SKETCH_QUANTILE_ITEMS_H
#define EXS_SKETCH_QUANTILE_ITEMS_H

#include "codec/bytes.h"
#include "sketch/quantile/view.h"

/* Where the levels of a foreign sketch lie in its bytes. */
typedef struct ExsLevelBytes {
    uint32_t height;
    size_t item_size;
    ExsReader level[EXS_MAX_LEVELS];
} ExsLevelBytes;

/* A way to deal a view's weights into levels. */
typedef struct ExsSpread {
    uint32_t top;    /* a heavier entry becomes several items of this level */
    uint32_t height; /* at least 1 */
    uint64_t items;
    uint64_t count[EXS_MAX_LEVELS];
} ExsSpread;

int32_t exs_read_k(ExsReader *reader, bool relative, size_t size);

/* Takes the next `count` items as level h. Levels come in order. */
void exs_take_level(ExsReader *reader, ExsLevelBytes *levels, uint32_t h, uint64_t count);

/* Sets the view's entries. The levels need not be sorted. */
void exs_read_levels(const ExsLevelBytes *levels, ExsQuantileView *view);

/* Whether the levels hold just what an exact sketch with the view's count and extremes would. */
bool exs_levels_are_exact(const ExsLevelBytes *levels, const ExsQuantileView *view);

/* Gives a view that came without a history one error for all ranks. */
void exs_assume_error(ExsQuantileView *view, double deviation);

/* The invariants between a view's count, extremes, entries and error. */
void exs_check_view(const ExsReader *reader, const ExsQuantileView *view);

/* Fails with EXS_OVER_LIMIT past EXS_MAX_RETAINED. */
void exs_check_retained(const ExsQuantileView *view);

ExsSpread exs_spread(const ExsQuantileView *view, uint32_t top);

/* The spread that the sketch would have had if its equal values had not been folded. */
ExsSpread exs_natural_spread(const ExsQuantileView *view);

/* Writes the items of level h in increasing order. */
void exs_write_level(ExsWriter *writer, const ExsQuantileView *view, const ExsSpread *spread,
                     uint32_t h, size_t item_size);

#endif
