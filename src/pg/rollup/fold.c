#include "pg/rollup/fold.h"

#include "access/xact.h"
#include "miscadmin.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"

#include "pg/rollup/flow.h"
#include "pg/rollup/layout.h"
#include "pg/rollup/tiers.h"

ExsCaller exs_begin_upkeep(const ExsRollup *rollup)
{
    if (exs_is_replicated(&rollup->of))
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("rollup \"%s\" is filled by a subscription", rollup->name),
                errhint("Make this change on the publisher."));
    CommandCounterIncrement();
    PushCopiedSnapshot(GetTransactionSnapshot());
    return exs_write_sql_as(rollup->of.owner);
}

void exs_end_upkeep(ExsCaller caller)
{
    exs_resume(caller);
    PopActiveSnapshot();
    CommandCounterIncrement();
}

void exs_see_own_changes(void)
{
    CommandCounterIncrement();
    UpdateActiveSnapshotCommandId();
}

/* The work on one rollup's parts. */
typedef struct Tidying {
    const ExsRollup *rollup;
    ExsFold *fold;
    ExsParts *parts;
    ExsGroups *merger;
    ExsGroups *seen;
} Tidying;

static Tidying start_tidying(const ExsRollup *rollup, ExsFold *fold)
{
    exs_see_own_changes();
    return (Tidying){rollup, fold, exs_open_parts(rollup, RowExclusiveLock),
                     exs_new_groups(rollup, EXS_MERGING), exs_new_groups(rollup, EXS_KEYS_ONLY)};
}

static bool is_stored(const ExsPart *part)
{
    return ItemPointerIsValid(&part->place);
}

static void merge_parts(Tidying *tidying, ExsChoice choice)
{
    const ExsPart *first = linitial(choice.parts);
    ExsGroup *group = exs_find_group(tidying->merger, first->row, true);

    for (int i = choice.count - 1; i >= 0; i--) {
        ExsPart *part = list_nth(choice.parts, i);

        exs_merge_row(tidying->merger, group, part->row);
        if (is_stored(part))
            exs_delete_row(tidying->parts->table, &part->place);
    }
    exs_add_part(tidying->parts, exs_finish_group(tidying->merger, group), choice.stage);
    exs_clear_groups(tidying->merger);
}

/* All of one key's parts, of which one may be yet to store. */
static void tidy_key(Tidying *tidying, List *parts, bool is_quiet)
{
    ExsChoice choice = exs_choose_parts(tidying->rollup, parts, is_quiet);
    ListCell *cell;

    if (choice.count > 0)
        merge_parts(tidying, choice);
    for_each_from (cell, choice.parts, choice.count)
        if (!is_stored(lfirst(cell)))
            exs_add_part(tidying->parts, ((ExsPart *)lfirst(cell))->row, EXS_LOOSE);
    tidying->fold->budget -= 10 * choice.count;
}

static void store_row(Tidying *tidying, ExsRow row)
{
    List *parts = exs_parts_of(tidying->parts, row);
    ExsPart part = {.row = row, .stage = EXS_LOOSE, .written_at = GetCurrentTimestamp()};

    ItemPointerSetInvalid(&part.place);
    if (parts)
        tidy_key(tidying, lappend(parts, &part), tidying->fold->quiet_since == DT_NOEND);
    else
        exs_add_part(tidying->parts, row, EXS_FIRST_STAGE);
}

static void gather(ExsFlow *level, ExsRow row)
{
    exs_merge_row(level->groups, exs_find_group(level->groups, row, true), row);
}

/* A rollup's rows reach those above it in the transaction that takes them out of their view. */
static void store_groups(const ExsFlow *level, ExsFold *fold)
{
    const ExsGroup *group = exs_first_group(level->groups);
    ListCell *cell;

    if (!group)
        return;

    MemoryContext whole = exs_enter_scratch();
    Tidying tidying = start_tidying(level->rollup, fold);
    MemoryContext scratch = exs_enter_scratch();

    for (; group; group = group->next, MemoryContextReset(scratch)) {
        ExsRow row = exs_finish_group(level->groups, group);

        CHECK_FOR_INTERRUPTS();
        exs_flow_up(level, row, gather);
        store_row(&tidying, row);
    }
    exs_leave_scratch(scratch);
    exs_close_parts(tidying.parts);
    exs_leave_scratch(whole);
    exs_clear_groups(level->groups);
    foreach (cell, level->above)
        store_groups(lfirst(cell), fold);
}

static void drain(ExsFlow *level, ExsFold *fold)
{
    ExsTable *pending = exs_open_table(level->rollup, level->rollup->of.pending, RowExclusiveLock);
    SysScanDesc scan =
        systable_beginscan(pending->relation, InvalidOid, false, GetActiveSnapshot(), 0, NULL);
    MemoryContext scratch = exs_enter_scratch();

    for (HeapTuple tuple; fold->budget > 0 && (tuple = systable_getnext(scan));) {
        ItemPointerData place = tuple->t_self;

        gather(level, exs_read_tuple(pending, tuple));
        exs_delete_row(pending, &place);
        fold->rows++;
        fold->budget -= 1 + tuple->t_len / 128;
        if (exs_groups_are_full(level->groups))
            store_groups(level, fold);
        MemoryContextReset(scratch);
    }
    exs_leave_scratch(scratch);
    systable_endscan(scan);
    exs_close_table(pending);
    store_groups(level, fold);
}

static bool settle_if_quiet(const ExsPart *loose, void *argument)
{
    Tidying *tidying = argument;
    ExsFold *fold = tidying->fold;
    ListCell *cell;

    if (loose->written_at > fold->quiet_since || fold->budget <= 0)
        return false;

    ExsGroup *key = exs_find_group(tidying->seen, loose->row, true);

    if (key->is_marked)
        return true;
    key->is_marked = true;

    List *parts = exs_parts_of(tidying->parts, loose->row);

    foreach (cell, parts)
        if (((ExsPart *)lfirst(cell))->written_at > fold->quiet_since)
            return true;
    tidy_key(tidying, parts, true);
    return true;
}

void exs_fold(ExsRollup *rollup, ExsFold *fold)
{
    MemoryContext whole = exs_enter_scratch();
    ExsCaller caller = exs_act_as(rollup->of.owner, true);
    List *levels = exs_levels_of(exs_new_flow(exs_bottom_of(rollup), EXS_MERGING));
    ListCell *cell;

    /* The writers have had their warnings. */
    exs_set("exsketch.suspect_input", "ignore");
    exs_see_own_changes();
    foreach (cell, levels)
        drain(lfirst(cell), fold);
    foreach (cell, fold->quiet_since ? levels : NIL) {
        Tidying tidying = start_tidying(((ExsFlow *)lfirst(cell))->rollup, fold);

        exs_each_loose_part(tidying.parts, settle_if_quiet, &tidying);
        exs_close_parts(tidying.parts);
    }
    exs_see_own_changes();
    exs_resume(caller);
    exs_leave_scratch(whole);
}
