/* The checks of a new query that need more than its form, and are not made again on loading. */
#ifndef EXS_PG_ROLLUP_ADMIT_H
#define EXS_PG_ROLLUP_ADMIT_H

#include "pg/rollup/rollup.h"

#include "nodes/parsenodes.h"

/* For a source that is no rollup. */
void exs_admit_table(const Query *query);

/* For a rollup that knows its owner. */
void exs_admit_expressions(const ExsRollup *rollup);

/* An older snapshot would miss the rows of writers and folds that the call has waited for. */
void exs_need_read_committed(const char *function);

#endif
