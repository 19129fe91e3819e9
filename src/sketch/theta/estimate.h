/* What a theta says of the size of its set. */
#ifndef EXS_SKETCH_THETA_ESTIMATE_H
#define EXS_SKETCH_THETA_ESTIMATE_H

#include "sketch/confidence.h"
#include "sketch/theta/view.h"

/* The share of all hashes that lies below the threshold. */
double exs_theta_sampling_rate(const ExsThetaView *view);

double exs_theta_estimate(const ExsThetaView *view);

/* Whole numbers. They hold at any number of keys, none included. */
ExsBounds exs_theta_bounds(const ExsThetaView *view, double confidence);

typedef struct ExsThetaJaccard {
    double estimate;
    ExsBounds bounds;
} ExsThetaJaccard;

/* The intersection over the union. Not both sketches may be empty. */
ExsThetaJaccard exs_theta_jaccard(const ExsThetaView *a, const ExsThetaView *b, double confidence);

#endif
