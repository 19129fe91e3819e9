/*
 * Keeping the highest upper bounds gives the lowest threshold, but may keep only newcomers, which
 * might be heavy, and drop what is known to be. So the threshold may rise somewhat further. The
 * entries above it then stay, and the other places go to the highest counts.
 */
#include "sketch/topk/narrow.h"

#include "sketch/topk/order.h"

/* It may rise this many times as far as it must, or as it takes to free one place in so many. */
#define RISE_FACTOR 2
#define LEADERS_SHARE 4

typedef enum Criterion {
    COUNT,
    UPPER_BOUND,
    HASH,
} Criterion;

EXS_INLINE uint64_t merit_of(const ExsTopkEntry *entry, Criterion criterion)
{
    return criterion == HASH ? entry->hash : entry->count + (criterion == COUNT ? 0 : entry->doubt);
}

static ExsCut cut_by(const ExsTopkEntry *entries, size_t count, Criterion criterion, size_t keep)
{
    uint64_t *merits = exs_alloc(EXS_SCRATCH, count * sizeof *merits);

    for (size_t i = 0; i < count; i++)
        merits[i] = merit_of(&entries[i], criterion);

    ExsCut cut = exs_find_cut(merits, count, keep);

    exs_free(merits);
    return cut;
}

/* Returns how many entries of at least that merit it moved to the front. */
static size_t move_forward(ExsTopkEntry *entries, size_t count, Criterion criterion, uint64_t least)
{
    size_t moved = 0;

    for (size_t i = 0; i < count; i++) {
        ExsTopkEntry entry = entries[i];

        entries[i] = entries[moved];
        entries[moved] = entry;
        moved += merit_of(&entry, criterion) >= least;
    }
    return moved;
}

/* Each round settles those above and below its cut, and leaves the ties to the next. */
static void keep_heaviest(ExsTopkEntry *entries, size_t count, size_t keep)
{
    for (Criterion criterion = COUNT; criterion <= HASH && keep > 0; criterion++) {
        ExsCut cut = cut_by(entries, count, criterion, keep);

        count = move_forward(entries, count, criterion, cut.value);
        if (cut.above > 0)
            move_forward(entries, count, criterion, cut.value + 1);
        entries += cut.above;
        count -= cut.above;
        keep -= cut.above;
    }
}

/* What keeps the threshold within total / (capacity + 1) through all later updates and merges. */
static bool is_affordable(const ExsTopkView *view, const ExsTopkEntry *entries, size_t count,
                          uint64_t threshold)
{
    uint64_t spare = view->total;

    exs_check_interrupts();
    for (size_t i = 0; i < count; i++)
        spare -= EXS_MAX(merit_of(&entries[i], UPPER_BOUND), threshold) - threshold;
    return threshold <= spare / ((uint64_t)view->capacity + 1);
}

static uint64_t highest_threshold(const ExsTopkView *view, const ExsTopkEntry *entries,
                                  size_t count)
{
    size_t contenders = view->size - (view->size + LEADERS_SHARE - 1) / LEADERS_SHARE;
    uint64_t least = cut_by(entries, count, UPPER_BOUND, view->size).value;

    /* Without doubts, the highest upper bounds are the highest counts. */
    if (view->threshold == 0)
        return least;

    uint64_t most = EXS_MAX(cut_by(entries, count, UPPER_BOUND, contenders).value,
                            view->threshold + RISE_FACTOR * (least - view->threshold));

    for (uint64_t tried = most; least < most; tried = most - (most - least) / 2) {
        if (is_affordable(view, entries, count, tried))
            least = tried;
        else
            most = tried - 1;
    }
    return least;
}

void exs_topk_narrow(ExsTopkView *view, ExsTopkEntry *entries, size_t count)
{
    uint64_t highest = highest_threshold(view, entries, count);
    size_t above = move_forward(entries, count, UPPER_BOUND, highest + 1);

    keep_heaviest(entries + above, count - above, view->size - above);
    for (size_t i = view->size; i < count; i++)
        view->threshold = EXS_MAX(view->threshold, merit_of(&entries[i], UPPER_BOUND));
    for (ExsTopkEntry *kept = entries + above; kept < entries + view->size; kept++)
        kept->doubt = EXS_MAX(kept->count + kept->doubt, view->threshold) - kept->count;
}
