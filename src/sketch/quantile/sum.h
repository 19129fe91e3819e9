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

/* A sum with all of its bits: a little-endian magnitude, in units of 2^(8 * offset - 1074). */
#define EXS_WHOLE_SUM_BYTES 271

typedef struct ExsWholeSum {
    const uint8_t *bytes;
    uint16_t size; /* 0 for a sum of 0 */
    uint16_t offset;
    bool is_negative;
    bool is_known;
} ExsWholeSum;

/* Spares a small group an accumulator: 128 bits, for values of 64 exponents in a row. */
typedef struct ExsSumWindow {
    uint64_t low;
    int64_t high;
    uint32_t exponent; /* the first of them, as in a double's bits */
} ExsSumWindow;

#define EXS_CLOSED_WINDOW ((ExsSumWindow){.exponent = UINT32_C(1) << 16})

/* False, with nothing done, if the window doesn't hold the value. None holds 0, NaN or infinity. */
EXS_INLINE bool exs_window_try_add(ExsSumWindow *window, double value)
{
    uint64_t bits = exs_double_bits(value);
    uint32_t shift = (uint32_t)(bits << 1 >> 53) - window->exponent;
    int64_t sign = (int64_t)bits >> 63;
    int64_t significand = ((int64_t)((bits << 11 | UINT64_C(1) << 63) >> 11) ^ sign) - sign;
    uint64_t low;
    int64_t high;

    if (EXS_UNLIKELY(shift >= 64))
        return false;

    bool carries = __builtin_add_overflow(window->low, (uint64_t)significand << shift, &low);

    if (EXS_UNLIKELY(__builtin_add_overflow(window->high,
                                            (significand >> 1 >> (63 - shift)) + carries, &high)))
        return false;
    window->low = low;
    window->high = high;
    return true;
}

/* An empty window that holds this normal value. */
ExsSumWindow exs_window_around(double value);

/* The values are sorted. Without weights, each counts once. */
void exs_accumulate(ExsAccumulator *total, const double *values, const uint64_t *weights,
                    size_t count);
void exs_accumulate_sum(ExsAccumulator *total, ExsSum sum);
void exs_accumulate_whole(ExsAccumulator *total, ExsWholeSum sum);
void exs_accumulate_window(ExsAccumulator *total, const ExsSumWindow *window);

/* In scratch memory, with no zero byte at either end. No sum that was cut may have gone in. */
ExsWholeSum exs_accumulated_whole(const ExsAccumulator *total);

/* Not known if the sums that were cut have cancelled, so that what they lost matters. */
ExsSum exs_accumulated(const ExsAccumulator *total);

ExsSum exs_sum_of_whole(ExsWholeSum sum);
ExsSum exs_sum_negated(ExsSum sum);
int exs_sum_bit_width(const ExsSum *sum);

/* Rounded to the nearest double, which may be infinite. */
double exs_sum_value(const ExsSum *sum);
double exs_sum_divided(const ExsSum *sum, uint64_t divisor);

#endif
