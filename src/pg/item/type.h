/* What hashing knows of a type, and of an item on its way. */
#ifndef EXS_PG_ITEM_TYPE_H
#define EXS_PG_ITEM_TYPE_H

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

#endif
