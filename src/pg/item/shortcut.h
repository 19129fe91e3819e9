/* The item hash with XXH3 and without a call, for the values that most rows hold. */
#ifndef EXS_PG_ITEM_SHORTCUT_H
#define EXS_PG_ITEM_SHORTCUT_H

#include "pg/item/type.h"

#include <sys/socket.h>

#include "utils/inet.h"
#include "utils/uuid.h"

/* The short on-disk form of numeric, which pg_upgrade keeps from changing. */
#define EXS_NUMERIC_FORM 0xC000
#define EXS_NUMERIC_SHORT_FORM 0x8000
#define EXS_NUMERIC_SHORT_NEGATIVE 0x2000
#define EXS_NUMERIC_SHORT_WEIGHT_SIGN 0x0040
#define EXS_NUMERIC_SHORT_WEIGHT 0x003F
#define EXS_NUMERIC_BASE 10000

/* Fifteen digits always survive a normal double, and no shorter form can give the same one. */
#define EXS_SURVIVING_MANTISSA UINT64CONST(1000000000000000)

EXS_INLINE uint16 exs_load_native16(const uint8 *at)
{
    uint16 value;

    memcpy(&value, at, sizeof value);
    return value;
}

/* The size of a value that has a one-byte header, as in a table's row. Huge for any other. */
EXS_INLINE size_t exs_short_size(const uint8 *value)
{
    /* The header of a TOAST pointer gives a size of -1. */
    return VARATT_IS_1B(value) ? (size_t)VARSIZE_1B(value) - VARHDRSZ_SHORT : SIZE_MAX;
}

/* Whole numbers below 10^16, and fractions of up to 15 digits. */
EXS_INLINE bool exs_try_small_numeric(const ExsHash *hash, const uint8 *bytes, size_t size,
                                      uint64 *result)
{
    static const double powers[] = {1, 1e4, 1e8, 1e12, 1e16};
    const int most = 4;

    if (size > 2 + 2 * (size_t)most)
        return false;

    unsigned header = exs_load_native16(bytes);
    int count = (int)(size / 2) - 1;
    int whole_digits = 1 + (int)(header & EXS_NUMERIC_SHORT_WEIGHT) -
                       (int)(header & EXS_NUMERIC_SHORT_WEIGHT_SIGN);
    int64 mantissa = 0;

    if ((header & EXS_NUMERIC_FORM) != EXS_NUMERIC_SHORT_FORM || whole_digits > most ||
        count - whole_digits > most)
        return false;
    for (size_t at = 2; at < size; at += 2)
        mantissa = mantissa * EXS_NUMERIC_BASE + exs_load_native16(bytes + at);
    if (count > whole_digits && (uint64)mantissa >= EXS_SURVIVING_MANTISSA)
        return false;
    if (header & EXS_NUMERIC_SHORT_NEGATIVE)
        mantissa = -mantissa;
    if (count > whole_digits) {
        /* Both operands are exact, so the one rounding is the right one. */
        double real = (double)mantissa / powers[count - whole_digits];

        *result = exs_hash_ten(hash, EXS_TERM_VERSION | EXS_TERM_FLOAT << 8,
                               __builtin_bswap64(exs_double_bits(real)));
        return true;
    }
    for (; count < whole_digits; count++)
        mantissa *= EXS_NUMERIC_BASE;
    *result = exs_hash_integer(hash, mantissa);
    return true;
}

EXS_INLINE uint64 exs_hash_date(const ExsHash *hash, int32 days)
{
    return exs_hash_small_term(hash, EXS_KIND_DATE, (uint32)days, 4);
}

EXS_INLINE uint64 exs_hash_ipv4(const ExsHash *hash, const inet_struct *address)
{
    return exs_hash_small_term(hash, EXS_KIND_INET,
                               4 | (uint64)address->bits << 8 | exs_load(address->ipaddr, 4) << 16,
                               6);
}

EXS_INLINE bool exs_try_rarer_shortcut(const ExsItemType *type, Datum value, const ExsHash *hash,
                                       uint64 *result)
{
    const uint8 *bytes = (const uint8 *)DatumGetPointer(value);

    if (type->shortcut == EXS_UUID_SHORTCUT) {
        *result = exs_hash_short(hash, bytes, UUID_LEN);
    } else if (type->shortcut == EXS_INSTANT_SHORTCUT) {
        *result = exs_hash_ten(hash, exs_term_head(type->kind), (uint64)DatumGetInt64(value));
    } else if (type->shortcut == EXS_NUMERIC_SHORTCUT) {
        return exs_try_small_numeric(hash, bytes + VARHDRSZ_SHORT, exs_short_size(bytes), result);
    } else if (type->shortcut == EXS_INET_SHORTCUT) {
        if (exs_short_size(bytes) != offsetof(inet_struct, ipaddr) + 4)
            return false;
        *result = exs_hash_ipv4(hash, (const inet_struct *)(bytes + VARHDRSZ_SHORT));
    } else if (type->shortcut == EXS_DATE_SHORTCUT) {
        *result = exs_hash_date(hash, DatumGetInt32(value));
    } else {
        return false;
    }
    return true;
}

/* False if the value needs exs_hash_item(). Else its kinds are exs_kinds_of(type->kind). */
EXS_INLINE bool exs_try_shortcut(const ExsItemType *type, Datum value, uint64 seed, uint64 *result)
{
    const ExsHash hash = {seed, EXS_XXH3};

    if (type->shortcut == EXS_BYTES_SHORTCUT) {
        const uint8 *bytes = (const uint8 *)DatumGetPointer(value);
        size_t size = exs_short_size(bytes);

        if (size > EXS_SHORT_HASH_INPUT)
            return false;
        *result = exs_hash_short(&hash, bytes + VARHDRSZ_SHORT, size);
        return true;
    }
    if (type->shortcut != EXS_INT8_SHORTCUT && type->shortcut != EXS_INT4_SHORTCUT)
        return exs_try_rarer_shortcut(type, value, &hash, result);
    *result = exs_hash_integer(&hash, type->shortcut == EXS_INT4_SHORTCUT ? DatumGetInt32(value)
                                                                          : DatumGetInt64(value));
    return true;
}

#endif
