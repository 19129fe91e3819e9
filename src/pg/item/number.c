/* Hashing numbers by their value, whatever their type. */
#include "pg/datum.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "common/shortest_dec.h"

#include "pg/item/hashers.h"

/*
 * The rest of numeric's on-disk form. The server has no interface to its digits that doesn't
 * allocate.
 */
#define LONG_NEGATIVE 0x4000
#define SPECIAL 0xC000
#define SPECIAL_KIND 0xF000
#define POSITIVE_INFINITY 0xD000
#define NEGATIVE_INFINITY 0xF000

/* A double's shortest form has at most 17 decimal digits, which span at most five of numeric's. */
#define MAX_DOUBLE_DIGITS 5

/* digit[0] * 10000^weight + digit[1] * 10000^(weight - 1) + ..., without zeros at either end. */
typedef struct Digits {
    const uint8 *at; /* unaligned */
    int count;
    int weight;
    bool negative;
} Digits;

/* mantissa * 10^exponent, where the mantissa doesn't end in 0. */
typedef struct Decimal {
    uint64 mantissa;
    int exponent;
} Decimal;

static uint16 digit_at(const Digits *digits, int index)
{
    return exs_load_native16(digits->at + 2 * (size_t)index);
}

static Digits digits_of(ExsBytes bytes)
{
    uint16 header = exs_load_native16(bytes.at);
    Digits digits = {bytes.at + 2, (int)(bytes.size / 2) - 1, 0, false};

    if ((header & EXS_NUMERIC_FORM) == EXS_NUMERIC_SHORT_FORM) {
        digits.negative = header & EXS_NUMERIC_SHORT_NEGATIVE;
        digits.weight =
            (header & EXS_NUMERIC_SHORT_WEIGHT) - (header & EXS_NUMERIC_SHORT_WEIGHT_SIGN);
    } else {
        digits = (Digits){bytes.at + 4, digits.count - 1, (int16)exs_load_native16(bytes.at + 2),
                          (header & EXS_NUMERIC_FORM) == LONG_NEGATIVE};
    }
    return digits;
}

static Decimal without_trailing_zeros(Decimal decimal)
{
    for (; decimal.mantissa != 0 && decimal.mantissa % 10 == 0; decimal.exponent++)
        decimal.mantissa /= 10;
    return decimal;
}

/* False if the mantissa needs more than 64 bits. */
static bool to_decimal(const Digits *digits, Decimal *decimal)
{
    Decimal last = without_trailing_zeros((Decimal){digit_at(digits, digits->count - 1), 0});
    uint64 mantissa = 0;
    uint64 scale = EXS_NUMERIC_BASE;

    for (int i = 0; i < last.exponent; i++)
        scale /= 10;
    for (int i = 0; i < digits->count; i++) {
        bool is_last = i == digits->count - 1;

        if (__builtin_mul_overflow(mantissa, is_last ? scale : EXS_NUMERIC_BASE, &mantissa) ||
            __builtin_add_overflow(mantissa, is_last ? last.mantissa : digit_at(digits, i),
                                   &mantissa))
            return false;
    }
    *decimal = (Decimal){mantissa, 4 * (digits->weight - digits->count + 1) + last.exponent};
    return true;
}

static bool to_bigint(Decimal decimal, bool negative, int64 *result)
{
    for (; decimal.exponent > 0; decimal.exponent--)
        if (__builtin_mul_overflow(decimal.mantissa, 10, &decimal.mantissa))
            return false;
    *result = (int64)(negative ? 0 - decimal.mantissa : decimal.mantissa);
    return decimal.exponent == 0 && decimal.mantissa <= (uint64)PG_INT64_MAX + negative;
}

static Decimal shortest_form(double value)
{
    char text[DOUBLE_SHORTEST_DECIMAL_LEN];
    const char *at = text;
    Decimal decimal = {0, 0};
    bool past_point = false;

    double_to_shortest_decimal_buf(value, text);
    for (; *at != '\0' && *at != 'e'; at++) {
        if (*at == '.') {
            past_point = true;
        } else {
            decimal.mantissa = decimal.mantissa * 10 + (uint64)(*at - '0');
            decimal.exponent -= past_point;
        }
    }
    if (*at == 'e')
        decimal.exponent += (int)strtol(at + 1, NULL, 10);
    return without_trailing_zeros(decimal);
}

static double nearest_double(uint64 mantissa, int exponent)
{
    char text[32];

    snprintf(text, sizeof text, UINT64_FORMAT "e%d", mantissa, exponent);
    return strtod(text, NULL);
}

/*
 * The server's printer passes over a decimal that lies halfway between two doubles, as 1e23 does,
 * for a longer one. No fraction is both that short and halfway.
 */
static bool is_shortest_form(Decimal decimal, double value)
{
    Decimal printed = shortest_form(value);

    if (decimal.exponent >= 0 &&
        (nearest_double(decimal.mantissa / 10, decimal.exponent + 1) == value ||
         nearest_double(decimal.mantissa / 10 + 1, decimal.exponent + 1) == value))
        return false;
    return printed.exponent < decimal.exponent ||
           (printed.exponent == decimal.exponent && printed.mantissa == decimal.mantissa);
}

/* Whether the decimal is the shortest form of a double. */
static bool to_double(Decimal decimal, double *result)
{
    bool survives = decimal.mantissa < EXS_SURVIVING_MANTISSA;

    /* Both operands are exact, so the one rounding is the right one. */
    if (survives && decimal.exponent < 0 && decimal.exponent >= -22) {
        double power = 1;

        for (int i = 0; i > decimal.exponent; i--)
            power *= 10;
        *result = (double)decimal.mantissa / power;
        return true;
    }
    *result = nearest_double(decimal.mantissa, decimal.exponent);
    if (*result == 0 || isinf(*result))
        return false;
    return (survives && isnormal(*result)) || is_shortest_form(decimal, *result);
}

static uint64 hash_digits(const Digits *digits, const ExsHashing *hashing)
{
    size_t size = 5 + 2 * (size_t)digits->count;
    uint8 on_stack[64];
    uint8 *term = size <= sizeof on_stack ? on_stack : palloc(size);

    term[0] = EXS_OWN_TERM;
    term[1] = EXS_KIND_NUMBER;
    term[2] = digits->negative;
    exs_store(term + 3, 2, (uint16)digits->weight);
    for (int i = 0; i < digits->count; i++)
        exs_store(term + 5 + 2 * (size_t)i, 2, digit_at(digits, i));

    uint64 hash = exs_hash_bytes(hashing->hash, term, size);

    if (term != on_stack)
        pfree(term);
    return hash;
}

uint64 exs_hash_numeric(Datum value, const ExsHashing *hashing)
{
    ExsBytes bytes = exs_datum_bytes(value);
    uint16 header = exs_load_native16(bytes.at);
    uint64 hash;

    if (exs_try_small_numeric(hashing->hash, bytes.at, bytes.size, &hash))
        return hash;
    if ((header & EXS_NUMERIC_FORM) == SPECIAL) {
        header &= SPECIAL_KIND;
        return exs_hash_float(hashing->hash, header == POSITIVE_INFINITY   ? INFINITY
                                             : header == NEGATIVE_INFINITY ? -INFINITY
                                                                           : NAN);
    }

    Digits digits = digits_of(bytes);
    Decimal decimal;
    int64 whole;
    double real;

    if (digits.count == 0)
        return exs_hash_integer(hashing->hash, 0);
    if (digits.count > MAX_DOUBLE_DIGITS || !to_decimal(&digits, &decimal))
        return hash_digits(&digits, hashing);
    if (to_bigint(decimal, digits.negative, &whole))
        return exs_hash_integer(hashing->hash, whole);

    /* The float -2^63 is the least bigint, and the numeric of that value has been taken above. */
    if (to_double(decimal, &real) && !(digits.negative && real == 0x1p63))
        return exs_hash_float(hashing->hash, digits.negative ? -real : real);
    return hash_digits(&digits, hashing);
}

uint64 exs_hash_number(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    switch (type->base) {
    case INT2OID:
        return exs_hash_integer(hashing->hash, DatumGetInt16(value));
    case INT4OID:
        return exs_hash_integer(hashing->hash, DatumGetInt32(value));
    case INT8OID:
        return exs_hash_integer(hashing->hash, DatumGetInt64(value));
    case OIDOID:
        return exs_hash_integer(hashing->hash, DatumGetObjectId(value));
    case FLOAT4OID:
        return exs_hash_float(hashing->hash, DatumGetFloat4(value));
    case FLOAT8OID:
        return exs_hash_float(hashing->hash, DatumGetFloat8(value));
    default:
        return exs_hash_numeric(value, hashing);
    }
}
