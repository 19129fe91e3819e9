#include "pg/rollup/batch.h"

#include "access/xact.h"
#include "miscadmin.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "pg/rollup/flow.h"
#include "pg/rollup/limits.h"
#include "pg/rollup/owner.h"
#include "pg/rollup/table.h"
#include "pg/rollup/trial.h"
#include "pg/rollup/worker.h"

struct ExsBatch {
    ExsBatch *next;
    ExsCached *cached;
    MemoryContext memory;
    SubTransactionId level;
    bool is_history;
    bool is_busy; /* its query is running, and so is whatever that calls */
    ExsIntake *intake;
    ExsGroups *groups;
    ExsFlow *flow;
};

static ExsBatch *batches;
uint64 exs_batches_ended;

/* A compiled query serves the next statement only if nothing that it rests on can change. */
static void end_batch(ExsBatch **link, bool is_appended)
{
    ExsBatch *batch = *link;
    ExsCached *cached = batch->cached;

    *link = batch->next;
    exs_batches_ended++;
    if (is_appended && !batch->is_history && cached->trust == EXS_BUILT_IN && !cached->idle)
        cached->idle = batch;
    else
        MemoryContextDelete(batch->memory);
}

static void discard_from(SubTransactionId level)
{
    for (ExsBatch **link = &batches; *link;) {
        if ((*link)->level >= level)
            end_batch(link, false);
        else
            link = &(*link)->next;
    }
}

static void check_appended(SubTransactionId level)
{
    for (const ExsBatch *batch = batches; batch; batch = batch->next)
        if (batch->level >= level)
            ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
                    errmsg("rows for rollup \"%s\" would be lost, since its trigger did not fire",
                           batch->cached->rollup->name));
}

static void on_transaction(XactEvent event, void *unused)
{
    if (event == XACT_EVENT_ABORT)
        discard_from(InvalidSubTransactionId);
    else if (event == XACT_EVENT_PRE_COMMIT || event == XACT_EVENT_PRE_PREPARE)
        check_appended(InvalidSubTransactionId);
    exs_wake_worker_on(event);
}

static void on_subtransaction(SubXactEvent event, SubTransactionId level, SubTransactionId parent,
                              void *unused)
{
    if (event == SUBXACT_EVENT_ABORT_SUB)
        discard_from(level);
    else if (event == SUBXACT_EVENT_PRE_COMMIT_SUB)
        check_appended(level);
}

/* Not where the cause lies outside the row, as with a cancel or a full disk. */
static bool blames_the_row(int sqlstate)
{
    int category = ERRCODE_TO_CATEGORY(sqlstate);

    return category != ERRCODE_OPERATOR_INTERVENTION && category != ERRCODE_TRANSACTION_ROLLBACK &&
           category != ERRCODE_INSUFFICIENT_RESOURCES && category != ERRCODE_SYSTEM_ERROR &&
           category != ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE;
}

static _Noreturn void rethrow_for(const ExsRollup *rollup, bool is_history)
{
    ErrorData *error = CopyErrorData();
    const char *way_out =
        is_history ? "Give history the parameters, hash and kind of item of the rollup's query."
                   : "Correct the row, or leave such rows out with a FILTER, by "
                     "exsketch_alter_rollup().";

    FlushErrorState();
    if (blames_the_row(error->sqlerrcode)) {
        error->message =
            psprintf("rollup \"%s\" cannot take a row: %s", rollup->name, error->message);
        error->hint = error->hint ? psprintf("%s\n%s", error->hint, way_out) : pstrdup(way_out);
    }
    ReThrowError(error);
}

static void as_owner(ExsBatch *batch, void (*work)(ExsBatch *, const void *), const void *argument)
{
    const ExsRollup *rollup = batch->cached->rollup;
    MemoryContext memory = CurrentMemoryContext;

    if (batch->is_busy)
        ereport(ERROR, errcode(ERRCODE_OBJECT_IN_USE),
                errmsg("the query of rollup \"%s\" writes to its own source", rollup->name));

    ExsCaller caller = exs_act_as(rollup->of.owner, batch->cached->trust == EXS_USER_CODE);

    batch->is_busy = true;
    PG_TRY();
    {
        work(batch, argument);
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(memory);
        rethrow_for(rollup, batch->is_history);
    }
    PG_END_TRY();
    batch->is_busy = false;
    exs_resume(caller);
}

static void compile(ExsBatch *batch, const void *unused)
{
    const ExsRollup *rollup = batch->cached->rollup;
    MemoryContext caller = MemoryContextSwitchTo(batch->memory);

    if (!batch->is_history)
        batch->intake = exs_table_intake(rollup, batch->cached->columns);
    batch->groups = exs_new_groups(rollup, batch->is_history ? EXS_MERGING : EXS_BUILDING);
    if (rollup->above)
        batch->flow = exs_new_flow(rollup, EXS_KEYS_ONLY);
    MemoryContextSwitchTo(caller);
}

static ExsBatch *new_batch(ExsCached *cached, bool is_history)
{
    static bool is_watching;
    MemoryContext memory =
        AllocSetContextCreate(cached->memory, "exsketch rollup batch", ALLOCSET_DEFAULT_SIZES);
    ExsBatch *batch = MemoryContextAlloc(memory, sizeof *batch);

    if (!is_watching) {
        RegisterXactCallback(on_transaction, NULL);
        RegisterSubXactCallback(on_subtransaction, NULL);
        is_watching = true;
    }
    *batch = (ExsBatch){.cached = cached, .memory = memory, .is_history = is_history};
    return batch;
}

ExsBatch *exs_batch_for(ExsCached *cached, bool is_history)
{
    SubTransactionId level = GetCurrentSubTransactionId();
    ExsBatch *batch;

    for (batch = batches; batch; batch = batch->next)
        if (batch->cached == cached && batch->level == level && batch->is_history == is_history)
            return batch;
    if (cached->idle && !is_history) {
        batch = cached->idle;
        cached->idle = NULL;
    } else {
        batch = new_batch(cached, is_history);
    }
    batch->level = level;
    batch->next = batches;
    batches = batch;
    if (!batch->groups)
        as_owner(batch, compile, NULL);
    return batch;
}

/* A fold or a read evaluates the same, and must not be the first to fail. */
static void check_keys_above(ExsFlow *level, ExsRow row)
{
    exs_check_keys(level->rollup, row);
    exs_flow_up(level, row, check_keys_above);
}

static void append(ExsBatch *batch, const void *unused)
{
    ExsRollup *rollup = batch->cached->rollup;
    MemoryContext whole = exs_enter_scratch();
    ExsTable *pending = exs_open_table(rollup, rollup->of.pending, RowExclusiveLock);
    ExsTrial *trial = exs_start_trial(rollup, batch->is_history);
    MemoryContext scratch = exs_enter_scratch();

    /* An index that the owner has added can run any code. */
    ExsCaller caller = exs_act_as(rollup->of.owner, pending->relation->rd_rel->relhasindex);

    for (const ExsGroup *group = exs_first_group(batch->groups); group; group = group->next) {
        ExsRow row = exs_finish_group(batch->groups, group);

        CHECK_FOR_INTERRUPTS();
        exs_check_keys(rollup, row);
        exs_check_totals(rollup, row, EXS_SHARE_OF_A_STATEMENT);
        if (batch->flow)
            exs_flow_up(batch->flow, row, check_keys_above);
        if (trial)
            exs_add_to_trial(trial, row);
        exs_note_pending(exs_insert_row(pending, row));
        MemoryContextReset(scratch);
    }
    exs_resume(caller);
    exs_leave_scratch(scratch);
    exs_close_table(pending);
    exs_clear_groups(batch->groups);
    if (trial)
        exs_hold_trial(trial);
    exs_leave_scratch(whole);
}

static void add_source_row(ExsBatch *batch, const void *values)
{
    exs_take_row(batch->intake, values, batch->groups);
    if (exs_groups_are_full(batch->groups))
        append(batch, NULL);
}

void exs_add_source_row(ExsBatch *batch, const NullableDatum *values)
{
    as_owner(batch, add_source_row, values);
}

static void add_history(ExsBatch *batch, const void *argument)
{
    ExsRow row = *(const ExsRow *)argument;

    exs_merge_row(batch->groups, exs_find_group(batch->groups, row, true), row);
    if (exs_groups_are_full(batch->groups))
        append(batch, NULL);
}

void exs_add_history(ExsBatch *batch, ExsRow row)
{
    as_owner(batch, add_history, &row);
}

void exs_append_batches(void)
{
    SubTransactionId level = GetCurrentSubTransactionId();

    for (ExsBatch **link = &batches; *link;) {
        ExsBatch *batch = *link;

        if (batch->level != level || batch->is_busy) {
            link = &batch->next;
            continue;
        }
        if (exs_first_group(batch->groups))
            as_owner(batch, append, NULL);

        /* The query's functions may have changed the list. */
        for (link = &batches; *link != batch;)
            link = &(*link)->next;
        end_batch(link, true);
    }
}

void exs_check_no_batch(const ExsRollup *rollup)
{
    for (const ExsBatch *batch = batches; batch; batch = batch->next)
        if (list_member_oid(batch->cached->relations, rollup->of.view))
            ereport(ERROR, errcode(ERRCODE_OBJECT_IN_USE),
                    errmsg("a running statement is writing to rollup \"%s\"", rollup->name),
                    errhint("Make this call in a statement of its own."));
}
