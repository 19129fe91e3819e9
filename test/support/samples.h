/* Seeded inputs and sketches. Only exact arithmetic is used, so every CPU gets the same ones. */
#ifndef TEST_SUPPORT_SAMPLES_H
#define TEST_SUPPORT_SAMPLES_H

#include "sketch/family.h"

void seed_random(uint64_t seed);
uint64_t random_bits(void);
size_t random_below(size_t limit);
double random_unit(void); /* in (0, 1) */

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
ExsSketch ull_of(ExsUllParams params, uint64_t first_item, size_t count);

/* Item i of `distinct` comes about 1 / i of the time. */
ExsSketch cms_of(ExsCmsParams params, size_t count, size_t distinct);

/* The hash that the samples use for their n-th item. */
uint64_t hash_of_item(uint64_t item);

/* Sketches of every family, encoding and flag, in scratch memory. */
#define SAMPLE_COUNT 96
ExsSketch sample_sketch(size_t index);

ExsWriter stored_bytes(const ExsSketch *sketch);
bool same_bytes(ExsWriter a, ExsWriter b);
bool same_sketch(const ExsSketch *a, const ExsSketch *b);

/* As `a || b` does it. */
ExsSketch merged(const ExsSketch *a, const ExsSketch *b);

/* Stores the sketch, frees all scratch memory, and reads the sketch back. */
ExsSketch store_and_reload(const ExsSketch *sketch);

#endif
