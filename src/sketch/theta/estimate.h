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

typedef struct ExsThetaShare {
    double estimate; /* NaN if no key of the whole is in the sample */
    ExsBounds bounds;
} ExsThetaShare;

/* The intersection over the union. Not both sketches may be empty. */
ExsThetaShare exs_theta_jaccard(const ExsThetaView *a, const ExsThetaView *b, double confidence);

/* The intersection over the first set. */
ExsThetaShare exs_theta_share(const ExsThetaView *a, const ExsThetaView *b, double confidence);

#endif
