/*
 * An item as text, for the one family that gives its items back.
 *
 * The text casts back to an equal value under any settings. It is kept as UTF-8, and is made only
 * for the items that a topk keeps in the end.
 */
#ifndef EXS_PG_ITEM_TEXT_FORM_H
#define EXS_PG_ITEM_TEXT_FORM_H

#include "pg/item/item.h"
#include "sketch/topk/builder.h"

/*
 * The value as a builder keeps it, borrowing from the value, from `room` or from scratch memory.
 * An item that is pending is to be spelled with the base type's OID.
 */
ExsTopkItem exs_item_to_keep(const ExsItemType *type, Datum value, uint64 hash,
                             uint8 room[EXS_TOPK_INTEGER_ROOM]);

ExsTopkSpeller exs_spell_items;

/* A string in the database's encoding, as an item, with its hash if that is kept. */
ExsTopkEntry exs_entry_of_string(const char *string, size_t size);

/*
 * In the database's encoding. Fails if there is no such text, and for a scalar or a jsonb if the
 * text is not the value that the entry's hash stands for.
 */
text *exs_item_text(const ExsTopkEntry *entry, ExsKinds kinds);

#endif
