/* The sketches that a reader has decoded, kept for the rows to come. */
#ifndef EXS_PG_CACHE_H
#define EXS_PG_CACHE_H

#include "pg/call.h"

typedef struct ExsCachedSketch {
    ExsSketch sketch;
    uint64 hits;           /* calls since the one that decoded it */
    void *derived;         /* NULL, or what the reader has worked out from the sketch */
    MemoryContext context; /* for that; it goes with the sketch, and counts toward the limit */
} ExsCachedSketch;

/* Argument 0 or 1, which is not NULL. It lasts until the next call for the same argument. */
ExsCachedSketch *exs_cached_sketch(FunctionCallInfo fcinfo, int argument);

/* The same without fetching or decoding, so `sketch` may be unset: for a reader that needs less. */
ExsCachedSketch *exs_cached_value(FunctionCallInfo fcinfo, int argument);

/* `derived`, which starts as `size` bytes of zeros. */
static inline void *exs_derived(ExsCachedSketch *cached, size_t size)
{
    if (!cached->derived)
        cached->derived = MemoryContextAllocZero(cached->context, size);
    return cached->derived;
}

#endif
