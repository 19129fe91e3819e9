#include "sketch/quantile/histogram_edges.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Eighteen digits hold any double's, and the difference of two such numbers fits 63 bits. */
#define LEAST_OF_18_DIGITS INT64_C(100000000000000000)

/* Enough for every fraction of a number of bins that has a last digit at all. */
#define FRACTION_DIGITS 24

/* Whole numbers up to the first are doubles, and so are the powers of ten up to the second. */
#define MAX_WHOLE 0x1p53
#define MAX_EXACT_POWER 22

typedef struct Decimal {
    int64_t digits;
    int exponent;
} Decimal;

static double power_of_ten(int exponent)
{
    double power = 1;

    while (exponent-- > 0)
        power *= 10;
    return power;
}

/* The text has the locale's decimal point, which is skipped. */
static Decimal parse_scientific(const char *text, int precision)
{
    const char *mark = strchr(text, 'e');
    Decimal decimal = {0, (int)strtol(mark + 1, NULL, 10) - precision};

    for (const char *at = text; at < mark; at++)
        if (*at >= '0' && *at <= '9')
            decimal.digits = decimal.digits * 10 + (text[0] == '-' ? '0' - *at : *at - '0');
    for (; decimal.digits != 0 && decimal.digits % 10 == 0; decimal.exponent++)
        decimal.digits /= 10;
    return decimal;
}

static Decimal shortest_decimal(double value)
{
    char text[48];
    int precision = fabs(value) < DBL_MIN ? -1 : DBL_DIG - 2;

    if (fabs(value) <= MAX_WHOLE && value == floor(value))
        return (Decimal){(int64_t)value, 0};
    do
        (void)snprintf(text, sizeof text, "%.*e", ++precision, value);
    while (precision <= DBL_DIG && strtod(text, NULL) != value);
    return parse_scientific(text, precision);
}

/* Gives both one exponent. Digits that lie 18 places below the other's first are dropped. */
static void align(Decimal *coarse, Decimal *fine)
{
    for (; coarse->exponent > fine->exponent && llabs(coarse->digits) < LEAST_OF_18_DIGITS;
         coarse->exponent--)
        coarse->digits *= 10;
    for (; fine->exponent < coarse->exponent; fine->exponent++)
        fine->digits /= 10;
}

/* The double nearest (digits + part / parts) * 10^exponent, for 0 <= part < parts. */
static double nearest_double(Decimal whole, int64_t part, int64_t parts)
{
    bool is_negative = whole.digits < 0;
    char text[64];

    /* One division of two exact numbers rounds once. */
    if (whole.exponent <= 0 && whole.exponent >= -MAX_EXACT_POWER) {
        double divisor = (double)parts * power_of_ten(-whole.exponent);

        if (divisor < MAX_WHOLE && (fabs((double)whole.digits) + 1) * (double)parts < MAX_WHOLE)
            return (double)(whole.digits * parts + part) / divisor;
    }
    if (is_negative && part > 0) {
        whole.digits++;
        part = parts - part;
    }

    size_t length =
        (size_t)snprintf(text, sizeof text, "%s%lld", is_negative ? "-" : "", llabs(whole.digits));

    for (int i = 0; i < FRACTION_DIGITS; i++, part = part * 10 % parts)
        text[length++] = (char)('0' + part * 10 / parts);
    (void)snprintf(text + length, sizeof text - length, "e%d", whole.exponent - FRACTION_DIGITS);
    return strtod(text, NULL);
}

void exs_histogram_edges(ExsBounds range, int32_t bins, double *edges)
{
    Decimal low = shortest_decimal(range.lower);
    Decimal high = shortest_decimal(range.upper);

    if (low.exponent > high.exponent)
        align(&low, &high);
    else
        align(&high, &low);

    int64_t width = (high.digits - low.digits) / bins;
    int64_t rest = (high.digits - low.digits) % bins;

    edges[0] = range.lower + 0.0;
    for (int32_t i = 1; i < bins; i++) {
        Decimal whole = {low.digits + width * i + rest * i / bins, low.exponent};
        double edge = nearest_double(whole, rest * i % bins, bins);

        edges[i] = fmin(fmax(edge, range.lower), range.upper) + 0.0;
    }
    edges[bins] = range.upper + 0.0;
}
