#include "pg/cache.h"

#include "utils/memutils.h"

typedef struct ExsReaderCache {
    ExsCachedSketch cached;
    struct varlena *key; /* the datum as it was passed, or NULL */
} ExsReaderCache;

/*
 * A value is recognised by its bytes, never by its address, which the next row may reuse. The
 * bytes of an out-of-line value are its TOAST pointer, so it is not fetched again. Pointers into
 * memory say nothing lasting and are followed first.
 */
ExsCachedSketch *exs_cached_value(FunctionCallInfo fcinfo, int argument)
{
    ExsCallSite *site = exs_call_site(fcinfo);

    if (!site->cache)
        site->cache = MemoryContextAllocZero(fcinfo->flinfo->fn_mcxt, 2 * sizeof(ExsReaderCache));

    ExsReaderCache *cache = &site->cache[argument];
    ExsCachedSketch *cached = &cache->cached;
    struct varlena *value = (struct varlena *)PG_GETARG_POINTER(argument);

    if (VARATT_IS_EXTERNAL(value) && !VARATT_IS_EXTERNAL_ONDISK(value))
        value = pg_detoast_datum_packed(value);

    size_t size = VARSIZE_ANY(value);

    if (cache->key && VARSIZE_ANY(cache->key) == size && memcmp(cache->key, value, size) == 0) {
        cached->hits++;
        return cached;
    }

    /* The key is set last, so an error leaves nothing half made to be found. */
    cache->key = NULL;
    if (cached->context)
        MemoryContextReset(cached->context);
    else
        cached->context = AllocSetContextCreate(fcinfo->flinfo->fn_mcxt, "exsketch reader",
                                                ALLOCSET_DEFAULT_SIZES);

    MemoryContext caller = MemoryContextSwitchTo(cached->context);
    struct varlena *key = memcpy(palloc(size), value, size);

    MemoryContextSwitchTo(caller);
    *cached = (ExsCachedSketch){.context = cached->context};
    cache->key = key;
    return cached;
}

ExsCachedSketch *exs_cached_sketch(FunctionCallInfo fcinfo, int argument)
{
    ExsCachedSketch *cached = exs_cached_value(fcinfo, argument);

    if (!cached->sketch.family) {
        MemoryContext caller = MemoryContextSwitchTo(cached->context);

        cached->sketch =
            exs_datum_sketch(PointerGetDatum(exs_call_site(fcinfo)->cache[argument].key));
        MemoryContextSwitchTo(caller);
    }
    return cached;
}
