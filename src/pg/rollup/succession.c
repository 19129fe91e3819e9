#include "pg/rollup/succession.h"

#include "access/transam.h"
#include "access/xact.h"
#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "commands/view.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "storage/lmgr.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "pg/rollup/catalog.h"
#include "pg/rollup/layout.h"
#include "pg/rollup/owner.h"
#include "pg/rollup/query.h"

/* The one value of a query, which must not be NULL. */
static char *select_text(const char *sql)
{
    MemoryContext caller = CurrentMemoryContext;

    SPI_connect();
    if (SPI_execute(sql, false, 0) != SPI_OK_SELECT || SPI_processed != 1)
        elog(ERROR, "could not run: %s", sql);

    char *text =
        MemoryContextStrdup(caller, SPI_getvalue(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 1));

    SPI_finish();
    return text;
}

const char *exs_view_options_sql(Oid view)
{
    return select_text(
        psprintf("SELECT concat('WITH (' || array_to_string(reloptions, ', ') || ')')"
                 " FROM pg_class WHERE oid = %u",
                 view));
}

static void rename_view(Oid view, const char *name)
{
    exs_run("ALTER VIEW %s RENAME TO %s", exs_relation_sql(view), quote_identifier(name));
}

void exs_step_aside(Oid view)
{
    rename_view(view, ChooseRelationName("exsketch", NULL, "old", get_rel_namespace(view), false));
}

/* The new view has the default privileges of its maker, which the old one may have lost. */
static void hand_over_rights(Oid old, Oid new)
{
    exs_run(
        "%s",
        select_text(psprintf(
            "WITH views (old, new) AS (VALUES (%u::regclass, %u::regclass)), "
            "things AS ("
            "  SELECT 'VIEW ' || new AS thing, '' AS columns, coalesce(relacl, acldefault('r', "
            "relowner))"
            "         AS acl, obj_description(old, 'pg_class') AS remark"
            "  FROM views JOIN pg_class ON oid = old"
            "  UNION ALL"
            "  SELECT format('COLUMN %%s.%%I', new, attname), format('(%%I)', attname), a.attacl,"
            "         col_description(old, a.attnum)"
            "  FROM views, pg_attribute a JOIN pg_attribute b USING (attname)"
            "  WHERE a.attrelid = old AND b.attrelid = new) "
            "SELECT concat("
            "  (SELECT string_agg(DISTINCT format('REVOKE ALL ON %%s FROM %%s;', new,"
            "          coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC')), '')"
            "   FROM pg_class, aclexplode(coalesce(relacl, acldefault('r', relowner))) WHERE oid = "
            "new),"
            "  (SELECT string_agg(format('GRANT %%s %%s ON %%s TO %%s %%s;', privilege_type, "
            "columns, new,"
            "          coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC'),"
            "          CASE WHEN is_grantable THEN 'WITH GRANT OPTION' END), '')"
            "   FROM things, aclexplode(acl)),"
            "  (SELECT string_agg(format('COMMENT ON %%s IS %%L;', thing, remark), '') FROM "
            "things)) "
            "FROM views",
            old, new)));
}

/* Reading an array, a row or a range of a user's type can run the checks of anyone's domain. */
static bool has_checked_constant(Node *node, void *unused)
{
    if (!node)
        return false;
    if (IsA(node, Query))
        return query_tree_walker((Query *)node, has_checked_constant, unused, 0);
    if (IsA(node, Const) && !((Const *)node)->constisnull) {
        Oid type = getBaseType(((Const *)node)->consttype);

        return type >= FirstNormalObjectId && !type_is_enum(type) &&
               (get_typtype(type) != TYPTYPE_BASE || type_is_array(type));
    }
    return expression_tree_walker(node, has_checked_constant, unused);
}

/* It is read as its own owner, so it must run no code that the caller could have chosen. */
static void repoint(Oid view, const char *definition)
{
    if (exs_owner_of(view) != GetUserId() && has_checked_constant((Node *)exs_query_of(view), NULL))
        ereport(ERROR, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                errmsg("view %s reads the rollup, and only its owner can write it anew",
                       exs_relation_sql(view)),
                errhint("Drop that view first, or only add columns at the end."));

    ExsCaller caller = exs_act_as(exs_owner_of(view), true);

    StoreViewQuery(view, exs_parse_query(definition), true);
    exs_resume(caller);
    CommandCounterIncrement();
}

void exs_succeed(Oid old, Oid new)
{
    const char *name = get_rel_name(new);
    List *readers = exs_dependent_views(exs_address(RelationRelationId, old));
    List *definitions = NIL;
    ListCell *reader;
    ListCell *definition;

    /* The readers are written out while the old view has the name, and read when the new one has.
     */
    hand_over_rights(old, new);
    exs_step_aside(new);
    rename_view(old, name);
    foreach (reader, readers) {
        LockRelationOid(lfirst_oid(reader), AccessExclusiveLock);
        definitions =
            lappend(definitions,
                    select_text(psprintf("SELECT concat(pg_get_viewdef(%u))", lfirst_oid(reader))));
    }
    exs_step_aside(old);
    rename_view(new, name);
    forboth (reader, readers, definition, definitions)
        repoint(lfirst_oid(reader), lfirst(definition));
    exs_run("DROP VIEW %s", exs_relation_sql(old));
}
