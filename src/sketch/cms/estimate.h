/* Frequencies from a Count-Min sketch, and their errors. Counts are capped at 2^63 - 1. */
#ifndef EXS_SKETCH_CMS_ESTIMATE_H
#define EXS_SKETCH_CMS_ESTIMATE_H

#include "sketch/cms/cms.h"

typedef struct ExsCountBounds {
    uint64_t lower;
    uint64_t upper;
} ExsCountBounds;

uint64_t exs_cms_estimate(const ExsCmsView *view, uint64_t hash);

/* After how many look-ups exs_cms_expand() would have paid for itself, or UINT64_MAX. */
uint64_t exs_cms_lookups_to_expand(const ExsCmsView *view);

/* The most that other items add to an estimate, at that confidence. It reads every counter. */
uint64_t exs_cms_noise(const ExsCmsView *view, double confidence);

ExsCountBounds exs_cms_bounds(const ExsCmsView *view, uint64_t hash, uint64_t noise);

typedef struct ExsJoinSize {
    double inner_product; /* never too low */
    double unbiased;      /* from 0 to the inner product */
} ExsJoinSize;

/* Fails unless both put an item into the same cells. */
ExsJoinSize exs_cms_join_size(const ExsCmsView *a, const ExsCmsView *b);

/* The total that the counters imply. Fails with EXS_BAD_BYTES if the rows contradict each other. */
uint64_t exs_cms_implied_total(const ExsCmsView *view, bool *is_lower_bound);

/* Fails with EXS_BAD_BYTES unless the counters are sound and bear out the view's total. */
void exs_cms_validate(const ExsCmsView *view);

#endif
