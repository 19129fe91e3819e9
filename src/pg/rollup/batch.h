/*
 * The rows that running statements have for a rollup, aggregated by key.
 *
 * A batch belongs to one subtransaction, and is appended only in that one, so its rows commit or
 * roll back with the raw ones. It may be appended early at any time. Each statement that adds to it
 * must see that exs_append_batches() is called after its last row.
 */
#ifndef EXS_PG_ROLLUP_BATCH_H
#define EXS_PG_ROLLUP_BATCH_H

#include "pg/rollup/cache.h"

typedef struct ExsBatch ExsBatch;

/* The running one, or a new one. For the source's rows, exs_check_table() comes first. */
ExsBatch *exs_batch_for(ExsCached *cached, bool is_history);

/* A pointer to a batch is good for as long as this stays the same. */
extern uint64 exs_batches_ended;

/* The columns that the triggers hand over. Both leave garbage in the current context. */
void exs_add_source_row(ExsBatch *batch, const NullableDatum *values);
void exs_add_history(ExsBatch *batch, ExsRow row);

void exs_append_batches(void);

/* Fails if a running statement has inserted rows that the rollup has yet to get. */
void exs_check_no_batch(const ExsRollup *rollup);

#endif
