/* Seeded UltraLogLogs. */
#ifndef TEST_SUPPORT_ULL_H
#define TEST_SUPPORT_ULL_H

#include "sketch/ull/builder.h"
#include "support/samples.h"

ExsSketch ull_of(ExsUllParams params, uint64_t first_item, size_t count);

#endif
