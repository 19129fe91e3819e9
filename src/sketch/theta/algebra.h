/*
 * Intersections and differences. They look at the keys below the lower of the two thresholds, where
 * both sides are known in full, and keep the smaller k. They fail for different hashes and for
 * kinds that clash. Results are in scratch memory, or borrow from an argument.
 */
#ifndef EXS_SKETCH_THETA_ALGEBRA_H
#define EXS_SKETCH_THETA_ALGEBRA_H

#include "sketch/theta/view.h"

ExsThetaView exs_theta_intersect(const ExsThetaView *a, const ExsThetaView *b);
ExsThetaView exs_theta_except(const ExsThetaView *a, const ExsThetaView *b);

/* What a build at that k would have given. Fails if it is above the view's. */
ExsThetaView exs_theta_downsize(const ExsThetaView *view, int32_t k);

/* How many keys are in both sides, in the first and in either, where both are known. */
typedef struct ExsThetaOverlap {
    size_t shared;
    size_t of_first;
    size_t total;
    bool is_exact;
} ExsThetaOverlap;

ExsThetaOverlap exs_theta_overlap(const ExsThetaView *a, const ExsThetaView *b);

#endif
