#ifndef TEST_SUPPORT_THETA_H
#define TEST_SUPPORT_THETA_H

#include "support/samples.h"

/* An empty builder in scratch memory, and an item for it. */
ExsThetaBuilder *theta_builder(ExsThetaParams params);
void add_theta_item(ExsThetaBuilder *builder, uint64_t item);

ExsSketch theta_of(ExsThetaParams params, uint64_t first_item, size_t count);
ExsSketch theta_sketch(ExsThetaView view);

#endif
