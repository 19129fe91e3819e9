/* A range of a rollup's first key, and the range of raw times that it comes from. */
#ifndef EXS_PG_ROLLUP_RANGE_H
#define EXS_PG_ROLLUP_RANGE_H

#include "pg/rollup/rollup.h"

/* NULL is no bound. Only a range without bounds has the NULL key. */
typedef struct ExsRange {
    NullableDatum low;
    NullableDatum high;
    bool has_high; /* otherwise it ends just under that */
} ExsRange;

#define EXS_ALL_KEYS ((ExsRange){.low.isnull = true, .high.isnull = true})

/*
 * Where a key rounds or converts one column of time: returns that column, and changes the range to
 * one of its values that has all of those keys' rows. An index or partitions can then serve.
 * Otherwise NULL.
 */
const Var *exs_range_of_column(const Expr *key, ExsRange *range);

#endif
