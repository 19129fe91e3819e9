/* Equality and hash values. */
#include "pg/call.h"

#include "common/hashfn.h"

#include "sketch/stored.h"

/* An index calls its operators many times in one memory context, so copies are freed. */
static bool are_equal(FunctionCallInfo fcinfo)
{
    bytea *a = PG_GETARG_BYTEA_PP(0);
    bytea *b = PG_GETARG_BYTEA_PP(1);
    ExsContent left = exs_stored_content((const uint8_t *)VARDATA_ANY(a), VARSIZE_ANY_EXHDR(a));
    ExsContent right = exs_stored_content((const uint8_t *)VARDATA_ANY(b), VARSIZE_ANY_EXHDR(b));
    bool equal = left.encoding == right.encoding &&
                 exs_remaining(&left.bytes) == exs_remaining(&right.bytes) &&
                 memcmp(left.bytes.at, right.bytes.at, exs_remaining(&left.bytes)) == 0;

    PG_FREE_IF_COPY(a, 0);
    PG_FREE_IF_COPY(b, 1);
    return equal;
}

EXS_SQL_FUNCTION(exsketch_eq)
{
    PG_RETURN_BOOL(are_equal(fcinfo));
}

EXS_SQL_FUNCTION(exsketch_ne)
{
    PG_RETURN_BOOL(!are_equal(fcinfo));
}

static uint64 hash_content(FunctionCallInfo fcinfo, uint64 seed)
{
    bytea *value = PG_GETARG_BYTEA_PP(0);
    ExsReader content =
        exs_stored_content((const uint8_t *)VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)).bytes;
    uint64 hash = hash_bytes_extended(content.at, (int)exs_remaining(&content), seed);

    PG_FREE_IF_COPY(value, 0);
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
