/*
 * A numeric as the float8 that the cast gives. The cast prints the number and parses the text,
 * which takes ten times as long as reading its digits.
 */
#ifndef EXS_PG_FUNCTIONS_QUANTILE_NUMERIC_H
#define EXS_PG_FUNCTIONS_QUANTILE_NUMERIC_H

#include "pg/datum.h"

#include <math.h>

#include "pg/item/shortcut.h"

/* Any numeric. Fails as the cast does. */
double exs_numeric_value(Datum numeric);

/* The digits as one integer, and how many of them are past the point. False for a long number. */
EXS_INLINE bool exs_read_short_numeric(Datum numeric, uint64 *mantissa, int *places, bool *negative)
{
    const struct varlena *value = (const struct varlena *)DatumGetPointer(numeric);

    if (EXS_UNLIKELY(VARATT_IS_EXTERNAL(value) || VARATT_IS_COMPRESSED(value)))
        return false;

    const uint8 *at = (const uint8 *)VARDATA_ANY(value);
    uint16 header = exs_load_native16(at);
    int count = (int)VARSIZE_ANY_EXHDR(value) / 2 - 1;

    if (EXS_UNLIKELY((header & EXS_NUMERIC_FORM) != EXS_NUMERIC_SHORT_FORM || count > 5))
        return false;
    *mantissa = 0;
    for (int i = 1; i <= count; i++) {
        /* Five digits fit if the first is under 1844. */
        if (EXS_UNLIKELY(*mantissa >= UINT64_MAX / EXS_NUMERIC_BASE))
            return false;
        *mantissa = *mantissa * EXS_NUMERIC_BASE + exs_load_native16(at + 2 * (size_t)i);
    }
    *places =
        count - 1 - (header & EXS_NUMERIC_SHORT_WEIGHT) + (header & EXS_NUMERIC_SHORT_WEIGHT_SIGN);
    *negative = header & EXS_NUMERIC_SHORT_NEGATIVE;
    return true;
}

/* NaN for one that takes more than one rounding of exact operands. */
EXS_INLINE double exs_short_numeric_value(Datum numeric)
{
    static const double powers[] = {1, 1e4, 1e8, 1e12, 1e16, 1e20};
    uint64 mantissa;
    int places;
    bool negative;

    if (EXS_UNLIKELY(!exs_read_short_numeric(numeric, &mantissa, &places, &negative) ||
                     mantissa >> 53 != 0 || abs(places) >= (int)EXS_COUNT_OF(powers)))
        return NAN;

    double whole = (double)((int64)mantissa * (1 - 2 * negative));

    return places >= 0 ? whole / powers[places] : whole * powers[-places];
}

#endif
