/*
 * Loading a rollup together with those below and above it. Such a stack has one owner, and one lock
 * that all who change its parts hold. Writers and readers never take that lock.
 */
#ifndef EXS_PG_ROLLUP_STACK_H
#define EXS_PG_ROLLUP_STACK_H

#include "pg/rollup/rollup.h"

/* These fail if the relation is no rollup. */
ExsRollup *exs_load_rollup(Oid view);
ExsLayout exs_layout_of(Oid view);

/* Takes the lock until the transaction ends. Returns the layout of the rollup at the bottom. */
ExsLayout exs_lock_stack(Oid view);
bool exs_try_to_lock_stack(Oid view);

/* Locks, and then loads. */
ExsRollup *exs_lock_rollup(Oid view);

/* Finds the numbers of the columns in the two tables, and checks their types. */
void exs_bind_columns(ExsRollup *rollup);

/* The rollup and all that stand on it, each after the one below it. */
List *exs_rollups_from(ExsRollup *rollup);

_Noreturn void exs_damaged(const ExsRollup *rollup, const char *lacks);

#endif
