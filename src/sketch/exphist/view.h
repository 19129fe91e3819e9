/*
 * An exphist at rest: counts by key, in pages of 16 keys. Only pages that hold something are kept.
 *
 * Every field is a function of the values alone, whatever their order, and so are the stored bytes.
 */
#ifndef EXS_SKETCH_EXPHIST_VIEW_H
#define EXS_SKETCH_EXPHIST_VIEW_H

#include "sketch/exphist/keys.h"
#include "sketch/params.h"
#include "sketch/quantile/sum.h"

#define EXS_DEFAULT_SCALE 6
#define EXS_DEFAULT_BUCKETS 2048

/* At the lowest scale, all doubles take six. */
#define EXS_MIN_BUCKETS 6
#define EXS_MAX_BUCKETS 65536

#define EXS_PAGE_BITS 4
#define EXS_PAGE_KEYS (1 << EXS_PAGE_BITS)

typedef struct ExsExphistPage {
    uint64_t counts[EXS_PAGE_KEYS];
    int32_t number; /* its first key over 16 */
} ExsExphistPage;

typedef struct ExsExphistLayout {
    int32_t max_scale; /* the parameter, which a modifier fixes */
    int32_t max_buckets;

    /* Then a key is the number of edges below the value, and the two above are at their greatest.
     */
    bool is_explicit;
    uint32_t edge_count;
    const double *edges;
} ExsExphistLayout;

EXS_INLINE ExsParams exs_exphist_params(const ExsExphistLayout *layout)
{
    return (ExsParams){{layout->max_scale, layout->max_buckets}};
}

/* All that is known of the values besides their buckets and their sum. */
typedef struct ExsExphistTotals {
    uint64_t count;
    uint64_t zeros; /* none with explicit edges */
    uint64_t negative_infinities;
    uint64_t positive_infinities;

    /* Each is infinite, the wrong way round, while there is no value, and NaN if it is not known.
     */
    double min;
    double max;

    /*
     * What was counted as zero lies within this of it; 0 if nothing was. A merge can leave buckets
     * in there, since folding them at once would make the result depend on the order of merges.
     */
    double zero_threshold;
} ExsExphistTotals;

typedef struct ExsExphistView {
    ExsExphistLayout layout;
    ExsExphistTotals totals;
    ExsWholeSum sum; /* of the finite values */
    int32_t scale;   /* at most max_scale */
    uint32_t page_count;
    uint32_t page_capacity; /* only while it is put together */
    ExsExphistPage *pages;  /* in increasing order */
} ExsExphistView;

ExsExphistView exs_exphist_empty(ExsExphistLayout layout);
ExsExphistLayout exs_explicit_layout(const double *edges, size_t count);

/* The same but for its pages, which are then put together from keys that never decrease. */
ExsExphistView exs_exphist_without_pages(const ExsExphistView *view);
void exs_exphist_append(ExsExphistView *view, int32_t key, uint64_t count);

/* A bucket that holds something. */
typedef struct ExsExphistBucket {
    size_t next; /* starts at 0 */
    int32_t key;
    uint64_t count;
} ExsExphistBucket;

/* Steps to the next, or returns false. */
static inline bool exs_next_bucket(const ExsExphistView *view, ExsExphistBucket *bucket)
{
    while (bucket->next < (size_t)view->page_count * EXS_PAGE_KEYS) {
        const ExsExphistPage *page = &view->pages[bucket->next / EXS_PAGE_KEYS];
        int32_t slot = (int32_t)(bucket->next++ % EXS_PAGE_KEYS);

        bucket->key = page->number * EXS_PAGE_KEYS + slot;
        bucket->count = page->counts[slot];
        if (bucket->count > 0)
            return true;
    }
    return false;
}

size_t exs_exphist_occupied(const ExsExphistView *view);

/* The key of a finite value among explicit edges. */
int32_t exs_explicit_key(const ExsExphistLayout *layout, double value);

/* These share what they can with the view, and have the rest in scratch memory. */

/* At a scale that is no higher than its own. */
ExsExphistView exs_exphist_at_scale(const ExsExphistView *view, int scale);

/* At the highest scale at which it has no more than max_buckets. */
ExsExphistView exs_exphist_fitted(const ExsExphistView *view);

/* With the buckets that lie wholly within the threshold counted as zeros. */
ExsExphistView exs_exphist_folded(const ExsExphistView *view, double threshold);

ExsExphistView exs_exphist_downsize(const ExsExphistView *view, int scale);
ExsExphistView exs_exphist_coarsen(const ExsExphistView *view, const double *edges, size_t count);

/* Orders layouts by their edges, with exponential ones first. Those that merge are equal. */
int exs_compare_layouts(const ExsExphistLayout *a, const ExsExphistLayout *b);

#endif
