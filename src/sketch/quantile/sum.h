/*
 * The sum of a sketch's finite values. It is added up in integers, so it is exact in any order and
 * on any CPU, and cannot overflow. The infinities are known from the sketch's extremes.
 */
#ifndef EXS_SKETCH_QUANTILE_SUM_H
#define EXS_SKETCH_QUANTILE_SUM_H

#include <stdbool.h>

#include "base/bits.h"

/* A sum is a multiple of the least double, and less than 2^64 of the greatest. */
#define EXS_SUM_MIN_EXPONENT (-1074)
#define EXS_SUM_MAX_EXPONENT 1088

/* (high * 2^64 + low) * 2^exponent, cut to 128 bits. Unless all is 0, low is odd. */
typedef struct ExsSum {
    uint64_t high;
    uint64_t low;
    int32_t exponent;
    bool is_negative;
    bool is_known;
} ExsSum;

/* Digits of 32 bits from the least exponent up, with room for 2^63 sums of the greatest. */
#define EXS_SUM_DIGITS 72

/* Starts as {0}. Carries are put off, so a digit may be negative or too large. */
typedef struct ExsAccumulator {
    int64_t digits[EXS_SUM_DIGITS];
    uint32_t uncarried;
    uint32_t cut_at; /* the highest position at which a sum in it may have been cut, or 0 */
    bool is_incomplete;
} ExsAccumulator;

/* The values are sorted. Without weights, each counts once. */
void exs_accumulate(ExsAccumulator *total, const double *values, const uint64_t *weights,
                    size_t count);
void exs_accumulate_sum(ExsAccumulator *total, ExsSum sum);

/* Not known if the sums that were cut have cancelled, so that what they lost matters. */
ExsSum exs_accumulated(const ExsAccumulator *total);

ExsSum exs_sum_negated(ExsSum sum);
int exs_sum_bit_width(const ExsSum *sum);

/* Rounded to the nearest double, which may be infinite. */
double exs_sum_value(const ExsSum *sum);
double exs_sum_divided(const ExsSum *sum, uint64_t divisor);

#endif
