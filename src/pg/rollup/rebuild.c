/*
 * A raw row and its pending row commit together. So in one snapshot a rebuild can replace what it
 * sees of the rollup by what it sees of the source, while writers go on.
 */
#include "pg/rollup/rebuild.h"

#include "executor/spi.h"
#include "executor/tstoreReceiver.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"
#include "utils/sortsupport.h"
#include "utils/typcache.h"

#include "pg/rollup/catalog.h"
#include "pg/rollup/flow.h"
#include "pg/rollup/fold.h"
#include "pg/rollup/limits.h"
#include "pg/rollup/parts.h"
#include "pg/rollup/text.h"

/* The result of a query for a rollup's first columns. A parallel plan must end before we write. */
typedef struct Selected {
    Tuplestorestate *rows;
    TupleTableSlot *slot;
    ExsRow row;
} Selected;

static Selected run_select(const ExsRollup *rollup, int columns, const char *sql)
{
    TupleDesc types = CreateTemplateTupleDesc(columns);
    SPIExecuteOptions options = {.read_only = true, .dest = CreateDestReceiver(DestTuplestore)};

    for (int i = 0; i < columns; i++)
        TupleDescInitEntry(types, i + 1, NULL, rollup->columns[i].type, -1, 0);
    EXS_FINISH_TUPLE_DESC(types);

    Selected result = {tuplestore_begin_heap(false, false, maintenance_work_mem),
                       MakeSingleTupleTableSlot(types, &TTSOpsMinimalTuple), exs_new_row(rollup)};
    ExsCaller caller = exs_act_as(rollup->of.owner, true);

    SetTuplestoreDestReceiverParams(options.dest, result.rows, CurrentMemoryContext, false, types,
                                    "a rollup's query gave other columns than it keeps");
    exs_set("work_mem", psprintf("%d", Max(work_mem, maintenance_work_mem)));
    exs_set("row_security", "off");
    SPI_connect();
    if (SPI_execute_extended(sql, &options) < 0)
        elog(ERROR, "could not run: %s", sql);
    SPI_finish();
    exs_resume(caller);
    return result;
}

static bool next_row(const Selected *result)
{
    CHECK_FOR_INTERRUPTS();
    if (!tuplestore_gettupleslot(result->rows, true, false, result->slot))
        return false;
    slot_getallattrs(result->slot);
    memcpy(result->row.values, result->slot->tts_values, result->slot->tts_nvalid * sizeof(Datum));
    memcpy(result->row.nulls, result->slot->tts_isnull, result->slot->tts_nvalid * sizeof(bool));
    return true;
}

/* A query without keys gives a row even of nothing. */
static bool counts_something(const ExsRollup *rollup, ExsRow row)
{
    return exs_count_in(row, exs_raw_rows_column(rollup)) > 0 ||
           exs_count_in(row, exs_inserted_rows_column(rollup)) > 0;
}

static void add_built(ExsParts *parts, ExsRow row)
{
    exs_check_keys(parts->table->rollup, row);
    exs_check_totals(parts->table->rollup, row, EXS_SHARE_OF_A_BUILD);
    exs_add_part(parts, row, EXS_FIRST_STAGE);
}

void exs_fill(const ExsRollup *rollup)
{
    Selected built = run_select(rollup, rollup->count, exs_build_sql(rollup, EXS_ALL_KEYS));
    ExsParts *parts = exs_open_parts(rollup, RowExclusiveLock);

    while (next_row(&built)) {
        MemoryContext scratch = exs_enter_scratch();

        if (counts_something(rollup, built.row))
            add_built(parts, built.row);
        exs_leave_scratch(scratch);
    }
    exs_close_parts(parts);
    tuplestore_end(built.rows);
}

static char *key_text(const ExsRollup *rollup, ExsRow row)
{
    StringInfo labels = makeStringInfo();
    StringInfo values = makeStringInfo();

    for (int i = 0; i < rollup->key_count; i++) {
        const char *comma = i > 0 ? ", " : "";
        Oid output;
        bool is_varlena;

        getTypeOutputInfo(rollup->columns[i].type, &output, &is_varlena);
        appendStringInfo(labels, "%s%s", comma, rollup->columns[i].label);
        appendStringInfo(values, "%s%s", comma,
                         row.nulls[i] ? "null" : OidOutputFunctionCall(output, row.values[i]));
    }
    return rollup->key_count ? psprintf("key (%s)=(%s)", labels->data, values->data)
                             : "its one row";
}

/* Deletes the key's parts, unless this rebuild has. `built` is what takes their place. */
static void delete_parts(ExsParts *parts, ExsRow built, bool force)
{
    const ExsRollup *rollup = parts->table->rollup;
    int raw = exs_raw_rows_column(rollup);
    int inserted = exs_inserted_rows_column(rollup);
    int64 old_raw = 0;
    int64 old_inserted = 0;
    ListCell *cell;

    foreach (cell, exs_parts_of(parts, built)) {
        ExsPart *part = lfirst(cell);

        if (exs_delete_row(parts->table, &part->place)) {
            old_raw += exs_count_in(part->row, raw);
            old_inserted += exs_count_in(part->row, inserted);
        }
    }

    bool loses_raw = old_raw > exs_count_in(built, raw);

    if (!force && (loses_raw || old_inserted > exs_count_in(built, inserted)))
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("rebuilding rollup \"%s\" would lose history of %s", rollup->name,
                       key_text(rollup, built)),
                loses_raw ? errdetail("It has counted %lld rows, and \"%s\" has %lld.",
                                      (long long)old_raw, get_rel_name(rollup->of.source),
                                      (long long)exs_count_in(built, raw))
                          : errdetail("It holds history that was inserted."),
                errhint("Choose a range whose rows are all there, or pass force => true."));
}

static void note_key(ExsFlow *level, ExsRow row)
{
    exs_find_group(level->groups, row, true);
}

/* The least range that has the keys of the level's groups. */
static ExsRange range_of_groups(const ExsFlow *level)
{
    const ExsColumn *key = &level->rollup->columns[0];
    SortSupportData order = {.ssup_cxt = CurrentMemoryContext, .ssup_collation = key->collation};
    ExsRange range = EXS_ALL_KEYS;

    if (level->rollup->key_count == 0)
        return range;
    PrepareSortSupportFromOrderingOp(lookup_type_cache(key->type, TYPECACHE_LT_OPR)->lt_opr,
                                     &order);
    for (const ExsGroup *group = exs_first_group(level->groups); group; group = group->next) {
        NullableDatum value = {group->row.values[0], group->row.nulls[0]};

        if (value.isnull)
            return EXS_ALL_KEYS;
        if (range.low.isnull || order.comparator(value.value, range.low.value, &order) < 0)
            range.low = value;
        if (range.high.isnull || order.comparator(value.value, range.high.value, &order) > 0)
            range.high = value;
    }
    range.has_high = true;
    return range;
}

/* Above the rollup that was asked for, only the keys in a level's groups are rebuilt. */
static int64 replace_keys(const ExsFlow *level, ExsParts *parts, Selected result, bool are_built,
                          bool force)
{
    int64 keys = 0;

    while (next_row(&result)) {
        MemoryContext scratch = exs_enter_scratch();

        if ((!level->intake || exs_find_group(level->groups, result.row, false)) &&
            (!are_built || counts_something(level->rollup, result.row))) {
            delete_parts(parts, result.row, force);
            if (are_built)
                add_built(parts, result.row);
            exs_flow_up(level, result.row, note_key);
            keys++;
        }
        exs_leave_scratch(scratch);
    }
    tuplestore_end(result.rows);
    return keys;
}

static int64 rebuild_level(const ExsFlow *level, ExsRange range, bool force)
{
    const ExsRollup *rollup = level->rollup;
    Selected built = run_select(rollup, rollup->count, exs_build_sql(rollup, range));
    Selected old =
        run_select(rollup, rollup->key_count,
                   psprintf("SELECT %s FROM %s WHERE %s", exs_names_sql(rollup, rollup->key_count),
                            exs_relation_sql(rollup->of.parts), exs_in_range_sql(rollup, range)));
    ExsParts *parts = exs_open_parts(rollup, RowExclusiveLock);
    int64 keys = replace_keys(level, parts, built, true, force);
    ListCell *cell;

    replace_keys(level, parts, old, false, force);
    exs_close_parts(parts);
    exs_see_own_changes();
    foreach (cell, level->above)
        if (exs_first_group(((ExsFlow *)lfirst(cell))->groups))
            rebuild_level(lfirst(cell), range_of_groups(lfirst(cell)), force);
    return keys;
}

static void delete_pending(const ExsRollup *rollup, ExsRange range)
{
    char *sql = psprintf("DELETE FROM %s WHERE %s", exs_relation_sql(rollup->of.pending),
                         exs_in_range_sql(rollup, range));

    SPI_connect();
    if (SPI_execute_snapshot(SPI_prepare(sql, 0, NULL), NULL, NULL, GetActiveSnapshot(),
                             InvalidSnapshot, false, true, 0) < 0)
        elog(ERROR, "could not run: %s", sql);
    SPI_finish();
}

int64 exs_rebuild(ExsRollup *rollup, ExsRange range, bool force)
{
    /* No need to count those, so this is also the way out where they fail to fold. */
    if (force)
        delete_pending(rollup, range);
    exs_fold(rollup, &(ExsFold){.budget = EXS_NO_BUDGET});
    return rebuild_level(exs_new_flow(rollup, EXS_KEYS_ONLY), range, force);
}
