/*
 * Finding a rollup's objects. Its view names them in a call of exsketch_rollup_layout(), which only
 * the view's owner can change and which a dump keeps. Anyone can write such a view, so it counts
 * only if all that it names has the same owner.
 */
#ifndef EXS_PG_ROLLUP_LAYOUT_H
#define EXS_PG_ROLLUP_LAYOUT_H

#include "pg/rollup/rollup.h"

#include "nodes/parsenodes.h"
#include "utils/relcache.h"
#include "utils/reltrigger.h"

#define EXS_LAYOUT_VERSION 1

/* False if the relation is no rollup. Keeps no lock. */
bool exs_read_layout(Oid view, ExsLayout *layout);

/* A copy of a view's query, or NULL. Keeps no lock. */
Query *exs_query_of(Oid view);

/* The views that say they are rollups. */
List *exs_rollup_views(void);

/* The layouts of the rollups that have the relation as one of theirs, or as their source. */
List *exs_layouts_around(Oid relation);

/* The call of one of our functions about this rollup that is the trigger's WHEN clause, or NULL. */
FuncExpr *exs_condition_of(const Trigger *trigger, Oid view);

/* Whether the trigger calls a function of ours for rollups. */
bool exs_is_rollup_trigger(const Trigger *trigger);

/* Copies of the rollup's triggers on its source, or on one of its relations. Locks that. */
List *exs_triggers_on(const ExsLayout *layout, Oid relation);

/* Whether a subscription fills the rollup, so that this server must leave it alone. */
bool exs_is_replicated(const ExsLayout *layout);

#endif
