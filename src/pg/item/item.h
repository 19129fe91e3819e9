/*
 * Hashing a value of any type, so that equal values are one item in every database. The bytes
 * that are hashed are part of the stored format; docs/formats.md lists them.
 */
#ifndef EXS_PG_ITEM_ITEM_H
#define EXS_PG_ITEM_ITEM_H

#include "pg/item/kind.h"

#include "utils/typcache.h"

#include "sketch/hash.h"

typedef struct ExsItem {
    uint64 hash;
    uint64 kinds;
} ExsItem;

/* One item on its way through the functions for it and for its parts. */
typedef struct ExsHashing {
    const ExsHash *hash;
    uint64 part_kinds;
} ExsHashing;

typedef struct ExsItemType ExsItemType;
typedef uint64 ExsHashValue(ExsItemType *type, Datum value, ExsHashing *hashing);

/* The types that are hashed without a call. */
typedef enum ExsShortcut {
    EXS_NO_SHORTCUT,
    EXS_INT8_SHORTCUT,
    EXS_INT4_SHORTCUT,
    EXS_BYTES_SHORTCUT,
} ExsShortcut;

/* All that hashing needs to know of a type, so that a row takes no catalog look-up. */
struct ExsItemType {
    ExsShortcut shortcut;
    ExsKind kind;
    ExsHashValue *hash_value;
    Oid declared; /* may be a domain */
    Oid base;
    Oid collation;
    TypeCacheEntry *entry; /* of the base type */
    MemoryContext context;
    void *cache; /* what hash_value keeps between values, in `context` */
};

/* Fails for a type that can't be hashed faithfully. */
void exs_item_type_init(ExsItemType *type, Oid declared, Oid collation, MemoryContext context);

ExsItem exs_hash_item(ExsItemType *type, Datum value, const ExsHash *hash);

/* The same with XXH3 and without a call, for integers and short strings. False for others. */
EXS_INLINE bool exs_try_shortcut(const ExsItemType *type, Datum value, uint64 seed, uint64 *result)
{
    const ExsHash hash = {seed, EXS_XXH3};

    if (type->shortcut == EXS_BYTES_SHORTCUT) {
        const char *bytes = DatumGetPointer(value);

        size_t size = (size_t)VARSIZE_1B(bytes) - VARHDRSZ_SHORT;

        if (!VARATT_IS_1B(bytes) || VARATT_IS_1B_E(bytes) || size > EXS_SHORT_HASH_INPUT)
            return false;
        *result = exs_hash_short(&hash, VARDATA_1B(bytes), size);
        return true;
    }
    if (type->shortcut == EXS_NO_SHORTCUT)
        return false;
    *result = exs_hash_integer(&hash, type->shortcut == EXS_INT4_SHORTCUT ? DatumGetInt32(value)
                                                                          : DatumGetInt64(value));
    return true;
}

/* Called once, at load time. */
void exs_watch_enum_labels(void);

#endif
