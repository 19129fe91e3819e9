/*
 * A database has at most one worker, so many rollups take one slot. It folds twice a second while
 * rows keep coming, and then exits. One that stays busy hands over to a new one, so that a rollup
 * whose fold has failed is tried again.
 */
#include "pg/rollup/worker.h"

#include "access/relation.h"
#include "catalog/pg_database.h"
#include "commands/vacuum.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "parser/parser.h"
#include "pgstat.h"
#include "postmaster/bgworker.h"
#include "storage/bufmgr.h"
#include "storage/ipc.h"
#include "storage/latch.h"
#include "storage/lock.h"
#include "tcop/tcopprot.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/timeout.h"
#include "utils/timestamp.h"

#include "pg/rollup/catalog.h"
#include "pg/rollup/fold.h"
#include "pg/rollup/layout.h"
#include "pg/rollup/objects.h"
#include "pg/rollup/stack.h"

#define BYTES_FOR_A_WAKE_UP (64 * 1024)

#define NAP_MS 100
#define NAPS_IN_A_ROUND 5
#define MOST_ROUNDS 60
#define ROWS_OF_AN_IDLE_ROUND 20
#define IDLE_ROUNDS_TO_EXIT 3
#define QUIET_MS 20000

/* About a second's work, so that DROP DATABASE, which waits for five, is noticed in time. */
#define BUDGET_OF_A_TRANSACTION 200000

/* No rollup keeps the others from their turn. */
#define TRANSACTIONS_IN_A_TURN 5
#define LONGEST_TRANSACTION_MS 60000

/* An emptied table of more pages slows each read enough to be worth the lock that cuts it short. */
#define PAGES_WORTH_CUTTING 128

static LOCKTAG worker_tag(void)
{
    LOCKTAG tag;

    SET_LOCKTAG_ADVISORY(tag, MyDatabaseId, InvalidOid, 0, EXS_LOCK_SPACE);
    return tag;
}

static bool is_free(LOCKTAG tag, LOCKMODE mode)
{
    return LockAcquire(&tag, mode, true, true) != LOCKACQUIRE_NOT_AVAIL &&
           LockRelease(&tag, mode, true);
}

static bool start_worker(Oid only, BackgroundWorkerHandle **handle)
{
    BackgroundWorker worker = {
        .bgw_name = "exsketch fold",
        .bgw_type = "exsketch fold",
        .bgw_flags = BGWORKER_SHMEM_ACCESS | BGWORKER_BACKEND_DATABASE_CONNECTION,
        .bgw_start_time = BgWorkerStart_RecoveryFinished,
        .bgw_restart_time = BGW_NEVER_RESTART,
        .bgw_library_name = "exsketch",
        .bgw_function_name = "exsketch_fold_worker",
        .bgw_main_arg = ObjectIdGetDatum(MyDatabaseId),
        .bgw_notify_pid = handle ? MyProcPid : 0,
    };

    memcpy(worker.bgw_extra, &only, sizeof only);
    return RegisterDynamicBackgroundWorker(&worker, handle);
}

static bool is_due;

/* A session starts at a random point, so that those that write one row each take their turn. */
void exs_note_pending(Size bytes)
{
    static int64 until_due;

    if (until_due == 0)
        until_due = 1 + murmurhash32(MyProcPid ^ (uint32)MyStartTimestamp) % BYTES_FOR_A_WAKE_UP;
    until_due -= (int64)bytes;
    if (until_due <= 0) {
        until_due = BYTES_FOR_A_WAKE_UP;
        is_due = true;
    }
}

/* After the commit nothing may fail, so the lock is tried before it. Without a slot, it is later.
 */
void exs_wake_worker_on(XactEvent event)
{
    if (!is_due)
        return;
    if (event == XACT_EVENT_PRE_COMMIT || event == XACT_EVENT_PRE_PREPARE) {
        is_due = is_free(worker_tag(), ShareLock);
    } else if (event == XACT_EVENT_COMMIT || event == XACT_EVENT_PREPARE) {
        start_worker(InvalidOid, NULL);
        is_due = false;
    }
}

void exs_fold_in_worker(Oid view)
{
    BackgroundWorkerHandle *handle;

    if (!start_worker(view, &handle))
        ereport(ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
                errmsg("a fold above READ COMMITTED needs a background worker, and none is free"),
                errhint("Call it after BEGIN ISOLATION LEVEL READ COMMITTED."));
    WaitForBackgroundWorkerShutdown(handle);
}

/* DROP, RENAME and a copy of the database lock it, and then wait for its sessions to end. */
static void exit_if_in_the_way(void)
{
    LOCKTAG database;

    CHECK_FOR_INTERRUPTS();
    SET_LOCKTAG_OBJECT(database, InvalidOid, DatabaseRelationId, MyDatabaseId, 0);
    if (!is_free(database, RowExclusiveLock))
        proc_exit(0);
}

static void run_vacuum(const char *sql)
{
    exit_if_in_the_way();
    StartTransactionCommand();
    PushActiveSnapshot(GetTransactionSnapshot());

    /* The statement outlives the transactions that VACUUM ends. */
    MemoryContextSwitchTo(PortalContext);
    ExecVacuum(make_parsestate(NULL),
               (VacuumStmt *)linitial_node(RawStmt, raw_parser(sql, RAW_PARSE_DEFAULT))->stmt,
               true);
    if (ActiveSnapshotSet())
        PopActiveSnapshot();
    CommitTransactionCommand();
}

static BlockNumber pages_of(Oid table)
{
    Relation opened = relation_open(table, AccessShareLock);
    BlockNumber pages = RelationGetNumberOfBlocks(opened);

    relation_close(opened, NoLock);
    return pages;
}

/* Autovacuum comes once a minute at most, and a busy rollup replaces its parts faster. */
static bool has_many_dead(Oid table)
{
    const PgStat_StatTabEntry *counts = pgstat_fetch_stat_tabentry(table);

    return counts && EXS_DEAD_TUPLES(counts) > 1000 + EXS_LIVE_TUPLES(counts) / 4;
}

static List *vacuums_for(ExsRollup *rollup, bool has_folded, bool is_idle)
{
    List *commands = NIL;
    ListCell *cell;

    foreach (cell, exs_rollups_from(rollup)) {
        const ExsLayout *of = &((ExsRollup *)lfirst(cell))->of;
        BlockNumber pages = pages_of(of->pending);
        bool cuts = is_idle && pages > PAGES_WORTH_CUTTING;

        if (cuts || (has_folded && pages > 0))
            commands = lappend(commands, psprintf("VACUUM (SKIP_LOCKED, TRUNCATE %d) %s", cuts,
                                                  exs_relation_sql(of->pending)));
        if (has_many_dead(of->parts))
            commands = lappend(commands, psprintf("VACUUM (SKIP_LOCKED, TRUNCATE 0, PARALLEL 0) %s",
                                                  exs_relation_sql(of->parts)));
    }
    return commands;
}

static bool is_awaited(void)
{
    return MyBgworkerEntry->bgw_notify_pid != 0;
}

static void name_rollup(void *name)
{
    errcontext("folding rollup \"%s\"", (char *)name);
}

/*
 * One transaction. It passes over a rollup that is gone, replicated or in another's hands, and over
 * one that stands on another, since a fold serves the whole stack.
 */
static List *fold_some(Oid view, ExsFold *fold)
{
    ExsLayout layout;

    if (!exs_read_layout(view, &layout) || exs_is_replicated(&layout) ||
        get_rel_relkind(layout.source) == RELKIND_VIEW ||
        !(is_awaited() || exs_try_to_lock_stack(view)))
        return NIL;

    ExsRollup *rollup = exs_lock_rollup(view);
    ExsCaller caller = exs_begin_upkeep(rollup);
    ListCell *cell;

    exs_fold(rollup, fold);
    foreach (cell, fold->quiet_since ? exs_rollups_from(rollup) : NIL)
        exs_seal(&((ExsRollup *)lfirst(cell))->of);
    exs_end_upkeep(caller);
    return vacuums_for(rollup, fold->rows > 0, fold->quiet_since == DT_NOEND);
}

typedef struct Job {
    Oid view;
    char *name;
} Job;

static int64 fold_rollup(const Job *job, TimestampTz quiet_since)
{
    ErrorContextCallback context = {error_context_stack, name_rollup, job->name};
    ExsFold fold = {.quiet_since = quiet_since};
    List *vacuums = NIL;
    ListCell *cell;

    error_context_stack = &context;
    for (int i = 0; fold.budget <= 0 && (is_awaited() || i < TRANSACTIONS_IN_A_TURN); i++) {
        exit_if_in_the_way();
        enable_timeout_after(STATEMENT_TIMEOUT, LONGEST_TRANSACTION_MS);
        MemoryContextReset(PortalContext);
        SetCurrentStatementStartTimestamp();
        StartTransactionCommand();
        MemoryContextSwitchTo(PortalContext);
        fold.budget = BUDGET_OF_A_TRANSACTION;
        vacuums = fold_some(job->view, &fold);
        CommitTransactionCommand();
    }
    disable_timeout(STATEMENT_TIMEOUT, false);
    pgstat_report_stat(true);
    foreach (cell, vacuums)
        run_vacuum(lfirst(cell));
    error_context_stack = context.previous;
    return fold.rows;
}

/* A failure goes to the log, and must not keep the other rollups from their turn. */
static int64 fold_or_log(const Job *job, TimestampTz quiet_since, List **failed)
{
    volatile int64 rows = 0;

    PG_TRY();
    {
        rows = fold_rollup(job, quiet_since);
    }
    PG_CATCH();
    {
        HOLD_INTERRUPTS();
        disable_all_timeouts(false);
        QueryCancelPending = false;
        MemoryContextSwitchTo(TopMemoryContext);
        if (geterrcode() != ERRCODE_LOCK_NOT_AVAILABLE)
            *failed = lappend_oid(*failed, job->view);
        EmitErrorReport();
        AbortOutOfAnyTransaction();
        FlushErrorState();
        RESUME_INTERRUPTS();
    }
    PG_END_TRY();
    return rows;
}

static List *list_jobs(MemoryContext memory, Oid only)
{
    List *jobs = NIL;
    ListCell *cell;

    StartTransactionCommand();
    MemoryContextSwitchTo(memory);
    foreach (cell, only ? list_make1_oid(only) : exs_rollup_views()) {
        Job *job = palloc(sizeof *job);

        *job = (Job){lfirst_oid(cell), get_rel_name(lfirst_oid(cell))};
        if (job->name)
            jobs = lappend(jobs, job);
    }
    CommitTransactionCommand();
    return jobs;
}

static int64 fold_all(Oid only, TimestampTz quiet_since)
{
    static List *failed;
    MemoryContext round =
        AllocSetContextCreate(TopMemoryContext, "exsketch fold round", ALLOCSET_DEFAULT_SIZES);
    int64 rows = 0;
    ListCell *cell;

    pgstat_report_activity(STATE_RUNNING, "folding rollups");
    foreach (cell, list_jobs(round, only))
        if (!list_member_oid(failed, ((Job *)lfirst(cell))->view))
            rows += fold_or_log(lfirst(cell), quiet_since, &failed);
    pgstat_report_activity(STATE_IDLE, NULL);
    MemoryContextSwitchTo(TopMemoryContext);
    MemoryContextDelete(round);
    return rows;
}

static void rest(void)
{
    for (int i = 0; i < NAPS_IN_A_ROUND; i++) {
        (void)WaitLatch(MyLatch, WL_LATCH_SET | WL_TIMEOUT | WL_EXIT_ON_PM_DEATH, NAP_MS,
                        PG_WAIT_EXTENSION);
        ResetLatch(MyLatch);
        exit_if_in_the_way();
    }
}

/* The database's defaults are for its users. A fold that a crash undoes is simply done again. */
static void connect_to(Oid database)
{
    static const char *const settings[][2] = {
        {"default_transaction_isolation", "read committed"},
        {"default_transaction_read_only", "off"},
        {"search_path", "pg_catalog, pg_temp"},
        {"synchronous_commit", "off"},
        {"transaction_timeout", "0"},
        {"lock_timeout", "500ms"}, /* so that it, and not a user, gives way in a deadlock */
    };

    pqsignal(SIGTERM, die);
    BackgroundWorkerUnblockSignals();
    BackgroundWorkerInitializeConnectionByOid(database, InvalidOid, 0);
    for (size_t i = 0; i < lengthof(settings); i++)
        if (GetConfigOption(settings[i][0], true, false))
            SetConfigOption(settings[i][0], settings[i][1], PGC_SUSET, PGC_S_OVERRIDE);

    /* VACUUM keeps its own state under this one. */
    PortalContext =
        AllocSetContextCreate(TopMemoryContext, "exsketch fold", ALLOCSET_DEFAULT_SIZES);
}

void exsketch_fold_worker(Datum database)
{
    Oid only;
    int idle_rounds = 0;

    memcpy(&only, MyBgworkerEntry->bgw_extra, sizeof only);
    connect_to(DatumGetObjectId(database));
    if (only) {
        fold_all(only, DT_NOEND);
        return;
    }

    LOCKTAG tag = worker_tag();

    if (LockAcquire(&tag, ExclusiveLock, true, true) == LOCKACQUIRE_NOT_AVAIL)
        return;
    for (int round = 0; round < MOST_ROUNDS && idle_rounds < IDLE_ROUNDS_TO_EXIT; round++) {
        rest();
        idle_rounds = fold_all(InvalidOid, 0) > ROWS_OF_AN_IDLE_ROUND ? 0 : idle_rounds + 1;
    }

    /* The last round follows the lock's release, for a writer that has just found the lock taken.
     */
    LockRelease(&tag, ExclusiveLock, true);
    if (idle_rounds == IDLE_ROUNDS_TO_EXIT) {
        fold_all(InvalidOid, DT_NOEND);
    } else {
        fold_all(InvalidOid, TimestampTzPlusMilliseconds(GetCurrentTimestamp(), -QUIET_MS));
        start_worker(InvalidOid, NULL);
    }
}
