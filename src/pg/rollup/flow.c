#include "pg/rollup/flow.h"

#include "utils/memutils.h"

ExsFlow *exs_new_flow(const ExsRollup *rollup, ExsGrouping grouping)
{
    ExsFlow *flow = palloc(sizeof *flow);
    ListCell *cell;

    *flow = (ExsFlow){.rollup = rollup, .groups = exs_new_groups(rollup, grouping)};
    foreach (cell, rollup->above) {
        ExsFlow *above = exs_new_flow(lfirst(cell), grouping);

        above->intake = exs_stacked_intake(above->rollup);
        flow->above = lappend(flow->above, above);
    }
    return flow;
}

void exs_flow_up(const ExsFlow *flow, ExsRow row, void (*take)(ExsFlow *above, ExsRow row))
{
    ListCell *cell;

    foreach (cell, flow->above) {
        ExsFlow *above = lfirst(cell);
        ExsRow passed;

        if (exs_pass_up(above->intake, row, &passed))
            take(above, passed);
    }
}

List *exs_levels_of(ExsFlow *flow)
{
    List *all = list_make1(flow);

    for (int i = 0; i < list_length(all); i++)
        all = list_concat(all, ((ExsFlow *)list_nth(all, i))->above);
    return all;
}

MemoryContext exs_enter_scratch(void)
{
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "exsketch rollup row", ALLOCSET_DEFAULT_SIZES);

    MemoryContextSwitchTo(scratch);
    return scratch;
}

void exs_leave_scratch(MemoryContext scratch)
{
    MemoryContextSwitchTo(MemoryContextGetParent(scratch));
    MemoryContextDelete(scratch);
}
