/*
 * Hashing a value of any type, so that equal values are one item in every database. The bytes
 * that are hashed are part of the stored format; docs/formats/items.md lists them.
 */
#ifndef EXS_PG_ITEM_ITEM_H
#define EXS_PG_ITEM_ITEM_H

#include "pg/item/type.h"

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
