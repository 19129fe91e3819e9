/* The way from a rollup to those that stand on it, with a set of groups at each. */
#ifndef EXS_PG_ROLLUP_FLOW_H
#define EXS_PG_ROLLUP_FLOW_H

#include "pg/rollup/intake.h"

typedef struct ExsFlow {
    const ExsRollup *rollup;
    ExsGroups *groups;
    ExsIntake *intake; /* from the rollup below; NULL where the flow starts */
    List *above;
} ExsFlow;

ExsFlow *exs_new_flow(const ExsRollup *rollup, ExsGrouping grouping);

/* Calls `take` with what the row becomes in each rollup that stands right on this one. */
void exs_flow_up(const ExsFlow *flow, ExsRow row, void (*take)(ExsFlow *above, ExsRow row));

/* The flow and all above it, each after the one below it. */
List *exs_levels_of(ExsFlow *flow);

/* Switches to a new context under the current one, for the garbage of one row at a time. */
MemoryContext exs_enter_scratch(void);
void exs_leave_scratch(MemoryContext scratch);

#endif
