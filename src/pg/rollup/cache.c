#include "pg/rollup/cache.h"

#include "access/table.h"
#include "catalog/partition.h"
#include "catalog/pg_trigger.h"
#include "storage/lmgr.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "pg/rollup/layout.h"
#include "pg/rollup/query.h"
#include "pg/rollup/stack.h"

static ExsCached *cache;
static uint64 invalidations;

static void invalidate(Datum unused, Oid relation)
{
    invalidations++;
    for (ExsCached *cached = cache; cached; cached = cached->next)
        if (!OidIsValid(relation) || list_member_oid(cached->relations, relation) ||
            list_member_oid(cached->tables, relation))
            cached->is_stale = true;
}

static ExsCached *load(Oid view)
{
    static bool is_watching;
    MemoryContext memory =
        AllocSetContextCreate(CurrentMemoryContext, "exsketch rollup", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(memory);
    ExsCached *cached = palloc0(sizeof *cached);
    uint64 before = invalidations;
    ListCell *cell;

    if (!is_watching)
        CacheRegisterRelcacheCallback(invalidate, 0);
    is_watching = true;
    cached->memory = memory;
    cached->rollup = exs_load_rollup(view);
    cached->trust = exs_trust_in(exs_bottom_of(cached->rollup));
    foreach (cell, exs_rollups_from(exs_bottom_of(cached->rollup))) {
        const ExsLayout *of = &((ExsRollup *)lfirst(cell))->of;

        cached->relations =
            list_concat(cached->relations, list_make5_oid(of->view, of->definition, of->parts,
                                                          of->pending, of->source));
    }
    cached->is_stale = invalidations != before;
    cached->next = cache;
    MemoryContextSwitchTo(caller);
    MemoryContextSetParent(memory, CacheMemoryContext);
    return cache = cached;
}

static ExsCached *find(Oid view)
{
    for (ExsCached **link = &cache; *link;) {
        ExsCached *cached = *link;

        if (cached->is_stale) {
            /* A statement may still be using it. */
            MemoryContextSetParent(cached->memory, TopTransactionContext);
            *link = cached->next;
        } else if (cached->rollup->of.view == view) {
            return cached;
        } else {
            link = &cached->next;
        }
    }
    return load(view);
}

ExsCached *exs_rollup_to_write(Oid view)
{
    ExsCached *cached = find(view);

    LockRelationOid(exs_bottom_of(cached->rollup)->of.pending, RowExclusiveLock);
    return cached->is_stale ? find(view) : cached;
}

static _Noreturn void refuse_table(const ExsRollup *rollup, Oid table)
{
    ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
            errmsg("table \"%s\" has a trigger for rollup \"%s\" that the rollup did not make",
                   get_rel_name(table), rollup->name),
            errhint("Drop that trigger. If TimescaleDB or Citus has copied it, drop the rollup, "
                    "and see docs/scale-out.md."));
    pg_unreachable();
}

/* The WHEN clause of the table's one trigger on inserts for the rollup. */
static const FuncExpr *insert_condition(const ExsRollup *rollup, Relation table)
{
    const FuncExpr *found = NULL;

    for (int i = 0; table->trigdesc && i < table->trigdesc->numtriggers; i++) {
        const Trigger *trigger = &table->trigdesc->triggers[i];
        const FuncExpr *call = exs_condition_of(trigger, rollup->of.view);

        if (!call || strcmp(get_func_name(call->funcid), "exsketch_rollup_inserted") != 0)
            continue;
        if (found || trigger->tgtype != (TRIGGER_TYPE_ROW | TRIGGER_TYPE_INSERT))
            refuse_table(rollup, RelationGetRelid(table));
        found = call;
    }
    if (!found)
        refuse_table(rollup, RelationGetRelid(table));
    return found;
}

/* By name, since a partition has its own numbers. The first two arguments are no columns. */
static List *columns_handed_over(const ExsRollup *rollup, Oid table)
{
    Relation opened = table_open(table, AccessShareLock);
    const FuncExpr *call = insert_condition(rollup, opened);
    List *columns = NIL;
    ListCell *cell;

    table_close(opened, NoLock);
    for_each_from (cell, call->args, 2) {
        const Var *var = lfirst(cell);

        if (!IsA(var, Var) || var->varattno <= 0)
            refuse_table(rollup, table);
        columns = lappend_int(
            columns, get_attnum(rollup->of.source, get_attname(table, var->varattno, false)));
    }
    if (list_member_int(columns, InvalidAttrNumber) ||
        list_difference_int(exs_columns_read(rollup), columns))
        refuse_table(rollup, table);
    return columns;
}

void exs_check_table(ExsCached *cached, Oid table)
{
    const ExsRollup *rollup = cached->rollup;
    ListCell *cell;

    if (list_member_oid(cached->tables, table))
        return;
    if (table != rollup->of.source &&
        !(get_rel_relispartition(table) &&
          list_member_oid(get_partition_ancestors(table), rollup->of.source)))
        refuse_table(rollup, table);

    List *columns = columns_handed_over(rollup, table);
    MemoryContext caller = MemoryContextSwitchTo(cached->memory);

    if (!cached->tables) {
        cached->columns = list_copy(columns);
        cached->types = NIL;
        foreach (cell, columns)
            cached->types =
                lappend_oid(cached->types, get_atttype(rollup->of.source, lfirst_int(cell)));
    }
    if (!equal(columns, cached->columns))
        refuse_table(rollup, table);
    cached->tables = lappend_oid(cached->tables, table);
    MemoryContextSwitchTo(caller);
}
