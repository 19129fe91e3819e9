#include "sketch/quantile/sum.h"

#include <math.h>

#include "base/host.h"
#include "kernel/kernel.h"

#define FRACTION_BITS 52
#define FRACTION ((UINT64_C(1) << FRACTION_BITS) - 1)
#define INFINITE_EXPONENT 0x7FF
#define DIGIT UINT64_C(0xFFFFFFFF)

/* So many significands add up within 64 bits. */
#define STRETCH 2048

/* Half a significand times such a weight leaves room for a stretch of them. */
#define HALF_BITS 27
#define LIGHT_WEIGHT (UINT64_C(1) << 25)

/* A sum keeps so many bits. After a cut, it is known only while half of them are right. */
#define KEPT_BITS 128

/* Leaves every digit but the last from 0 to 2^32 - 1. */
static void carry(ExsAccumulator *total)
{
    for (size_t i = 0; i + 1 < EXS_SUM_DIGITS; i++) {
        int64_t kept = (int64_t)((uint64_t)total->digits[i] & DIGIT);

        total->digits[i + 1] += (total->digits[i] - kept) / (INT64_C(1) << 32);
        total->digits[i] = kept;
    }
    total->uncarried = 0;
}

/* Adds magnitude * 2^position, in units of the least double. */
static void add(ExsAccumulator *total, uint64_t magnitude, unsigned position, bool is_negative)
{
    int64_t *digits = total->digits + position / 32;
    int64_t sign = is_negative ? -1 : 1;
    uint64_t upper = magnitude >> (32 - position % 32);

    digits[0] += sign * (int64_t)((magnitude << position % 32) & DIGIT);
    digits[1] += sign * (int64_t)(upper & DIGIT);
    digits[2] += sign * (int64_t)(upper >> 32);
    if (EXS_UNLIKELY(++total->uncarried == UINT32_C(1) << 30))
        carry(total);
}

/* Finite values of one sign and exponent. */
static void add_stretch(ExsAccumulator *total, const double *values, const uint64_t *weights,
                        size_t count)
{
    uint64_t head = exs_double_bits(values[0]) & ~FRACTION;
    unsigned exponent = (head >> FRACTION_BITS) & INFINITE_EXPONENT;
    unsigned position = exponent > 0 ? exponent - 1 : 0;
    uint64_t to_significand = (exponent > 0 ? FRACTION + 1 : 0) - head;
    bool is_negative = head >> 63;
    uint64_t low = 0;
    uint64_t high = 0;

    if (!weights) {
#pragma GCC unroll 8
        for (size_t i = 0; i < count; i++)
            low += exs_double_bits(values[i]);
        add(total, low + count * to_significand, position, is_negative);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        uint64_t significand = exs_double_bits(values[i]) + to_significand;
        uint64_t lower = significand & ((UINT64_C(1) << HALF_BITS) - 1);
        uint64_t upper = significand >> HALF_BITS;

        if (weights[i] <= LIGHT_WEIGHT) {
            low += lower * weights[i];
            high += upper * weights[i];
            continue;
        }
        for (unsigned shift = 0; shift < 64; shift += 32) {
            uint64_t part = (weights[i] >> shift) & DIGIT;

            add(total, lower * part, position + shift, is_negative);
            add(total, upper * part, position + shift + HALF_BITS, is_negative);
        }
    }
    add(total, low, position, is_negative);
    add(total, high, position + HALF_BITS, is_negative);
}

void exs_accumulate(ExsAccumulator *total, const double *values, const uint64_t *weights,
                    size_t count)
{
    for (size_t start = 0, length; start < count; start += length) {
        uint64_t bits = exs_double_bits(values[start]);
        double last_alike = exs_bits_double(bits >> 63 ? bits & ~FRACTION : bits | FRACTION);

        length = 1;
        if (isinf(values[start]))
            continue;
        length = exs_count_up_to(values + start, EXS_MIN(count - start, STRETCH), last_alike);

        /* Zero is not among the negative subnormals, though it equals their last. */
        while (bits >> 63 && values[start + length - 1] == 0)
            length--;
        add_stretch(total, values + start, weights ? weights + start : NULL, length);
    }
}

void exs_accumulate_sum(ExsAccumulator *total, ExsSum sum)
{
    unsigned position = (unsigned)(sum.exponent - EXS_SUM_MIN_EXPONENT);

    total->is_incomplete |= !sum.is_known;
    if (exs_sum_bit_width(&sum) == KEPT_BITS)
        total->cut_at = EXS_MAX(total->cut_at, position);
    add(total, sum.low, position, sum.is_negative);
    if (sum.high != 0)
        add(total, sum.high, position + 64, sum.is_negative);
}

void exs_accumulate_whole(ExsAccumulator *total, ExsWholeSum sum)
{
    total->is_incomplete |= !sum.is_known;
    for (unsigned at = 0; at < sum.size; at += 8) {
        uint64_t word = 0;

        for (unsigned i = EXS_MIN(at + 8, sum.size); i > at; i--)
            word = word << 8 | sum.bytes[i - 1];
        add(total, word, 8 * (sum.offset + at), sum.is_negative);
    }
}

ExsSumWindow exs_window_around(double value)
{
    int exponent = (int)(exs_double_bits(value) >> FRACTION_BITS & INFINITE_EXPONENT);

    return (ExsSumWindow){.exponent =
                              (uint32_t)EXS_MIN(EXS_MAX(exponent - 32, 1), INFINITE_EXPONENT - 64)};
}

void exs_accumulate_window(ExsAccumulator *total, const ExsSumWindow *window)
{
    uint64_t high = (uint64_t)window->high;

    if (window->low == 0 && high == 0)
        return;
    add(total, window->low, window->exponent - 1, false);
    add(total, window->high < 0 ? -high : high, window->exponent - 1 + 64, window->high < 0);
}

/* Leaves the carried digits of the magnitude, and returns whether the sum was negative. */
static bool take_magnitude(ExsAccumulator *total)
{
    carry(total);
    if (total->digits[EXS_SUM_DIGITS - 1] >= 0)
        return false;
    for (size_t i = 0; i < EXS_SUM_DIGITS; i++)
        total->digits[i] = -total->digits[i];
    carry(total);
    return true;
}

ExsWholeSum exs_accumulated_whole(const ExsAccumulator *total)
{
    ExsAccumulator copy = *total;
    bool is_negative = take_magnitude(&copy);
    size_t first = 0;
    size_t end = EXS_SUM_DIGITS;

    while (end > 0 && copy.digits[end - 1] == 0)
        end--;
    if (end == 0 || total->is_incomplete)
        return (ExsWholeSum){.is_known = !total->is_incomplete};
    while (copy.digits[first] == 0)
        first++;

    size_t from = 4 * first + (size_t)__builtin_ctzll((uint64_t)copy.digits[first]) / 8;
    size_t to = 4 * (end - 1) + (size_t)(exs_bit_width((uint64_t)copy.digits[end - 1]) + 7) / 8;

    /* Only made-up sums add up to more. */
    if (to > EXS_WHOLE_SUM_BYTES)
        return (ExsWholeSum){0};

    uint8_t *bytes = exs_alloc(EXS_SCRATCH, to - from);

    for (size_t at = from; at < to; at++)
        bytes[at - from] = (uint8_t)(copy.digits[at / 4] >> 8 * (at % 4));
    return (ExsWholeSum){bytes, (uint16_t)(to - from), (uint16_t)from, is_negative, true};
}

/* The 64 bits of carried digits from a position up. */
static uint64_t bits_from(const ExsAccumulator *total, unsigned position)
{
    uint64_t digits[3] = {0};

    for (size_t i = 0; i < 3 && position / 32 + i < EXS_SUM_DIGITS; i++)
        digits[i] = (uint64_t)total->digits[position / 32 + i];
    return digits[0] >> position % 32 | (digits[1] | digits[2] << 32) << (32 - position % 32);
}

ExsSum exs_accumulated(const ExsAccumulator *total)
{
    ExsAccumulator copy = *total;
    bool is_negative = take_magnitude(&copy);
    int first = 0;
    int last = EXS_SUM_DIGITS - 1;

    while (last >= 0 && copy.digits[last] == 0)
        last--;
    if (last < 0 || total->is_incomplete)
        return (ExsSum){.is_known = !total->is_incomplete && total->cut_at == 0};
    while (copy.digits[first] == 0)
        first++;

    int top = 32 * last + exs_bit_width((uint64_t)copy.digits[last]);
    int lowest = 32 * first + __builtin_ctzll((uint64_t)copy.digits[first]);

    /* A sum that was cut keeps its full width, which is how a later merge can tell. */
    int bottom = EXS_MAX(total->cut_at > 0 ? 0 : lowest, top - KEPT_BITS);

    if (total->cut_at > 0 && top < (int)total->cut_at + KEPT_BITS / 2)
        return (ExsSum){0};

    /* Only made-up sums add up to more. */
    if (top + EXS_SUM_MIN_EXPONENT > EXS_SUM_MAX_EXPONENT)
        return (ExsSum){0};

    /* The lowest bit stands for any that are cut off, so rounding to a double is still right. */
    return (ExsSum){bits_from(&copy, (unsigned)bottom + 64), bits_from(&copy, (unsigned)bottom) | 1,
                    bottom + EXS_SUM_MIN_EXPONENT, is_negative, true};
}

ExsSum exs_sum_of_whole(ExsWholeSum sum)
{
    ExsAccumulator total = {0};

    exs_accumulate_whole(&total, sum);
    return exs_accumulated(&total);
}

ExsSum exs_sum_negated(ExsSum sum)
{
    sum.is_negative = sum.low != 0 && !sum.is_negative;
    return sum;
}

int exs_sum_bit_width(const ExsSum *sum)
{
    return sum->high != 0 ? 64 + exs_bit_width(sum->high) : exs_bit_width(sum->low);
}

/* The magnitude's first 64 bits, with the lowest set for any that follow. */
static uint64_t leading_bits(const ExsSum *sum, int *exponent)
{
    int extra = exs_bit_width(sum->high);

    *exponent = sum->exponent + extra;
    if (extra == 0)
        return sum->low;
    return sum->high << (64 - extra) | sum->low >> 1 >> (extra - 1) | 1;
}

double exs_sum_value(const ExsSum *sum)
{
    int exponent;
    double leading = (double)leading_bits(sum, &exponent);

    return ldexp(sum->is_negative ? -leading : leading, exponent);
}

double exs_sum_divided(const ExsSum *sum, uint64_t divisor)
{
    int exponent;
    uint64_t leading = leading_bits(sum, &exponent);
    uint64_t tail = leading >> 53 ? leading & 0x7FF : 0;
    double head = (double)(leading - tail);
    double quotient = head / (double)divisor;

    /* The remainder brings in the bits that a double can't hold. */
    quotient += (fma(-quotient, (double)divisor, head) + (double)tail) / (double)divisor;
    return ldexp(sum->is_negative ? -quotient : quotient, exponent) + 0.0;
}
