/* Hashing a call's argument. */
#ifndef EXS_PG_ITEM_ARGUMENT_H
#define EXS_PG_ITEM_ARGUMENT_H

#include "pg/call_site.h"
#include "pg/item/item.h"
#include "pg/item/shortcut.h"

ExsItemType *exs_learn_item_type(FunctionCallInfo fcinfo, int argument, bool is_array);

/* How to hash an argument. */
EXS_INLINE ExsItemType *exs_item_type(FunctionCallInfo fcinfo, int argument)
{
    ExsCallSite *site = fcinfo->flinfo->fn_extra;

    if (EXS_UNLIKELY(!site || !site->knows_item_type))
        return exs_learn_item_type(fcinfo, argument, false);
    return &site->item_type;
}

/* Hashes a transition's item if it is not NULL and there is a shortcut for it. */
EXS_INLINE bool exs_try_ordinary_item(FunctionCallInfo fcinfo, uint64 seed, ExsItem *item)
{
    const ExsCallSite *site = fcinfo->flinfo->fn_extra;

    if (!site || PG_ARGISNULL(1) ||
        !exs_try_shortcut(&site->item_type, PG_GETARG_DATUM(1), seed, &item->hash))
        return false;
    item->kinds = exs_kinds_of(site->item_type.kind);
    return true;
}

#endif
