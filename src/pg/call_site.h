/* What a function remembers from one call to the next. */
#ifndef EXS_PG_CALL_SITE_H
#define EXS_PG_CALL_SITE_H

#include "pg/compat.h"

#include "access/tupdesc.h"
#include "datatype/timestamp.h"

#include "pg/item/type.h"

/* Lives in fn_extra. */
typedef struct ExsCallSite {
    ExsItemType item_type;
    bool knows_item_type;
    MemoryContext moving_arena;   /* in a moving aggregate: where its next builder goes */
    struct ExsWindowTapes *tapes; /* in a moving aggregate: its frame */
    size_t most_held;             /* in a merge: 0, or the bytes that a group may hold unopened */
    unsigned warned;              /* a bit for each ExsSuspicion */
    TimestampTz warned_in;
    TupleDesc result;
    struct ExsReaderCache *cache;
    void *own; /* for the function itself, in fn_mcxt */
} ExsCallSite;

static inline ExsCallSite *exs_call_site(FunctionCallInfo fcinfo)
{
    FmgrInfo *flinfo = fcinfo->flinfo;

    if (EXS_UNLIKELY(!flinfo->fn_extra))
        flinfo->fn_extra = MemoryContextAllocZero(flinfo->fn_mcxt, sizeof(ExsCallSite));
    return flinfo->fn_extra;
}

#endif
