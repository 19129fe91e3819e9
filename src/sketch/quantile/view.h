/*
 * The sorted view: a KLL or REQ sketch at rest. It is what is stored, exchanged and queried, and
 * it never changes. builder.h has the form that takes updates.
 */
#ifndef EXS_SKETCH_QUANTILE_VIEW_H
#define EXS_SKETCH_QUANTILE_VIEW_H

#include <stdbool.h>

#include "base/bits.h"
#include "base/host.h"
#include "sketch/confidence.h"
#include "sketch/quantile/params.h"
#include "sketch/quantile/sum.h"

/* An item of level h weighs 2^h, and weights fit a signed 64-bit count. */
#define EXS_MAX_LEVELS 63
#define EXS_MAX_COUNT ((uint64_t)INT64_MAX)
#define EXS_MAX_RETAINED (UINT32_C(1) << 25)
#define EXS_MAX_COMPACTIONS ((UINT64_C(1) << 61) - 1)

#define EXS_MAX_ERROR_STEPS 256
#define EXS_MAX_VARIANCE 0x1p126

/* Compactions come in pairs that keep opposite halves, so that their errors tend to cancel. */
typedef enum ExsCoin {
    EXS_COIN_TOSS = 0,
    EXS_COIN_OWES_EVEN = 1,
    EXS_COIN_OWES_ODD = 2,
} ExsCoin;

typedef struct ExsSchedule {
    uint64_t compactions; /* REQ only */
    ExsCoin coin;
} ExsSchedule;

/*
 * The variance of a rank, in items squared, from the entry `start` onward. Entries are counted
 * from the protected end, and a start of 0 also covers values before the first entry.
 */
typedef struct ExsErrorStep {
    uint32_t start;
    float variance;
} ExsErrorStep;

typedef struct ExsQuantileView {
    ExsQuantileParams params;
    uint64_t count; /* the total weight, except after an import from an old ExDataSketch */
    double min;
    double max;
    double *values;       /* strictly increasing */
    uint64_t *cumulative; /* the weight up to and including each value */
    ExsErrorStep *steps;
    ExsSchedule *schedules; /* by level */
    uint32_t size;
    uint32_t step_count; /* 0 while the sketch is exact */
    uint32_t schedule_count;

    /* These two mean something only once there are steps. */
    bool is_calibrated; /* its bounds allow for errors that are not normal; 1.0.0's don't */
    ExsSum sum;

    /* Only in a partial state, and then in place of all but the parameters and the count. */
    const double *rows; /* in any order */
} ExsQuantileView;

static inline uint64_t exs_view_weight(const ExsQuantileView *view)
{
    return view->size > 0 ? view->cumulative[view->size - 1] : 0;
}

static inline uint64_t exs_view_weight_at(const ExsQuantileView *view, size_t index)
{
    return view->cumulative[index] - (index > 0 ? view->cumulative[index - 1] : 0);
}

/* The index of an entry counted from the protected end, and the other way round. */
static inline size_t exs_view_from_protected(const ExsQuantileView *view, size_t index)
{
    return view->params.hra ? view->size - 1 - index : index;
}

/* The weight of the first entries, counted from the protected end. */
static inline uint64_t exs_view_weight_nearer(const ExsQuantileView *view, size_t entries)
{
    size_t below = view->params.hra ? view->size - entries : entries;
    uint64_t weight = below > 0 ? view->cumulative[below - 1] : 0;

    return view->params.hra ? exs_view_weight(view) - weight : weight;
}

/* Items in the levels: one for each bit of each weight. */
uint64_t exs_view_retained(const ExsQuantileView *view);

/*
 * Adds a sorted run of items of one weight, folding equal values. While a view is being put
 * together `cumulative` holds plain weights, and both arrays must have room for every run.
 */
void exs_view_add_run(ExsQuantileView *view, const double *run, size_t length, uint64_t weight);
void exs_view_allocate(ExsQuantileView *view, size_t capacity);
void exs_view_accumulate(ExsQuantileView *view);

/* Fails if the count would pass 2^63 - 1. */
void exs_quantile_check_count(ExsQuantileParams params, uint64_t count, uint64_t more);

/* Whether it looks like a stored sketch, and not a partial result or a long import. */
bool exs_view_is_narrow(const ExsQuantileView *view);

/* In one allocation. */
ExsQuantileView *exs_view_copy(ExsArena *arena, const ExsQuantileView *view);

void exs_check_rank(const char *name, double rank);

/* These need a view that is not empty, checked ranks, and values that are not NaN. */
uint64_t exs_view_weight_up_to(const ExsQuantileView *view, double value);
double exs_view_rank(const ExsQuantileView *view, double value);
double exs_view_quantile(const ExsQuantileView *view, double rank);
double exs_view_quantile_cont(const ExsQuantileView *view, double rank);
double exs_view_trimmed_mean(const ExsQuantileView *view, double low, double high);
ExsBounds exs_view_rank_bounds(const ExsQuantileView *view, double value, double confidence);
ExsBounds exs_view_quantile_bounds(const ExsQuantileView *view, double rank, double confidence);

/* An exact view works its sum out. The last two need one that is known, and not empty. */
bool exs_view_knows_sum(const ExsQuantileView *view);
ExsSum exs_view_finite_sum(const ExsQuantileView *view);
double exs_view_sum(const ExsQuantileView *view);
double exs_view_mean(const ExsQuantileView *view);

/* The half-width of the widest rank bounds; 0 for an empty view. */
double exs_view_rank_error(const ExsQuantileView *view, double confidence);

#endif
