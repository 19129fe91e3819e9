/* PostgreSQL's values under the hash of Apache DataSketches: see docs/formats/theta.md. */
#ifndef EXS_PG_ITEM_DATASKETCHES_H
#define EXS_PG_ITEM_DATASKETCHES_H

#include "pg/item/item.h"

#include "catalog/pg_type.h"

EXS_INLINE uint64 exs_datasketches_word(uint64 word, uint64 seed)
{
    word = exs_little_endian(word);
    return exs_murmur3(&word, sizeof word, seed);
}

/* For the types that most rows hold. False for others. */
EXS_INLINE bool exs_try_datasketches_integer(const ExsItemType *type, Datum value, uint64 seed,
                                             uint64 *result)
{
    if (type->base != INT8OID && type->base != INT4OID)
        return false;
    *result = exs_datasketches_word(
        (uint64)(type->base == INT8OID ? DatumGetInt64(value) : DatumGetInt32(value)), seed);
    return true;
}

/* Fails for a type that they don't define. */
void exs_check_datasketches_type(const ExsItemType *type);

/* Likewise. The hash is either of theirs, and the result is 0 for a value that is no item there. */
ExsItem exs_datasketches_item(ExsItemType *type, Datum value, const ExsHash *hash);

#endif
