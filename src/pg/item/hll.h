/*
 * Hashing a value as postgresql-hll does: MurmurHash3 of its bytes in memory. So the width of a
 * number matters, and so does the database's encoding.
 */
#ifndef EXS_PG_ITEM_HLL_H
#define EXS_PG_ITEM_HLL_H

#include "pg/call_site.h"

typedef enum ExsHllBytes {
    EXS_HLL_DATUM,   /* the low bytes of a value that is passed by value */
    EXS_HLL_FIXED,   /* the bytes that the datum points to */
    EXS_HLL_VARLENA, /* without the header */
    EXS_HLL_SENT,    /* the binary output */
    EXS_HLL_HASHED,  /* an hll_hashval, which is the hash */
} ExsHllBytes;

typedef struct ExsHllType {
    ExsHllBytes bytes;
    size_t size;
    Oid send;
    ExsKinds kinds;
} ExsHllType;

ExsHllType *exs_learn_hll_type(FunctionCallInfo fcinfo, bool is_array);

/*
 * How to hash the second argument or its elements; kept in the call site's `own`. Fails for a type
 * whose bytes are an accident of how the server keeps it.
 */
EXS_INLINE const ExsHllType *exs_hll_item_type(FunctionCallInfo fcinfo, bool is_array)
{
    const ExsHllType *type = exs_call_site(fcinfo)->own;

    return EXS_UNLIKELY(!type) ? exs_learn_hll_type(fcinfo, is_array) : type;
}

/* Its hash with the bits reversed, as a ull takes it. */
uint64 exs_hash_as_hll(const ExsHllType *type, Datum value, uint64 seed);

#endif
