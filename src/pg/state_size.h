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

    /* A topk holds its items, and its estimate is for entries of 40 bytes with an item of 8. */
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

/* The same for a merge of many sketches like this one. */
static inline double exs_full_merge_size(const ExsSketch *like)
{
    ExsParams params = like->family->ops->params_of(like);
    double item_size = 0;

    if (like->family == &exs_topk_family)
        for (size_t i = 0; i < like->topk.size; i++)
            item_size += like->topk.entries[i].item.size / (double)like->topk.size;
    return exs_full_state_size(like->family, &params, item_size);
}

#endif
