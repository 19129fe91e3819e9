/* The functions behind item.h, one for each way of hashing. */
#ifndef EXS_PG_ITEM_HASHERS_H
#define EXS_PG_ITEM_HASHERS_H

#include "pg/item/item.h"

/* Leads the bytes that are ours to define. No UTF-8 text and no Erlang term starts with it. */
#define EXS_OWN_TERM 0x84

/* item_scalar.c */
ExsHashValue exs_hash_raw, exs_hash_tagged, exs_hash_timetz, exs_hash_interval, exs_hash_inet,
    exs_hash_by_type;
uint64 exs_hash_term(const ExsHashing *hashing, ExsKind tag, const void *bytes, size_t size);
uint64 exs_hash_pair(const ExsHashing *hashing, ExsKind tag, uint64 first, uint64 second);

/* item_number.c */
ExsHashValue exs_hash_number;
uint64 exs_hash_numeric(Datum value, const ExsHashing *hashing);

/* item_string.c */
ExsHashValue exs_hash_string, exs_hash_enum;
uint64 exs_hash_as_utf8(const char *text, size_t size, const ExsHashing *hashing);
bool exs_text_is_utf8(void);

/* item_composite.c */
ExsHashValue exs_hash_array, exs_hash_record, exs_hash_range, exs_hash_multirange, exs_hash_jsonb;

#endif
