#include "pg/rollup/layout.h"

#include "access/genam.h"
#include "access/relation.h"
#include "access/table.h"
#include "catalog/dependency.h"
#include "catalog/namespace.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_subscription_rel.h"
#include "catalog/pg_type.h"
#include "commands/trigger.h"
#include "nodes/makefuncs.h"
#include "rewrite/rewriteHandler.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "pg/call.h"
#include "pg/rollup/catalog.h"
#include "pg/rollup/query.h"

static void check_version(int32 version)
{
    if (version != EXS_LAYOUT_VERSION)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("a rollup has layout %d, and this exsketch knows only %d", version,
                       EXS_LAYOUT_VERSION),
                errhint("Install the release that made the rollup, or a later one."));
}

EXS_SQL_FUNCTION(exsketch_rollup_layout)
{
    check_version(PG_GETARG_INT32(0));
    PG_RETURN_BOOL(true);
}

static Oid layout_function(void)
{
    return exs_own_function("exsketch_rollup_layout", 4,
                            (Oid[]){INT4OID, REGCLASSOID, REGCLASSOID, REGCLASSOID});
}

Query *exs_query_of(Oid view)
{
    Relation relation =
        get_rel_relkind(view) == RELKIND_VIEW ? try_relation_open(view, AccessShareLock) : NULL;
    Query *query = NULL;

    if (relation) {
        if (relation->rd_rules)
            query = copyObject(get_view_query(relation));
        relation_close(relation, AccessShareLock);
    }
    return query;
}

/* 0 unless the argument is a constant of 32 bits. */
static Oid constant_in(const FuncExpr *call, int argument)
{
    const Const *value = list_nth(call->args, argument);

    return IsA(value, Const) && !value->constisnull ? DatumGetObjectId(value->constvalue) : 0;
}

static bool is_temporary(Oid relation)
{
    return isAnyTempNamespace(get_rel_namespace(relation));
}

static bool is_own(const ExsLayout *layout, Oid relation, char kind)
{
    return get_rel_relkind(relation) == kind && !is_temporary(relation) &&
           exs_owner_of(relation) == layout->owner;
}

bool exs_read_layout(Oid view, ExsLayout *layout)
{
    const Query *query = exs_query_of(view);
    const FuncExpr *call = query ? (FuncExpr *)query->jointree->quals : NULL;

    if (!call || is_temporary(view) || !IsA(call, FuncExpr) || call->funcid != layout_function())
        return false;
    *layout = (ExsLayout){.view = view,
                          .definition = constant_in(call, 1),
                          .parts = constant_in(call, 2),
                          .pending = constant_in(call, 3),
                          .owner = exs_owner_of(view)};
    if (!is_own(layout, layout->definition, RELKIND_VIEW) ||
        !is_own(layout, layout->parts, RELKIND_RELATION) ||
        !is_own(layout, layout->pending, RELKIND_RELATION) ||
        constant_in(call, 0) != EXS_LAYOUT_VERSION)
        return false;
    query = exs_query_of(layout->definition);
    layout->source = query ? exs_source_of(query) : InvalidOid;
    return OidIsValid(layout->source);
}

List *exs_rollup_views(void)
{
    Oid function = layout_function();

    return function ? exs_dependent_views(exs_address(ProcedureRelationId, function)) : NIL;
}

static List *views_on(Oid relation)
{
    return exs_dependent_views(exs_address(RelationRelationId, relation));
}

List *exs_layouts_around(Oid relation)
{
    List *rollups = exs_rollup_views();
    List *layouts = NIL;
    ListCell *cell;

    if (!rollups)
        return NIL;

    /* A source is named by the definition, and that by the view. */
    List *near = lappend_oid(views_on(relation), relation);

    foreach (cell, views_on(relation))
        near = list_concat(near, views_on(lfirst_oid(cell)));
    foreach (cell, rollups) {
        ExsLayout *of = palloc(sizeof *of);

        if (list_member_oid(near, lfirst_oid(cell)) && exs_read_layout(lfirst_oid(cell), of) &&
            (relation == of->view || relation == of->definition || relation == of->parts ||
             relation == of->pending || relation == of->source))
            layouts = lappend(layouts, of);
    }
    return layouts;
}

static bool is_rollup_function(Oid function)
{
    static const char prefix[] = "exsketch_rollup_";

    return strncmp(get_func_name(function), prefix, strlen(prefix)) == 0 &&
           getExtensionOfObject(ProcedureRelationId, function) == exs_extension();
}

bool exs_is_rollup_trigger(const Trigger *trigger)
{
    return is_rollup_function(trigger->tgfoid);
}

FuncExpr *exs_condition_of(const Trigger *trigger, Oid view)
{
    FuncExpr *call = trigger->tgqual ? stringToNode(trigger->tgqual) : NULL;

    return call && IsA(call, FuncExpr) && is_rollup_function(call->funcid) &&
                   constant_in(call, 0) == view
               ? call
               : NULL;
}

static bool is_for(const ExsLayout *layout, Oid relation, const Trigger *trigger)
{
    return exs_is_rollup_trigger(trigger) &&
           (relation != layout->source || exs_condition_of(trigger, layout->view));
}

/* A later one for the same event was attached by hand, and must stay free to be dropped. */
static bool has_elder(const ExsLayout *layout, Oid relation, const TriggerDesc *all,
                      const Trigger *trigger)
{
    for (const Trigger *other = all->triggers; other < all->triggers + all->numtriggers; other++)
        if (other->tgtype == trigger->tgtype && other->tgoid < trigger->tgoid &&
            is_for(layout, relation, other))
            return true;
    return false;
}

List *exs_triggers_on(const ExsLayout *layout, Oid relation)
{
    Relation opened = relation_open(relation, AccessShareLock);
    TriggerDesc *all = CopyTriggerDesc(opened->trigdesc);
    List *found = NIL;

    relation_close(opened, NoLock);
    for (int i = 0; all && i < all->numtriggers; i++)
        if (is_for(layout, relation, &all->triggers[i]) &&
            !has_elder(layout, relation, all, &all->triggers[i]))
            found = lappend(found, &all->triggers[i]);
    return found;
}

bool exs_is_replicated(const ExsLayout *layout)
{
    Relation table = table_open(SubscriptionRelRelationId, AccessShareLock);
    ScanKeyData key;

    ScanKeyInit(&key, Anum_pg_subscription_rel_srrelid, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(layout->pending));

    SysScanDesc scan =
        systable_beginscan(table, SubscriptionRelSrrelidSrsubidIndexId, true, NULL, 1, &key);
    bool found = systable_getnext(scan) != NULL;

    systable_endscan(scan);
    table_close(table, AccessShareLock);
    return found;
}
