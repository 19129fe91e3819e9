#include "pg/unopened.h"

#include <math.h>

#include "executor/nodeAgg.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "pg/state_size.h"

/* A group is opened once it holds this share of a full builder. */
#define HELD_SHARE 0.5

typedef struct Held {
    struct Held *previous;
    uint32 memory; /* of this one and all before it */
    uint32 count;
    char value[FLEXIBLE_ARRAY_MEMBER];
} Held;

static Held *newest_of(const void *state)
{
    return state ? (Held *)((const char *)state - 1) : NULL;
}

static void *hold(ExsArena *arena, Held *previous, Datum sketch)
{
    const struct varlena *value = exs_lasting_value(sketch);
    Held *held = exs_alloc(arena, offsetof(Held, value) + VARSIZE_ANY(value));

    held->previous = previous;
    held->memory = (previous ? previous->memory : 0) + (uint32)GetMemoryChunkSpace(held);
    held->count = (previous ? previous->count : 0) + 1;
    memcpy(held->value, value, VARSIZE_ANY(value));
    return (char *)held + 1;
}

static void *merge_stored(ExsArena *arena, void *builder, Datum stored)
{
    ExsSketch sketch = exs_datum_sketch(stored);

    return exs_merge_into(arena, builder, &sketch);
}

static void *merge_held(ExsArena *arena, const Held *newest)
{
    size_t count = newest->count;

    if (count == 1)
        return merge_stored(arena, NULL, PointerGetDatum(newest->value));

    const Held **in_order = palloc(count * sizeof(const Held *));
    MemoryContext work =
        AllocSetContextCreate(CurrentMemoryContext, "exsketch merge", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(work);
    void *builder = NULL;

    for (const Held *held = newest; held; held = held->previous)
        in_order[held->count - 1] = held;
    for (size_t i = 0; i < count; i++, MemoryContextReset(work)) {
        CHECK_FOR_INTERRUPTS();
        builder = merge_stored(arena, builder, PointerGetDatum(in_order[i]->value));
    }
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(work);
    return builder;
}

void *exs_open_state(ExsArena *arena, void *state)
{
    if (!exs_is_unopened(state))
        return state;

    Held *held = newest_of(state);
    void *builder = merge_held(arena, held);

    while (held) {
        Held *previous = held->previous;

        pfree(held);
        held = previous;
    }
    return builder;
}

void *exs_peek_state(void *state)
{
    return exs_is_unopened(state) ? merge_held((ExsArena *)CurrentMemoryContext, newest_of(state))
                                  : state;
}

/* Not when another extension's aggregate calls us, since it may not keep our call site. */
static bool is_in_hash_table(FunctionCallInfo fcinfo)
{
    const AggState *node = (AggState *)fcinfo->context;

    return IsA(node, AggState) && node->curaggcontext == node->hashcontext && node->curpertrans &&
           fcinfo->flinfo == &node->curpertrans->transfn;
}

/* The sketches of a column are mostly alike, so one speaks for all. */
static size_t most_held(FunctionCallInfo fcinfo, Datum stored)
{
    ExsCallSite *site = exs_call_site(fcinfo);

    if (site->most_held == 0) {
        ExsSketch sketch = exs_datum_sketch(stored);
        double full = exs_full_merge_size(&sketch);

        site->most_held = (size_t)fmin(1 + HELD_SHARE * full, MaxAllocSize);
    }
    return site->most_held;
}

void *exs_add_stored(FunctionCallInfo fcinfo, ExsArena *arena, void *state, Datum sketch)
{
    if (!state || (exs_is_unopened(state) && is_in_hash_table(fcinfo) &&
                   newest_of(state)->memory < most_held(fcinfo, sketch)))
        return hold(arena, newest_of(state), sketch);
    return merge_stored(arena, exs_open_state(arena, state), sketch);
}

struct varlena *exs_only_sketch(const void *state)
{
    if (!exs_is_unopened(state) || newest_of(state)->count > 1)
        return NULL;

    const char *value = newest_of(state)->value;

    return memcpy(palloc(VARSIZE_ANY(value)), value, VARSIZE_ANY(value));
}

/*
 * Allocations are rounded up by about half. Groups differ, and one that is opened leaves its old
 * memory to the others, so what they hold counts twice.
 */
double exs_unopened_reserve(double sketches, double width, double full)
{
    double held = sketches * (1.5 * (offsetof(Held, value) + width) + 16);

    return fmin(2 * held, (1 + HELD_SHARE) * full);
}
