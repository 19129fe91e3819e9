/* Seeded values, and their KLL and REQ sketches. */
#ifndef TEST_SUPPORT_QUANTILE_H
#define TEST_SUPPORT_QUANTILE_H

#include "support/samples.h"

typedef enum Order {
    SHUFFLED,
    SORTED,
    REVERSED,
    PERIODIC,
    TIED,
    HEAVY_TAILED,
    ORDER_COUNT,
} Order;

extern const char *const order_names[ORDER_COUNT];

void fill_values(double *values, size_t count, Order order);

extern const ExsQuantileParams default_kll;
extern const ExsQuantileParams default_req;

ExsSketch quantile_of(ExsQuantileParams params, const double *values, size_t count);

#endif
