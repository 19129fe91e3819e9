/*
 * The triggers on a rollup's source. They are row triggers, since only those are cloned to every
 * partition and fired by logical replication. The work is done in their WHEN clauses, which see a
 * row as it was stored, and spare the server a queue of all rows. Only a statement's first row is
 * queued, so that its trigger appends the batch at the end.
 */
#include "pg/compat.h"

#include "access/heapam.h"
#include "access/sysattr.h"
#include "access/table.h"
#include "access/xact.h"
#include "commands/trigger.h"
#include "nodes/nodeFuncs.h"
#include "replication/logicalworker.h"
#include "storage/bufmgr.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "pg/call.h"
#include "pg/rollup/batch.h"
#include "pg/rollup/layout.h"
#include "pg/rollup/restore.h"

/* Each of the three conditions starts with the rollup and the row's table. */
enum {
    VIEW,
    TABLE,
    COLUMNS,
    PLACE = COLUMNS,
    COLUMNS_AFTER_PLACE
};

static _Noreturn void refuse_call(void)
{
    ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
            errmsg("this function is only for the triggers that exsketch_create_rollup() makes"));
    pg_unreachable();
}

static Node *argument_expr(FunctionCallInfo fcinfo, int argument)
{
    const FuncExpr *call = (FuncExpr *)fcinfo->flinfo->fn_expr;

    if (!call || !IsA(call, FuncExpr) || call->funcvariadic || argument >= list_length(call->args))
        refuse_call();
    return list_nth(call->args, argument);
}

/*
 * Anyone may call these functions. But only in a trigger's WHEN clause does the executor read a
 * system column of its inner or outer row, so that proves both the caller and the table.
 */
static void check_system_column(FunctionCallInfo fcinfo, int argument, int row, AttrNumber column)
{
    const Var *var = (Var *)argument_expr(fcinfo, argument);

    if (!IsA(argument_expr(fcinfo, VIEW), Const) || PG_ARGISNULL(VIEW) || !IsA(var, Var) ||
        (int)var->varno != row || var->varattno != column || PG_ARGISNULL(argument))
        refuse_call();
}

static void check_types(FunctionCallInfo fcinfo, int first, const List *types)
{
    if (PG_NARGS() != first + list_length(types))
        refuse_call();
    for (int i = first; i < PG_NARGS(); i++)
        if (exprType(argument_expr(fcinfo, i)) != list_nth_oid(types, i - first))
            refuse_call();
}

static bool is_same(NullableDatum a, NullableDatum b, Oid type)
{
    int16 length;
    bool by_value;

    if (a.isnull || b.isnull || a.value == b.value)
        return a.isnull == b.isnull;
    get_typlenbyval(type, &length, &by_value);
    return datum_image_eq(a.value, b.value, by_value, length);
}

/* Once for a statement, however many partitions it changes. */
static void suspect_update(Oid view)
{
    static TimestampTz statement;
    static List *suspected;

    if (statement != GetCurrentStatementStartTimestamp()) {
        statement = GetCurrentStatementStartTimestamp();
        list_free(suspected);
        suspected = NIL;
    }
    if (list_member_oid(suspected, view))
        return;
    exs_suspect(EXS_UPDATED_SOURCE, false,
                "Call exsketch_rebuild_rollup() for the keys that these rows had and have.",
                "rollup \"%s\" keeps the old values of rows that were updated", get_rel_name(view));

    MemoryContext caller = MemoryContextSwitchTo(TopMemoryContext);

    suspected = lappend_oid(suspected, view);
    MemoryContextSwitchTo(caller);
}

/*
 * A row that an UPDATE has deleted from one partition, and inserts into another next. This lives in
 * the executor's memory for one row, so it is gone if a BEFORE trigger swallows the insert.
 */
typedef struct Move {
    struct Move *next;
    MemoryContext memory;
    MemoryContextCallback on_reset;
    Oid view;
    NullableDatum old[FLEXIBLE_ARRAY_MEMBER];
} Move;

static Move *moves;

static void forget_move(void *move)
{
    Move **link = &moves;

    while (*link != move)
        link = &(*link)->next;
    *link = (*link)->next;
}

static bool ends_a_move(FunctionCallInfo fcinfo)
{
    for (Move *move = moves; move; move = move->next) {
        if (move->memory != CurrentMemoryContext || move->view != PG_GETARG_OID(VIEW))
            continue;
        move->view = InvalidOid;
        for (int i = COLUMNS; i < PG_NARGS(); i++)
            if (!is_same(move->old[i - COLUMNS], fcinfo->args[i],
                         exprType(argument_expr(fcinfo, i))))
                suspect_update(PG_GETARG_OID(VIEW));
        return true;
    }
    return false;
}

static bool has_moved(Oid table, ItemPointer place)
{
    Relation opened = table_open(table, NoLock);
    bool moved = false;

    if (opened->rd_tableam == GetHeapamTableAmRoutine()) {
        Buffer buffer = ReadBuffer(opened, ItemPointerGetBlockNumber(place));

        LockBuffer(buffer, BUFFER_LOCK_SHARE);

        Page page = BufferGetPage(buffer);
        HeapTupleHeader row = (HeapTupleHeader)PageGetItem(
            page, PageGetItemId(page, ItemPointerGetOffsetNumber(place)));

        moved = HeapTupleHeaderIndicatesMovedPartitions(row);
        UnlockReleaseBuffer(buffer);
    }
    table_close(opened, NoLock);
    return moved;
}

/* (rollup, OLD.tableoid, OLD.ctid, OLD.column, ...) */
EXS_SQL_FUNCTION(exsketch_rollup_deleted)
{
    check_system_column(fcinfo, TABLE, INNER_VAR, TableOidAttributeNumber);
    check_system_column(fcinfo, PLACE, INNER_VAR, SelfItemPointerAttributeNumber);
    if (!has_moved(PG_GETARG_OID(TABLE), (ItemPointer)PG_GETARG_POINTER(PLACE)))
        PG_RETURN_BOOL(false);

    ExsCached *cached = exs_rollup_to_write(PG_GETARG_OID(VIEW));

    exs_check_table(cached, PG_GETARG_OID(TABLE));
    check_types(fcinfo, COLUMNS_AFTER_PLACE, cached->types);

    int count = list_length(cached->types);
    Move *move = palloc(offsetof(Move, old) + count * sizeof(NullableDatum));

    for (int i = 0; i < count; i++) {
        Oid type = list_nth_oid(cached->types, i);

        move->old[i] = fcinfo->args[COLUMNS_AFTER_PLACE + i];
        if (!move->old[i].isnull)
            move->old[i].value =
                datumCopy(move->old[i].value, get_typbyval(type), get_typlen(type));
    }
    move->view = PG_GETARG_OID(VIEW);
    move->memory = CurrentMemoryContext;
    move->on_reset = (MemoryContextCallback){.func = forget_move, .arg = move};
    MemoryContextRegisterResetCallback(move->memory, &move->on_reset);
    move->next = moves;
    moves = move;
    PG_RETURN_BOOL(false);
}

/* (rollup, OLD.tableoid, OLD.column, NEW.column, ...) */
EXS_SQL_FUNCTION(exsketch_rollup_updated)
{
    check_system_column(fcinfo, TABLE, INNER_VAR, TableOidAttributeNumber);
    for (int i = COLUMNS; i < PG_NARGS(); i += 2) {
        Oid type = exprType(argument_expr(fcinfo, i));

        if (type != exprType(argument_expr(fcinfo, i + 1)))
            refuse_call();
        if (!is_same(fcinfo->args[i], fcinfo->args[i + 1], type)) {
            suspect_update(PG_GETARG_OID(VIEW));
            break;
        }
    }
    PG_RETURN_BOOL(false);
}

/* What one statement remembers for one table. */
typedef struct Inserts {
    ExsBatch *batch;
    uint64 batches_ended;
    bool is_queued;
    bool are_counted; /* the rollup arrives with the rows, by replication or from a dump */
} Inserts;

static void join_batch(FunctionCallInfo fcinfo, Inserts *inserts)
{
    check_system_column(fcinfo, TABLE, OUTER_VAR, TableOidAttributeNumber);

    ExsCached *cached = exs_rollup_to_write(PG_GETARG_OID(VIEW));

    exs_check_table(cached, PG_GETARG_OID(TABLE));
    check_types(fcinfo, COLUMNS, cached->types);
    inserts->are_counted = IsLogicalWorker() ? exs_is_replicated(&cached->rollup->of)
                                             : exs_is_restored_beside(cached->rollup->of.view);
    if (!inserts->are_counted)
        inserts->batch = exs_batch_for(cached, false);
    inserts->batches_ended = exs_batches_ended;
}

/* (rollup, NEW.tableoid, NEW.column, ...) */
EXS_SQL_FUNCTION(exsketch_rollup_inserted)
{
    ExsCallSite *site = exs_call_site(fcinfo);

    if (!site->own)
        site->own = MemoryContextAllocZero(fcinfo->flinfo->fn_mcxt, sizeof(Inserts));

    Inserts *inserts = site->own;

    if (!inserts->are_counted && (!inserts->batch || inserts->batches_ended != exs_batches_ended))
        join_batch(fcinfo, inserts);
    if (inserts->are_counted)
        PG_RETURN_BOOL(false);
    if (!moves || !ends_a_move(fcinfo))
        exs_add_source_row(inserts->batch, &fcinfo->args[COLUMNS]);

    bool is_first = !inserts->is_queued;

    inserts->is_queued = true;
    PG_RETURN_BOOL(is_first);
}

/* Harmless wherever it is attached. */
EXS_SQL_FUNCTION(exsketch_rollup_append)
{
    if (!CALLED_AS_TRIGGER(fcinfo))
        refuse_call();
    exs_append_batches();
    return PointerGetDatum(NULL);
}
