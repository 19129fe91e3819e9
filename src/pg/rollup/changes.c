/* The triggers on a rollup's own relations: INSERT and DELETE on its view, and the tables' guard.
 */
#include "pg/compat.h"

#include "commands/trigger.h"
#include "replication/logicalworker.h"
#include "utils/rel.h"

#include "pg/call.h"
#include "pg/rollup/batch.h"
#include "pg/rollup/fold.h"
#include "pg/rollup/parts.h"
#include "pg/rollup/stack.h"

static ExsRow row_of_view(const ExsRollup *rollup, TupleTableSlot *slot)
{
    TupleDesc columns = slot->tts_tupleDescriptor;
    ExsRow row = exs_new_row(rollup);

    slot_getallattrs(slot);
    for (int i = 0; i < rollup->query_count; i++) {
        const ExsColumn *column = &rollup->columns[i];
        int place = column->position - 1;

        if (place >= columns->natts || TupleDescAttr(columns, place)->atttypid != column->type)
            exs_damaged(rollup, psprintf("its column \"%s\"", column->label));
        row.values[i] = slot->tts_values[place];
        row.nulls[i] = slot->tts_isnull[place];
    }
    return row;
}

static void insert_history(Oid view, TupleTableSlot *slot)
{
    ExsCached *cached = exs_rollup_to_write(view);
    const ExsRollup *rollup = cached->rollup;
    ExsRow row = row_of_view(rollup, slot);

    row.values[exs_inserted_rows_column(rollup)] = Int64GetDatum(1);
    row.nulls[exs_inserted_rows_column(rollup)] = false;

    /* History without a column that was added is older than that column. */
    for (int i = rollup->key_count; i < rollup->query_count; i++) {
        int flag = rollup->columns[i].lacks;

        if (flag != EXS_NO_COLUMN && row.nulls[i]) {
            row.values[flag] = BoolGetDatum(true);
            row.nulls[flag] = false;
        }
    }
    exs_add_history(exs_batch_for(cached, true), row);
}

/* After a fold, all that the statement has seen of a key is in its parts. */
static ExsRollup *fold_once(FunctionCallInfo fcinfo, Oid view)
{
    ExsCallSite *site = exs_call_site(fcinfo);

    if (!site->own) {
        MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
        ExsRollup *rollup = exs_lock_rollup(view);
        ExsCaller role = exs_begin_upkeep(rollup);

        exs_fold(rollup, &(ExsFold){.budget = EXS_NO_BUDGET});
        exs_end_upkeep(role);
        site->own = rollup;
        MemoryContextSwitchTo(caller);
    }
    return site->own;
}

static void forget_key(const ExsRollup *rollup, TupleTableSlot *slot)
{
    ExsCaller caller = exs_begin_upkeep(rollup);
    ExsParts *parts = exs_open_parts(rollup, RowExclusiveLock);
    ListCell *cell;

    foreach (cell, exs_parts_of(parts, row_of_view(rollup, slot)))
        exs_delete_row(parts->table, &((ExsPart *)lfirst(cell))->place);
    exs_close_parts(parts);
    exs_end_upkeep(caller);
}

/* The executor has checked the right to make this change to this view. */
EXS_SQL_FUNCTION(exsketch_rollup_change)
{
    const TriggerData *trigger = (TriggerData *)fcinfo->context;

    if (!CALLED_AS_TRIGGER(fcinfo) || !TRIGGER_FIRED_INSTEAD(trigger->tg_event) ||
        TRIGGER_FIRED_BY_UPDATE(trigger->tg_event))
        ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
                errmsg("this function is only for INSERT and DELETE on a rollup"));

    Oid view = RelationGetRelid(trigger->tg_relation);

    if (TRIGGER_FIRED_BY_INSERT(trigger->tg_event))
        insert_history(view, trigger->tg_trigslot);
    else
        forget_key(fold_once(fcinfo, view), trigger->tg_trigslot);
    return PointerGetDatum(trigger->tg_trigtuple);
}

/* Our own writes fire no trigger. A restore that does would count its raw rows a second time. */
EXS_SQL_FUNCTION(exsketch_rollup_guard)
{
    const TriggerData *trigger = (TriggerData *)fcinfo->context;

    if (!CALLED_AS_TRIGGER(fcinfo))
        ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
                errmsg("this function is only for the tables of a rollup"));
    if (!IsLogicalWorker())
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("table \"%s\" belongs to a rollup, so restore its data with "
                       "--disable-triggers",
                       RelationGetRelationName(trigger->tg_relation)),
                errdetail("Restored without that, the raw rows would be counted twice."),
                errhint("To add history, insert into the rollup itself."));
    return PointerGetDatum(NULL);
}
