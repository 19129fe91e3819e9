#include "sketch/exphist/view.h"

#include <math.h>

#include "base/memory.h"
#include "kernel/kernel.h"

ExsExphistView exs_exphist_empty(ExsExphistLayout layout)
{
    return (ExsExphistView){.layout = layout,
                            .totals = {.min = INFINITY, .max = -INFINITY},
                            .sum.is_known = true,
                            .scale = layout.max_scale};
}

ExsExphistLayout exs_explicit_layout(const double *edges, size_t count)
{
    return (ExsExphistLayout){EXS_MAX_SCALE, EXS_MAX_BUCKETS, true, (uint32_t)count, edges};
}

ExsExphistView exs_exphist_without_pages(const ExsExphistView *view)
{
    ExsExphistView bare = *view;

    bare.pages = NULL;
    bare.page_count = bare.page_capacity = 0;
    return bare;
}

static void add_page(ExsExphistView *view, int32_t number)
{
    if (view->page_count == view->page_capacity) {
        ExsExphistPage *old = view->pages;

        exs_check_interrupts();
        view->page_capacity = EXS_MAX(2 * view->page_capacity, 7);
        view->pages = exs_alloc(EXS_SCRATCH, view->page_capacity * sizeof *old);
        if (old)
            exs_copy(view->pages, old, view->page_count * sizeof *old);
        exs_free(old);
    }
    view->pages[view->page_count++] = (ExsExphistPage){.number = number};
}

void exs_exphist_append(ExsExphistView *view, int32_t key, uint64_t count)
{
    if (count == 0)
        return;
    if (view->page_count == 0 || view->pages[view->page_count - 1].number != key >> EXS_PAGE_BITS)
        add_page(view, key >> EXS_PAGE_BITS);
    view->pages[view->page_count - 1].counts[key & (EXS_PAGE_KEYS - 1)] += count;
}

size_t exs_exphist_occupied(const ExsExphistView *view)
{
    size_t occupied = 0;

    for (size_t i = 0; i < view->page_count; i++)
        for (size_t slot = 0; slot < EXS_PAGE_KEYS; slot++)
            occupied += view->pages[i].counts[slot] > 0;
    return occupied;
}

int32_t exs_explicit_key(const ExsExphistLayout *layout, double value)
{
    return (int32_t)exs_count_up_to(layout->edges, layout->edge_count, nextafter(value, -INFINITY));
}

ExsExphistView exs_exphist_at_scale(const ExsExphistView *view, int scale)
{
    if (scale == view->scale)
        return *view;

    ExsExphistView lower = exs_exphist_without_pages(view);

    lower.scale = scale;
    for (ExsExphistBucket bucket = {0}; exs_next_bucket(view, &bucket);)
        exs_exphist_append(&lower, bucket.key >> (view->scale - scale), bucket.count);
    return lower;
}

ExsExphistView exs_exphist_fitted(const ExsExphistView *view)
{
    size_t limit = (size_t)view->layout.max_buckets;
    ExsExphistView fitted = *view;

    while ((size_t)fitted.page_count * EXS_PAGE_KEYS > limit && fitted.scale > EXS_MIN_SCALE &&
           exs_exphist_occupied(&fitted) > limit) {
        ExsExphistPage *old = fitted.pages;

        fitted = exs_exphist_at_scale(&fitted, fitted.scale - 1);
        if (old != view->pages)
            exs_free(old);
    }
    if (fitted.page_count == 0)
        fitted.scale = fitted.layout.max_scale;
    return fitted;
}

ExsExphistView exs_exphist_folded(const ExsExphistView *view, double threshold)
{
    if (threshold == 0)
        return *view;

    ExsExphistView folded = exs_exphist_without_pages(view);

    for (ExsExphistBucket bucket = {0}; exs_next_bucket(view, &bucket);) {
        ExsBounds range = exs_bucket_range(bucket.key, view->scale);

        if (range.lower >= -threshold && range.upper <= threshold)
            folded.totals.zeros += bucket.count;
        else
            exs_exphist_append(&folded, bucket.key, bucket.count);
    }
    return folded;
}

ExsExphistView exs_exphist_downsize(const ExsExphistView *view, int scale)
{
    if (view->layout.is_explicit)
        exs_fail(EXS_BAD_PARAMETER, "Keep fewer of its edges with exphist_coarsen().",
                 "a sketch with explicit edges has no scale");
    exs_check_parameter("scale", scale, EXS_MIN_SCALE, view->layout.max_scale);

    ExsExphistView lower = exs_exphist_at_scale(view, EXS_MIN(scale, view->scale));

    lower.layout.max_scale = scale;
    return lower;
}

ExsExphistView exs_exphist_coarsen(const ExsExphistView *view, const double *edges, size_t count)
{
    const ExsExphistLayout *own = &view->layout;
    ExsExphistView coarse = exs_exphist_without_pages(view);

    if (!own->is_explicit)
        exs_fail(EXS_BAD_PARAMETER,
                 "Lower its scale with exphist_downsize(), or count between edges of your own with "
                 "exphist_buckets().",
                 "a sketch with exponential buckets has no explicit edges");
    for (size_t i = 0; i < count; i++) {
        size_t found = exs_count_up_to(own->edges, own->edge_count, edges[i]);

        if (found == 0 || own->edges[found - 1] != edges[i])
            exs_fail(EXS_BAD_PARAMETER, "A bucket cannot be split. exphist_info() lists the edges.",
                     "%.15g is not an edge of the sketch", edges[i]);
    }
    coarse.layout = exs_explicit_layout(edges, count);
    for (ExsExphistBucket bucket = {0}; exs_next_bucket(view, &bucket);) {
        double upper = (uint32_t)bucket.key < own->edge_count ? own->edges[bucket.key] : INFINITY;

        exs_exphist_append(&coarse,
                           isinf(upper) ? (int32_t)count : exs_explicit_key(&coarse.layout, upper),
                           bucket.count);
    }
    return coarse;
}

int exs_compare_layouts(const ExsExphistLayout *a, const ExsExphistLayout *b)
{
    if (a->is_explicit != b->is_explicit)
        return a->is_explicit ? 1 : -1;
    if (a->edge_count != b->edge_count)
        return a->edge_count < b->edge_count ? -1 : 1;
    for (size_t i = 0; i < a->edge_count; i++)
        if (a->edges[i] != b->edges[i])
            return a->edges[i] < b->edges[i] ? -1 : 1;
    return 0;
}
