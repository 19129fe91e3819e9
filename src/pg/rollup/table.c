#include "pg/rollup/table.h"

#include "access/heapam.h"
#include "access/relation.h"
#include "access/xact.h"
#include "executor/executor.h"
#include "utils/rel.h"

#include "pg/rollup/stack.h"

static int index_in(const ExsTable *table, int column)
{
    const ExsColumn *described = &table->rollup->columns[column];

    return (table->is_parts ? described->in_parts : described->in_pending) - 1;
}

ExsTable *exs_open_table(const ExsRollup *rollup, Oid table, LOCKMODE lock)
{
    ExsTable *opened = palloc(sizeof *opened);
    Relation relation = table_open(table, lock);
    TupleDesc columns = RelationGetDescr(relation);

    *opened = (ExsTable){
        .rollup = rollup,
        .relation = relation,
        .is_parts = table == rollup->of.parts,
        .tuple = {palloc0(columns->natts * sizeof(Datum)),
                  memset(palloc(columns->natts), true, columns->natts)},
        .memory = CurrentMemoryContext,
    };

    /* Its owner may have changed it since the rollup was loaded. */
    if (relation->rd_tableam != GetHeapamTableAmRoutine())
        exs_damaged(rollup, "tables of the access method heap");
    for (int i = 0; i < rollup->count; i++)
        if (index_in(opened, i) >= columns->natts ||
            TupleDescAttr(columns, index_in(opened, i))->atttypid != rollup->columns[i].type)
            exs_damaged(rollup, psprintf("its column %s", rollup->columns[i].name));
    return opened;
}

void exs_close_table(ExsTable *table)
{
    if (table->target) {
        ExecCloseIndices(table->target);
        ExecDropSingleTupleTableSlot(table->slot);
        FreeExecutorState(table->state);
    }
    table_close(table->relation, NoLock);
}

ExsRow exs_read_tuple(ExsTable *table, HeapTuple tuple)
{
    ExsRow row = exs_new_row(table->rollup);

    heap_deform_tuple(tuple, RelationGetDescr(table->relation), table->tuple.values,
                      table->tuple.nulls);
    for (int i = 0; i < table->rollup->count; i++) {
        row.values[i] = table->tuple.values[index_in(table, i)];
        row.nulls[i] = table->tuple.nulls[index_in(table, i)];
    }
    return row;
}

static void open_indexes(ExsTable *table)
{
    MemoryContext caller = MemoryContextSwitchTo(table->memory);

    table->state = CreateExecutorState();
    table->slot = MakeSingleTupleTableSlot(RelationGetDescr(table->relation), &TTSOpsHeapTuple);
    table->target = makeNode(ResultRelInfo);
    InitResultRelInfo(table->target, table->relation, 0, NULL, 0);
    table->target->ri_TrigDesc = NULL;
    ExecOpenIndices(table->target, false);
    MemoryContextSwitchTo(caller);
}

Size exs_insert_row(ExsTable *table, ExsRow row)
{
    for (int i = 0; i < table->rollup->count; i++) {
        table->tuple.values[index_in(table, i)] = row.values[i];
        table->tuple.nulls[index_in(table, i)] = row.nulls[i];
    }

    HeapTuple tuple =
        heap_form_tuple(RelationGetDescr(table->relation), table->tuple.values, table->tuple.nulls);

    if (!table->relation->rd_rel->relhasindex) {
        simple_heap_insert(table->relation, tuple);
        return tuple->t_len;
    }
    if (!table->target)
        open_indexes(table);
    ExecSimpleRelationInsert(table->target, table->state,
                             ExecStoreHeapTuple(tuple, table->slot, false));
    ExecClearTuple(table->slot);
    ResetPerTupleExprContext(table->state);
    return tuple->t_len;
}

bool exs_delete_row(ExsTable *table, ItemPointer place)
{
    TM_FailureData failure;
    TM_Result result = EXS_HEAP_DELETE(table->relation, place, GetCurrentCommandId(true), &failure);

    /* Under the stack's lock, only a snapshot from before the lock can meet that. */
    if (result != TM_Ok && result != TM_SelfModified)
        ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                errmsg("could not serialize access due to a concurrent fold of rollup \"%s\"",
                       table->rollup->name),
                errhint("Try again, or run the statement at READ COMMITTED."));
    return result == TM_Ok;
}
