/* Equality, order and hash values. Indexes keep what these give, so none may ever change. */
#include "pg/call.h"

#include "common/hashfn.h"
#include "utils/memutils.h"

#include "sketch/stored.h"

/* An index or a sort calls these many times in one memory context, so each cleans up. */
static MemoryContext enter_scratch(void)
{
    return MemoryContextSwitchTo(
        AllocSetContextCreate(CurrentMemoryContext, "exsketch comparison", ALLOCSET_DEFAULT_SIZES));
}

static void leave_scratch(MemoryContext caller)
{
    MemoryContextDelete(MemoryContextSwitchTo(caller));
}

/* By encoding, then size, then bytes. */
static int compare_content(ExsContent a, ExsContent b)
{
    size_t size = exs_remaining(&a.bytes);

    if (a.encoding != b.encoding)
        return a.encoding < b.encoding ? -1 : 1;
    if (size != exs_remaining(&b.bytes))
        return size < exs_remaining(&b.bytes) ? -1 : 1;

    int order = memcmp(a.bytes.at, b.bytes.at, size);

    return (order > 0) - (order < 0);
}

static int compare(FunctionCallInfo fcinfo)
{
    MemoryContext caller = enter_scratch();
    ExsBytes a = exs_datum_bytes(PG_GETARG_DATUM(0));
    ExsBytes b = exs_datum_bytes(PG_GETARG_DATUM(1));
    int order = 0;

    if (a.size != b.size || memcmp(a.at, b.at, a.size) != 0)
        order = compare_content(exs_stored_content(a.at, a.size), exs_stored_content(b.at, b.size));
    leave_scratch(caller);
    return order;
}

EXS_SQL_FUNCTION(exsketch_cmp)
{
    PG_RETURN_INT32(compare(fcinfo));
}

EXS_SQL_FUNCTION(exsketch_eq)
{
    PG_RETURN_BOOL(compare(fcinfo) == 0);
}

EXS_SQL_FUNCTION(exsketch_ne)
{
    PG_RETURN_BOOL(compare(fcinfo) != 0);
}

EXS_SQL_FUNCTION(exsketch_lt)
{
    PG_RETURN_BOOL(compare(fcinfo) < 0);
}

EXS_SQL_FUNCTION(exsketch_le)
{
    PG_RETURN_BOOL(compare(fcinfo) <= 0);
}

EXS_SQL_FUNCTION(exsketch_gt)
{
    PG_RETURN_BOOL(compare(fcinfo) > 0);
}

EXS_SQL_FUNCTION(exsketch_ge)
{
    PG_RETURN_BOOL(compare(fcinfo) >= 0);
}

static uint64 hash_content(FunctionCallInfo fcinfo, uint64 seed)
{
    MemoryContext caller = enter_scratch();
    ExsBytes value = exs_datum_bytes(PG_GETARG_DATUM(0));
    ExsReader content = exs_stored_content(value.at, value.size).bytes;
    uint64 hash = hash_bytes_extended(content.at, (int)exs_remaining(&content), seed);

    leave_scratch(caller);
    return hash;
}

EXS_SQL_FUNCTION(exsketch_hash_value)
{
    PG_RETURN_UINT32((uint32)hash_content(fcinfo, 0));
}

EXS_SQL_FUNCTION(exsketch_hash_value_extended)
{
    PG_RETURN_UINT64(hash_content(fcinfo, (uint64)PG_GETARG_INT64(1)));
}
