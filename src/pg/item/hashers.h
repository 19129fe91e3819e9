/* The functions behind item.h, one for each way of hashing. */
#ifndef EXS_PG_ITEM_HASHERS_H
#define EXS_PG_ITEM_HASHERS_H

#include "pg/item/shortcut.h"

/* scalar.c */
ExsHashValue exs_hash_raw, exs_hash_tagged, exs_hash_timetz, exs_hash_interval, exs_hash_inet,
    exs_hash_by_type;

/* number.c */
ExsHashValue exs_hash_number;
uint64 exs_hash_numeric(Datum value, const ExsHashing *hashing);

/* string.c */
ExsHashValue exs_hash_string, exs_hash_enum;
uint64 exs_hash_as_utf8(const char *text, size_t size, const ExsHashing *hashing);
bool exs_text_is_utf8(void);

/* composite.c, record.c and json.c */
ExsHashValue exs_hash_array, exs_hash_range, exs_hash_multirange, exs_hash_record, exs_hash_jsonb;

/* item.c: any value, through its type's function. That is never given one that needs a copy. */
ExsHashValue exs_hash_value;

/* Inverted, because a bytea in the same place can spell any term. */
EXS_INLINE uint64 exs_hash_null(const ExsHash *hash)
{
    return ~exs_hash_small_term(hash, EXS_KIND_NULL, 0, 0);
}

/* The kind of a part. A NULL doesn't show its own: ROW(1, NULL) is one item under any type. */
EXS_INLINE ExsKind exs_part_kind(const ExsItemType *type, bool is_null)
{
    return is_null ? EXS_KIND_NULL : type->kind;
}

/* Of the part that was hashed last. After a NULL it means nothing, and the item has no outline. */
EXS_INLINE unsigned exs_part_outline(const ExsItemType *type, const ExsHashing *hashing)
{
    return exs_kind_has_parts(type->kind) ? hashing->outline : exs_outline_of(type->kind);
}

EXS_INLINE uint64 exs_hash_part(ExsItemType *type, Datum value, bool is_null, ExsHashing *hashing)
{
    const ExsHash *hash = hashing->hash;
    uint64 result;

    hashing->part_kinds |= UINT64CONST(1) << exs_part_kind(type, is_null);
    if (is_null)
        return exs_hash_null(hash);
    if (hash->function == EXS_XXH3 && exs_try_shortcut(type, value, hash->seed, &result))
        return result;
    return exs_hash_value(type, value, hashing);
}

#endif
