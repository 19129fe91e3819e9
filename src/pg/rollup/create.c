/* exsketch_create_rollup() and exsketch_drop_rollup(). */
#include "pg/compat.h"

#include "access/xact.h"
#include "catalog/namespace.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/varlena.h"

#include "pg/rollup/admit.h"
#include "pg/rollup/batch.h"
#include "pg/rollup/call.h"
#include "pg/rollup/catalog.h"
#include "pg/rollup/fold.h"
#include "pg/rollup/layout.h"
#include "pg/rollup/locks.h"
#include "pg/rollup/objects.h"
#include "pg/rollup/query.h"
#include "pg/rollup/rebuild.h"
#include "pg/rollup/stack.h"
#include "pg/rollup/text.h"

static Oid schema_for(RangeVar *name)
{
    Oid taken;
    Oid schema = RangeVarGetAndCheckCreationNamespace(name, NoLock, &taken);

    if (OidIsValid(taken))
        ereport(ERROR, errcode(ERRCODE_DUPLICATE_TABLE),
                errmsg("relation \"%s\" already exists", name->relname));
    if (isAnyTempNamespace(schema))
        exs_refuse_query("its objects in a temporary schema", "Name an ordinary schema.");
    return schema;
}

/* What is pending would reach a new rollup above, unchecked by its writers. */
static ExsRollup *prepare_to_stand_on(Oid view)
{
    exs_need_read_committed("exsketch_create_rollup");

    ExsRollup *below = exs_lock_rollup(view);
    Oid pending = exs_bottom_of(below)->of.pending;

    exs_check_no_batch(below);
    LockRelationOid(pending, ShareRowExclusiveLock);
    CacheInvalidateRelcacheByRelid(pending);

    ExsCaller caller = exs_begin_upkeep(below);

    exs_fold(below, &(ExsFold){.budget = EXS_NO_BUDGET});
    exs_end_upkeep(caller);
    return below;
}

static ExsRollup *admit(const Query *query, const char *name, bool has_history)
{
    ExsRollup *below = NULL;
    ExsLayout layout;

    exs_check_clauses(query);
    exs_check_owner(exs_source_of(query));
    if (has_history)
        exs_need_read_committed("exsketch_create_rollup");
    if (exs_read_layout(exs_source_of(query), &layout))
        below = prepare_to_stand_on(layout.view);
    else
        exs_admit_table(query);

    ExsRollup *rollup = exs_read_query(query, name, below);

    rollup->of.owner = below ? below->of.owner : GetUserId();
    for (int i = rollup->key_count; below && i < rollup->query_count; i++)
        if (below->columns[rollup->columns[i].below].lacks != EXS_NO_COLUMN)
            exs_add_flag(rollup, i);
    exs_admit_expressions(rollup);
    return rollup;
}

static void create_relations(ExsRollup *rollup, Oid schema, const char *query)
{
    rollup->of.definition = exs_create_definition(rollup->name, schema, query);

    ExsCaller caller = exs_write_sql_as(GetUserId());

    exs_create_tables(rollup, schema);
    exs_create_view(rollup, schema, "", false);
    exs_change_owner(&rollup->of, rollup->of.owner);
    exs_resume(caller);
}

EXS_SQL_FUNCTION(exsketch_create_rollup)
{
    exs_start_rollup_call(fcinfo, "name", "query", "history");

    RangeVar *name = makeRangeVarFromNameList(textToQualifiedNameList(PG_GETARG_TEXT_PP(0)));
    const char *query = text_to_cstring(PG_GETARG_TEXT_PP(1));
    bool has_history = PG_GETARG_BOOL(2);
    Oid schema = schema_for(name);
    ExsRollup *rollup = admit(exs_parse_query(query), name->relname, has_history);

    if (!rollup->below)
        exs_stop_writers(rollup->of.source);
    create_relations(rollup, schema, query);
    rollup = exs_load_rollup(rollup->of.view);

    ExsCaller caller = exs_begin_upkeep(rollup);

    if (has_history)
        exs_fill(rollup);
    exs_create_indexes(rollup);
    exs_create_triggers(rollup);
    if (has_history && rollup->key_count > 0)
        exs_run("ANALYZE %s (%s)", exs_relation_sql(rollup->of.parts),
                exs_names_sql(rollup, rollup->key_count));
    exs_seal(&rollup->of);
    exs_end_upkeep(caller);
    PG_RETURN_OID(rollup->of.view);
}

/* It needs only the layout, so that a damaged rollup can be dropped too. */
EXS_SQL_FUNCTION(exsketch_drop_rollup)
{
    exs_start_rollup_call(fcinfo, "name", NULL, NULL);

    Oid view = PG_GETARG_OID(0);
    ListCell *cell;

    exs_check_owner(view);
    exs_lock_out(view, NIL);

    ExsLayout layout = exs_layout_of(view);

    foreach (cell, exs_layouts_around(view))
        if (((ExsLayout *)lfirst(cell))->source == view)
            ereport(ERROR, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                    errmsg("rollup \"%s\" stands on \"%s\"",
                           get_rel_name(((ExsLayout *)lfirst(cell))->view), get_rel_name(view)),
                    errhint("Drop that one first."));
    exs_drop_objects(&layout);
    PG_RETURN_VOID();
}
