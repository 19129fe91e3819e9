/*
 * The state of a merge that has not looked at its sketches yet. A group of one sketch hands it on
 * as it came, even as a TOAST pointer. In a hash table, a group holds more of them for as long as
 * that takes far less than a builder may, and the planner can tell that from the column's width.
 *
 * They are merged in the order in which they came, so the result is the same under every plan.
 */
#ifndef EXS_PG_UNOPENED_H
#define EXS_PG_UNOPENED_H

#include "pg/call.h"

/* Such a state is a pointer with its low bit set, which no builder has. */
static inline bool exs_is_unopened(const void *state)
{
    return (uintptr_t)state & 1;
}

/* Takes NULL, a builder or an unopened state, and returns the state to go on with. */
void *exs_add_stored(FunctionCallInfo fcinfo, ExsArena *arena, void *state, Datum sketch);

/* The builder of any state. An unopened one is freed. */
void *exs_open_state(ExsArena *arena, void *state);

/* The builder of any state, which is left as it is. A new one is in scratch memory. */
void *exs_peek_state(void *state);

/* A copy of the state's sketch if it is unopened and has just one, or else NULL. */
struct varlena *exs_only_sketch(const void *state);

/* What to reserve for a group of sketches of that width, whose builder may take `full` bytes. */
double exs_unopened_reserve(double sketches, double width, double full);

#endif
