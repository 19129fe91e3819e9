#include "pg/rollup/trial.h"

#include "access/relscan.h"
#include "access/tableam.h"
#include "miscadmin.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

#include "pg/rollup/flow.h"
#include "pg/rollup/merging.h"
#include "pg/rollup/parts.h"
#include "pg/rollup/sample.h"

/* A group is marked once it has merged with a row that speaks for all of its key's. */
struct ExsTrial {
    List *levels; /* of the whole stack */
    ExsFlow *entry;
    ExsRow sample; /* for history, which must also merge with the rows to come */
};

ExsTrial *exs_start_trial(ExsRollup *rollup, bool is_history)
{
    bool is_needed = false;
    ListCell *cell;

    for (int i = rollup->key_count; i < rollup->query_count; i++)
        is_needed |= is_history ? OidIsValid(rollup->columns[i].sketch_size)
                                : rollup->columns[i].takes_sketches;
    if (!is_needed)
        return NULL;

    ExsTrial *trial = palloc0(sizeof *trial);

    trial->levels = exs_levels_of(exs_new_flow(exs_bottom_of(rollup), EXS_MERGING_SKETCHES));
    foreach (cell, trial->levels)
        if (((ExsFlow *)lfirst(cell))->rollup == rollup)
            trial->entry = lfirst(cell);
    if (is_history)
        trial->sample = exs_sample_row(rollup);
    return trial;
}

static void add_own(ExsFlow *level, ExsRow row)
{
    exs_merge_row(level->groups, exs_find_group(level->groups, row, true), row);
    exs_flow_up(level, row, add_own);
}

void exs_add_to_trial(ExsTrial *trial, ExsRow row)
{
    ExsGroups *groups = trial->entry->groups;

    if (trial->sample.values)
        exs_merge_row(groups, exs_find_group(groups, row, true), trial->sample);
    add_own(trial->entry, row);
}

/* What was accepted merges with each other, but an empty sketch merges with anything. */
static bool speaks_for_all(const ExsRollup *rollup, const ExsGroup *group, ExsRow row)
{
    for (int i = rollup->key_count; i < rollup->query_count; i++)
        if (rollup->columns[i].sketch_size && !group->row.nulls[i] &&
            (row.nulls[i] || exs_sketch_size(&rollup->columns[i], row.values[i]) == 0))
            return false;
    return true;
}

static void meet(const ExsFlow *level, ExsGroup *group, ExsRow row, bool is_accepted)
{
    if (group && !group->is_marked) {
        exs_merge_row(level->groups, group, row);
        group->is_marked = is_accepted && speaks_for_all(level->rollup, group, row);
    }
}

static void meet_accepted(ExsFlow *level, ExsRow row)
{
    meet(level, exs_find_group(level->groups, row, false), row, true);
    exs_flow_up(level, row, meet_accepted);
}

static void meet_unfinished(ExsFlow *level, ExsRow row)
{
    meet(level, exs_find_group(level->groups, row, false), row, false);
    exs_flow_up(level, row, meet_unfinished);
}

/* Returns whether every group is marked. */
static bool meet_parts(const ExsTrial *trial)
{
    Snapshot latest = RegisterSnapshot(GetLatestSnapshot());
    bool is_settled = true;
    ListCell *cell;
    ListCell *part;

    foreach (cell, trial->levels) {
        const ExsFlow *level = lfirst(cell);
        ExsGroup *group = exs_first_group(level->groups);

        if (!group)
            continue;

        ExsParts *parts = exs_open_parts(level->rollup, AccessShareLock);
        MemoryContext scratch = exs_enter_scratch();

        for (; group; group = group->next, MemoryContextReset(scratch)) {
            CHECK_FOR_INTERRUPTS();
            foreach (part, group->is_marked ? NIL : exs_peek_at_parts(parts, group->row, latest))
                meet(level, group, ((ExsPart *)lfirst(part))->row, true);
            is_settled &= group->is_marked;
        }
        exs_leave_scratch(scratch);
        exs_close_parts(parts);
    }
    UnregisterSnapshot(latest);
    return is_settled;
}

/* SnapshotAny takes no predicate lock, which would make serializable writers fail each other. */
static void meet_pending(ExsFlow *level)
{
    ExsTable *table = exs_open_table(level->rollup, level->rollup->of.pending, AccessShareLock);
    Snapshot latest = RegisterSnapshot(GetLatestSnapshot());
    SysScanDesc scan = systable_beginscan(table->relation, InvalidOid, false, SnapshotAny, 0, NULL);
    MemoryContext scratch = exs_enter_scratch();
    SnapshotData dirty;

    InitDirtySnapshot(dirty);
    for (HeapTuple tuple; (tuple = systable_getnext(scan)); MemoryContextReset(scratch)) {
        if (table_tuple_satisfies_snapshot(table->relation, scan->slot, latest))
            meet_accepted(level, exs_read_tuple(table, tuple));
        else if (table_tuple_satisfies_snapshot(table->relation, scan->slot, &dirty))
            meet_unfinished(level, exs_read_tuple(table, tuple));
    }
    exs_leave_scratch(scratch);
    systable_endscan(scan);
    UnregisterSnapshot(latest);
    exs_close_table(table);
}

void exs_hold_trial(ExsTrial *trial)
{
    ListCell *cell;

    if (meet_parts(trial))
        return;
    foreach (cell, trial->levels)
        meet_pending(lfirst(cell));

    /* A fold may have moved rows there meanwhile. */
    meet_parts(trial);
}
