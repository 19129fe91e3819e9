/*
 * A value is recognised by its bytes, never by its address, which the next row may reuse. The bytes
 * of an out-of-line value are its TOAST pointer, so it is not fetched again.
 *
 * A value met for the first time gets the one spare entry, and a mark. Only one that comes back
 * gets an entry of its own, so a scan of a rollup, where none does, keeps nothing. At work_mem,
 * entries go at random: by age, a cycle of one sketch too many would never hit.
 */
#include "pg/cache.h"

#include "access/xact.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#define BUCKETS 4096

typedef struct Entry {
    ExsCachedSketch cached;
    struct Entry *next;
    const struct varlena *key; /* the datum as it was passed; NULL in an unused spare */
    size_t size;
    size_t charged;
    uint32 hash;
} Entry;

typedef struct Table {
    Entry *chains[BUCKETS];
    uint32 marks[BUCKETS]; /* the hashes of values that were met once */
    size_t memory;
    uint64 evictions;
} Table;

typedef struct ExsReaderCache {
    MemoryContext context;
    TimestampTz transaction;
    Entry *last; /* or NULL */
    Entry spare;
    Table *table; /* NULL until a second value comes */
} ExsReaderCache;

static bool is_entry_for(const Entry *entry, const struct varlena *value, size_t size)
{
    return entry->key && entry->size == size && memcmp(entry->key, value, size) == 0;
}

/* Of all the bytes: the sketches of a running total differ in only a few. */
static uint32 hash_key(const struct varlena *value, size_t size)
{
    return (uint32)exs_hash_bytes(&(const ExsHash){.function = EXS_XXH3}, value, size);
}

static void evict_one(Table *table)
{
    size_t bucket = exs_mix(++table->evictions) % BUCKETS;

    while (!table->chains[bucket])
        bucket = (bucket + 1) % BUCKETS;

    Entry *entry = table->chains[bucket];

    table->chains[bucket] = entry->next;
    table->memory -= entry->charged;
    MemoryContextDelete(entry->cached.context);
}

/* A reader may have added to the last entry since it was handed out. */
static void settle_last(ExsReaderCache *cache)
{
    Entry *last = cache->last;

    cache->last = NULL;
    if (!last || last == &cache->spare)
        return;

    size_t memory = MemoryContextMemAllocated(last->cached.context, false);

    cache->table->memory += memory - last->charged;
    last->charged = memory;
    while (cache->table->memory > (size_t)work_mem * 1024)
        evict_one(cache->table);
}

/* The key is set last, so an error leaves nothing half made to be found. */
static Entry *fill(Entry *entry, MemoryContext context, const struct varlena *value, size_t size,
                   uint32 hash)
{
    *entry = (Entry){.cached.context = context, .size = size, .hash = hash};
    entry->key = memcpy(MemoryContextAlloc(context, size), value, size);
    return entry;
}

static Entry *admit(ExsReaderCache *cache, const struct varlena *value, size_t size, uint32 hash)
{
    MemoryContext context =
        AllocSetContextCreate(cache->context, "exsketch cached sketch", ALLOCSET_SMALL_SIZES);
    Entry *entry = fill(MemoryContextAlloc(context, sizeof *entry), context, value, size, hash);

    entry->next = cache->table->chains[hash % BUCKETS];
    cache->table->chains[hash % BUCKETS] = entry;
    return entry;
}

static Entry *use_spare(ExsReaderCache *cache, const struct varlena *value, size_t size,
                        uint32 hash)
{
    MemoryContext context = cache->spare.cached.context;

    if (cache->spare.key && !cache->table)
        cache->table = MemoryContextAllocZero(cache->context, sizeof(Table));
    if (cache->spare.key)
        cache->table->marks[cache->spare.hash % BUCKETS] = cache->spare.hash;
    if (context)
        MemoryContextReset(context);
    else
        context =
            AllocSetContextCreate(cache->context, "exsketch cached sketch", ALLOCSET_DEFAULT_SIZES);
    return fill(&cache->spare, context, value, size, hash);
}

static Entry *find(ExsReaderCache *cache, const struct varlena *value, size_t size)
{
    uint32 hash = hash_key(value, size);
    Entry *entry = cache->table ? cache->table->chains[hash % BUCKETS] : NULL;

    while (entry && !(entry->hash == hash && is_entry_for(entry, value, size)))
        entry = entry->next;
    if (!entry && cache->spare.hash == hash && is_entry_for(&cache->spare, value, size))
        entry = &cache->spare;
    if (entry) {
        entry->cached.hits++;
        return entry;
    }
    if (cache->table && cache->table->marks[hash % BUCKETS] == hash)
        return admit(cache, value, size, hash);
    return use_spare(cache, value, size, hash);
}

/* A TOAST pointer can come to mean another value after a vacuum, so none outlives its transaction.
 */
static ExsReaderCache *cache_for(FunctionCallInfo fcinfo, int argument)
{
    ExsCallSite *site = exs_call_site(fcinfo);
    TimestampTz transaction = GetCurrentTransactionStartTimestamp();

    Assert(argument == 0 || argument == 1);
    if (!site->cache)
        site->cache = MemoryContextAllocZero(fcinfo->flinfo->fn_mcxt, 2 * sizeof(ExsReaderCache));

    ExsReaderCache *cache = &site->cache[argument];

    if (!cache->context || cache->transaction != transaction) {
        MemoryContext context = cache->context;

        if (context)
            MemoryContextReset(context);
        else
            context = AllocSetContextCreate(fcinfo->flinfo->fn_mcxt, "exsketch reader",
                                            ALLOCSET_SMALL_SIZES);
        *cache = (ExsReaderCache){.context = context, .transaction = transaction};
    }
    return cache;
}

ExsCachedSketch *exs_cached_value(FunctionCallInfo fcinfo, int argument)
{
    ExsReaderCache *cache = cache_for(fcinfo, argument);
    const struct varlena *value = exs_lasting_value(PG_GETARG_DATUM(argument));
    size_t size = VARSIZE_ANY(value);

    if (cache->last && is_entry_for(cache->last, value, size)) {
        cache->last->cached.hits++;
    } else {
        settle_last(cache);
        cache->last = find(cache, value, size);
    }
    return &cache->last->cached;
}

ExsCachedSketch *exs_cached_sketch(FunctionCallInfo fcinfo, int argument)
{
    ExsCachedSketch *cached = exs_cached_value(fcinfo, argument);

    if (!cached->sketch.family) {
        MemoryContext caller = MemoryContextSwitchTo(cached->context);

        cached->sketch = exs_datum_sketch(PointerGetDatum(((Entry *)cached)->key));
        MemoryContextSwitchTo(caller);
    }
    return cached;
}
