/* Moving pending rows into parts, and merging parts. It changes no count. */
#ifndef EXS_PG_ROLLUP_FOLD_H
#define EXS_PG_ROLLUP_FOLD_H

#include "pg/rollup/owner.h"
#include "pg/rollup/rollup.h"

#include "datatype/timestamp.h"

/*
 * Around any change to the parts, under the stack's lock: acts as the owner, with an active
 * snapshot that is new at READ COMMITTED.
 */
ExsCaller exs_begin_upkeep(const ExsRollup *rollup);
void exs_end_upkeep(ExsCaller caller);

/* Lets that snapshot see what this transaction has done since, and nothing else. */
void exs_see_own_changes(void);

#define EXS_NO_BUDGET PG_INT64_MAX

typedef struct ExsFold {
    TimestampTz quiet_since; /* a key with no newer part is merged as far as is safe; 0 for none */
    int64 budget;            /* about the rows to work on; not above 0 afterwards if work is left */
    int64 rows;              /* that were taken from pending tables */
} ExsFold;

/* Folds the whole stack. */
void exs_fold(ExsRollup *rollup, ExsFold *fold);

#endif
