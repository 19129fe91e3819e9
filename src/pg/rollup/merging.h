/* Which aggregates a rollup can keep, and how their results merge. It knows no family by name. */
#ifndef EXS_PG_ROLLUP_MERGING_H
#define EXS_PG_ROLLUP_MERGING_H

#include "pg/rollup/rollup.h"

/* Fills in `merge` and what follows it from a value's Aggref. False if the results don't merge. */
bool exs_find_merge(ExsColumn *column);

/* Whether the value's aggregate is itself the merge of its argument. */
bool exs_is_merge_of(const ExsColumn *column, const ExsColumn *below);

/* The name of a sketch's parameter that is not a constant, or NULL. */
const char *exs_varying_parameter(const ExsColumn *column);

/* A sketch's count, or its estimate where it has none. */
double exs_sketch_size(const ExsColumn *column, Datum sketch);

#endif
