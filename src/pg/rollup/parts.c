#include "pg/rollup/parts.h"

#include "access/relscan.h"
#include "access/tableam.h"
#include "catalog/pg_am.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"

#include "pg/rollup/flow.h"
#include "pg/rollup/stack.h"

static int own_column(const ExsRollup *rollup, const char *name, Oid type)
{
    AttrNumber number = get_attnum(rollup->of.parts, name);

    if (number <= 0 || get_atttype(rollup->of.parts, number) != type)
        exs_damaged(rollup, psprintf("its column %s", name));
    return number - 1;
}

ExsParts *exs_open_parts(const ExsRollup *rollup, LOCKMODE lock)
{
    ExsParts *parts = palloc0(sizeof *parts);

    parts->table = exs_open_table(rollup, rollup->of.parts, lock);
    parts->stage = own_column(rollup, "stage", INT2OID);
    parts->written_at = own_column(rollup, "written_at", TIMESTAMPTZOID);
    return parts;
}

void exs_close_parts(ExsParts *parts)
{
    if (parts->by_key)
        index_close(parts->by_key, NoLock);
    exs_close_table(parts->table);
}

static bool is_index_on(Relation index, const AttrNumber *columns, int count)
{
    return index->rd_rel->relam == BTREE_AM_OID && index->rd_index->indisvalid &&
           index->rd_index->indnkeyatts == count && RelationGetIndexPredicate(index) == NIL &&
           memcmp(index->rd_index->indkey.values, columns, count * sizeof *columns) == 0;
}

static Relation open_index(const ExsParts *parts, const AttrNumber *columns, int count)
{
    ListCell *cell;

    foreach (cell, RelationGetIndexList(parts->table->relation)) {
        Relation index = index_open(lfirst_oid(cell), AccessShareLock);

        if (is_index_on(index, columns, count))
            return index;
        index_close(index, AccessShareLock);
    }
    exs_damaged(parts->table->rollup, "an index of its parts");
}

static Relation open_by_stage(const ExsParts *parts)
{
    return open_index(parts, (AttrNumber[]){parts->stage + 1, parts->written_at + 1}, 2);
}

/* Without keys, any index finds all parts. */
static void open_by_key(ExsParts *parts)
{
    const ExsRollup *rollup = parts->table->rollup;
    MemoryContext caller = MemoryContextSwitchTo(parts->table->memory);
    AttrNumber *columns = palloc(rollup->key_count * sizeof *columns);

    for (int i = 0; i < rollup->key_count; i++)
        columns[i] = rollup->columns[i].in_parts;

    Relation index =
        rollup->key_count ? open_index(parts, columns, rollup->key_count) : open_by_stage(parts);

    parts->by_key = index;
    parts->equal_keys = palloc(rollup->key_count * sizeof(ScanKeyData));
    for (int i = 0; i < rollup->key_count; i++) {
        Oid equals = get_opfamily_member(index->rd_opfamily[i], index->rd_opcintype[i],
                                         index->rd_opcintype[i], BTEqualStrategyNumber);

        ScanKeyEntryInitialize(&parts->equal_keys[i], 0, columns[i], BTEqualStrategyNumber,
                               InvalidOid, index->rd_indcollation[i], get_opcode(equals), 0);
    }
    MemoryContextSwitchTo(caller);
}

static ExsPart *read_part(ExsParts *parts, HeapTuple tuple)
{
    ExsPart *part = palloc(sizeof *part);

    part->row = exs_read_tuple(parts->table, heap_copytuple(tuple));
    part->place = tuple->t_self;
    part->stage = DatumGetInt16(parts->table->tuple.values[parts->stage]);
    part->written_at = DatumGetTimestampTz(parts->table->tuple.values[parts->written_at]);
    return part;
}

static List *find_parts(ExsParts *parts, ExsRow keys, Snapshot scanned, Snapshot visible)
{
    int count = parts->table->rollup->key_count;
    ScanKeyData wanted[INDEX_MAX_KEYS];
    List *found = NIL;

    if (!parts->by_key)
        open_by_key(parts);
    for (int i = 0; i < count; i++) {
        wanted[i] = parts->equal_keys[i];
        wanted[i].sk_argument = keys.values[i];
        if (keys.nulls[i])
            ScanKeyEntryInitialize(&wanted[i], SK_ISNULL | SK_SEARCHNULL, wanted[i].sk_attno,
                                   InvalidStrategy, InvalidOid, InvalidOid, InvalidOid, 0);
    }

    Relation table = parts->table->relation;
    SysScanDesc scan = systable_beginscan_ordered(table, parts->by_key, scanned, count, wanted);

    for (HeapTuple tuple; (tuple = systable_getnext_ordered(scan, ForwardScanDirection));)
        if (scanned == visible || table_tuple_satisfies_snapshot(table, scan->slot, visible))
            found = lappend(found, read_part(parts, tuple));
    systable_endscan_ordered(scan);
    return found;
}

List *exs_parts_of(ExsParts *parts, ExsRow keys)
{
    return find_parts(parts, keys, GetActiveSnapshot(), GetActiveSnapshot());
}

/* Only a scan with an MVCC snapshot takes predicate locks. */
List *exs_peek_at_parts(ExsParts *parts, ExsRow keys, Snapshot snapshot)
{
    return find_parts(parts, keys, SnapshotAny, snapshot);
}

void exs_each_loose_part(ExsParts *parts, bool (*take)(const ExsPart *part, void *argument),
                         void *argument)
{
    Relation index = open_by_stage(parts);
    MemoryContext scratch = exs_enter_scratch();
    bool goes_on = true;
    ScanKeyData loose;

    MemoryContextSwitchTo(parts->table->memory);
    ScanKeyInit(&loose, parts->stage + 1, BTEqualStrategyNumber, F_INT2EQ,
                Int16GetDatum(EXS_LOOSE));

    SysScanDesc scan =
        systable_beginscan_ordered(parts->table->relation, index, GetActiveSnapshot(), 1, &loose);

    for (HeapTuple tuple;
         goes_on && (tuple = systable_getnext_ordered(scan, ForwardScanDirection));) {
        MemoryContextSwitchTo(scratch);
        goes_on = take(read_part(parts, tuple), argument);
        MemoryContextSwitchTo(parts->table->memory);
        MemoryContextReset(scratch);
    }
    systable_endscan_ordered(scan);
    index_close(index, NoLock);
    exs_leave_scratch(scratch);
}

/*
 * The stage and the time are a part's replica identity. A sequence would not follow a subscriber
 * that takes over. One process writes at a time, so it is enough that none uses a time twice, or
 * runs ahead of the clock.
 */
static TimestampTz unused_time(void)
{
    static TimestampTz last;
    TimestampTz now;

    while ((now = GetCurrentTimestamp()) == last)
        CHECK_FOR_INTERRUPTS();
    return last = now;
}

void exs_add_part(ExsParts *parts, ExsRow row, int stage)
{
    ExsRow tuple = parts->table->tuple;

    memset(tuple.nulls, true, RelationGetNumberOfAttributes(parts->table->relation));
    tuple.values[parts->stage] = Int16GetDatum(stage);
    tuple.values[parts->written_at] = TimestampTzGetDatum(unused_time());
    tuple.nulls[parts->stage] = tuple.nulls[parts->written_at] = false;
    exs_insert_row(parts->table, row);
}
