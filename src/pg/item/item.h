/*
 * Hashing a value of any type, so that equal values are one item in every database. The bytes
 * that are hashed are part of the stored format; docs/formats/items.md lists them.
 */
#ifndef EXS_PG_ITEM_ITEM_H
#define EXS_PG_ITEM_ITEM_H

#include "pg/compat.h"

#include "utils/typcache.h"

#include "pg/item/terms.h"

typedef struct ExsItem {
    uint64 hash;
    ExsKinds kinds;
} ExsItem;

/* One item on its way through the functions for it and for its parts. */
typedef struct ExsHashing {
    const ExsHash *hash;
    uint64 part_kinds;
    uint64 shape; /* of the value with parts that was finished last, which in the end is the item */
    unsigned outline; /* likewise */
} ExsHashing;

typedef struct ExsItemType ExsItemType;
typedef uint64 ExsHashValue(ExsItemType *type, Datum value, ExsHashing *hashing);

/* The types whose usual values are hashed without a call. None of them has parts. */
typedef enum ExsShortcut {
    EXS_NO_SHORTCUT,
    EXS_INT8_SHORTCUT,
    EXS_INT4_SHORTCUT,
    EXS_BYTES_SHORTCUT,
    EXS_UUID_SHORTCUT,
    EXS_INSTANT_SHORTCUT, /* the timestamps and time */
    EXS_DATE_SHORTCUT,
    EXS_INET_SHORTCUT,
    EXS_NUMERIC_SHORTCUT,
} ExsShortcut;

/* All that hashing needs to know of a type, so that a row takes no catalog look-up. */
struct ExsItemType {
    ExsShortcut shortcut;
    ExsKind kind;
    ExsHashValue *hash_value;
    Oid declared; /* may be a domain */
    Oid base;
    Oid collation;
    bool is_strict; /* suspect items are errors, whatever the setting */
    bool is_suspect;
    const struct ExsFamily *sketch; /* if the type is one of ours */
    TypeCacheEntry *entry;          /* of the base type */
    MemoryContext context;
    void *cache; /* what hash_value keeps between values, in `context` */
};

/* Fails for a type that can't be hashed faithfully. */
void exs_item_type_init(ExsItemType *type, Oid declared, Oid collation, MemoryContext context,
                        bool is_strict);

/* It leaves nothing allocated for the value, so it can be called in a loop. */
uint64 exs_hash_whole(ExsItemType *type, Datum value, ExsHashing *hashing);

/* Inline, because an item that is returned through memory stalls the caller's wider read of it. */
EXS_INLINE ExsItem exs_hash_item(ExsItemType *type, Datum value, const ExsHash *hash)
{
    ExsHashing hashing = {.hash = hash};
    uint64 result = exs_hash_whole(type, value, &hashing);

    return (ExsItem){
        result, exs_kinds_of_item(type->kind, hashing.part_kinds, hashing.shape, hashing.outline)};
}

/* Called once, at load time. */
void exs_watch_enum_labels(void);

#endif
