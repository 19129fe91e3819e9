/*
 * Sketches that come from outside, in the source's rows or as history, may not merge with those of
 * their key. A trial merges them now, so that their own statement fails, and no later fold or read.
 *
 * A writer appends its rows first, and then looks at all others, committed or not. So of two that
 * clash at least one sees the other, and neither waits.
 */
#ifndef EXS_PG_ROLLUP_TRIAL_H
#define EXS_PG_ROLLUP_TRIAL_H

#include "pg/rollup/rollup.h"

typedef struct ExsTrial ExsTrial;

/* NULL if the rollup's new rows need none. */
ExsTrial *exs_start_trial(ExsRollup *rollup, bool is_history);

void exs_add_to_trial(ExsTrial *trial, ExsRow row);

/* Once the rows are in the pending table. */
void exs_hold_trial(ExsTrial *trial);

#endif
