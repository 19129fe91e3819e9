#include "pg/functions/quantile_numeric.h"

#include "utils/fmgrprotos.h"

/* 5^(4 * places) is within 63 bits. */
#define MAX_PLACES 6

/* mantissa / 10000^places, rounded once, as 64 bits of mantissa / 5^n times 2^-n. Or NaN. */
static double long_quotient(uint64 mantissa, int places)
{
#ifdef HAVE_INT128
    uint64 divisor = 1;

    for (int i = 0; i < places; i++)
        divisor *= 625;

    int shift = 63 + exs_bit_width(divisor) - exs_bit_width(mantissa);
    uint128 dividend = (uint128)mantissa << shift;
    uint64 quotient = (uint64)(dividend / divisor);

    /* The lowest bit stands for the remainder, so that a near tie rounds the right way. */
    quotient |= (uint128)quotient * divisor != dividend;
    return (double)quotient * exs_bits_double((uint64)(1023 - shift - 4 * places) << 52);
#else
    return NAN;
#endif
}

double exs_numeric_value(Datum numeric)
{
    double value = exs_short_numeric_value(numeric);
    uint64 mantissa;
    int places;
    bool negative;

    if (isnan(value) && exs_read_short_numeric(numeric, &mantissa, &places, &negative) &&
        places >= 0 && places <= MAX_PLACES)
        value = (negative ? -1 : 1) * long_quotient(mantissa, places);
    return isnan(value) ? DatumGetFloat8(DirectFunctionCall1(numeric_float8, numeric)) : value;
}
