/* What a group's state is expected to take. The planner and the merges go by the same figures. */
#ifndef EXS_PG_STATE_SIZE_H
#define EXS_PG_STATE_SIZE_H

#include "sketch/family.h"

/* The server keeps freed chunks of up to 8 kB for reuse, so a series of doublings leaves this. */
#define EXS_MOST_OUTGROWN 16384

static inline double exs_state_size(const ExsFamily *family, const ExsParams *params, double rows,
                                    double distinct, double item_size)
{
    double first = family->ops->memory_for(family, params, 1, 1);
    double bytes = family->ops->memory_for(family, params, rows, distinct);

    /* A topk holds its items' own bytes, and its estimate is for entries of 40 with an item of 8.
     */
    double scale = family == &exs_topk_family ? (32 + EXS_MAX(item_size, 8)) / 40 : 1;

    /* These two double their tables, and groups that grow side by side can't reuse the old ones. */
    bool doubles = family == &exs_topk_family || family == &exs_cms_family;

    return scale * bytes +
           (doubles ? EXS_MIN(1.25 * scale * (bytes - first), EXS_MOST_OUTGROWN) : 0);
}

static inline double exs_full_state_size(const ExsFamily *family, const ExsParams *params,
                                         double item_size)
{
    return exs_state_size(family, params, 1e9, 1e9, item_size);
}

/* The same for a merge of many sketches like this one, which is stored in so many bytes. */
static inline double exs_full_merge_size(const ExsSketch *like, size_t stored_size)
{
    const ExsFamily *family = like->family;
    ExsParams params = family->ops->params_of(like);
    size_t items = family == &exs_topk_family ? like->topk.size : 0;

    return exs_full_state_size(family, &params, items ? (double)stored_size / (double)items : 0);
}

#endif
