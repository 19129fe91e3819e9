#include "pg/rollup/admit.h"

#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/regproc.h"
#include "utils/rls.h"

#include "pg/rollup/intake.h"
#include "pg/rollup/owner.h"
#include "pg/rollup/query.h"
#include "pg/rollup/sample.h"

/* The trigger on updates takes each column twice, after two other arguments. */
#define MAX_COLUMNS_READ ((FUNC_MAX_ARGS - 2) / 2)

#define SCALE_OUT "docs/scale-out.md has the way to keep a rollup there."

/* Whether another extension is installed, and lists the table in a catalog of its own. */
static bool is_listed(Oid table, const char *schema, const char *catalog, const char *oid_sql)
{
    Oid relation = get_relname_relid(catalog, get_namespace_oid(schema, true));

    /* Anyone could have made a view of that name. */
    if (!relation || !getExtensionOfObject(RelationRelationId, relation))
        return false;
    SPI_connect();
    SPI_execute(psprintf("SELECT FROM %s.%s WHERE %s = %u", schema, catalog, oid_sql, table), true,
                1);

    bool found = SPI_processed > 0;

    SPI_finish();
    return found;
}

static void admit_kind(Oid table)
{
    char kind = get_rel_relkind(table);

    if (kind == RELKIND_FOREIGN_TABLE)
        exs_refuse_query(psprintf("the foreign table \"%s\"", get_rel_name(table)), SCALE_OUT);
    if (kind != RELKIND_RELATION && kind != RELKIND_PARTITIONED_TABLE)
        exs_refuse_query(
            psprintf("\"%s\", which is neither a table nor a rollup", get_rel_name(table)),
            "Read the table that its rows are inserted into.");
    if (get_rel_persistence(table) == RELPERSISTENCE_TEMP)
        exs_refuse_query("a temporary table", "Use an ordinary or an unlogged one.");
}

static const RangeTblEntry *source_entry(const Query *query)
{
    return list_nth(query->rtable,
                    linitial_node(RangeTblRef, query->jointree->fromlist)->rtindex - 1);
}

void exs_admit_table(const Query *query)
{
    Oid table = exs_source_of(query);
    bool is_partitioned = get_rel_relkind(table) == RELKIND_PARTITIONED_TABLE;
    List *family = find_all_inheritors(table, AccessShareLock, NULL);
    ExsCaller caller = exs_act_as(GetUserId(), true);
    ListCell *cell;

    if (is_listed(table, "pg_catalog", "pg_dist_partition", "logicalrelid::oid"))
        exs_refuse_query("a Citus table", SCALE_OUT);
    if (is_listed(table, "timescaledb_information", "hypertables",
                  "(SELECT oid FROM pg_class WHERE relname = hypertable_name "
                  "AND relnamespace = quote_ident(hypertable_schema)::regnamespace)"))
        exs_refuse_query("a hypertable", SCALE_OUT);
    exs_resume(caller);
    admit_kind(table);
    foreach (cell, is_partitioned ? family : NIL)
        admit_kind(lfirst_oid(cell));
    if (is_partitioned && !source_entry(query)->inh)
        exs_refuse_query("ONLY a partitioned table, which has no rows", "Leave out ONLY.");
    if (!is_partitioned && source_entry(query)->inh && list_length(family) > 1)
        exs_refuse_query("a table that others inherit from",
                         "Use declarative partitions, or write ONLY to count its own rows.");
    if (check_enable_rls(table, InvalidOid, true) == RLS_ENABLED)
        exs_refuse_query(
            "a table whose row security hides rows from you",
            "Create the rollup as a role with BYPASSRLS, and guard the rollup itself.");
}

/* Before 16 the form with a zone is marked stable, although it is as immutable as the one without.
 */
static bool pardon_zone(Node *node, void *unused)
{
    if (node && IsA(node, FuncExpr) &&
        ((FuncExpr *)node)->funcid == F_DATE_TRUNC_TEXT_TIMESTAMPTZ_TEXT)
        ((FuncExpr *)node)->funcid = F_DATE_TRUNC_TEXT_TIMESTAMP;
    return node && expression_tree_walker(node, pardon_zone, unused);
}

static bool is_mutable(Oid function, void *found)
{
    *(Oid *)found = func_volatile(function) != PROVOLATILE_IMMUTABLE ? function : InvalidOid;
    return OidIsValid(*(Oid *)found);
}

static bool find_mutable(Node *node, Oid *found)
{
    return node && (check_functions_in_node(node, is_mutable, found) ||
                    expression_tree_walker(node, find_mutable, found));
}

static bool takes_or_gives(Oid function, Oid type)
{
    Oid *types;
    int count;
    bool found = get_func_signature(function, &types, &count) == type && count > 0;

    for (int i = 0; i < count; i++)
        found |= types[i] == type;
    return found;
}

static void admit_immutable(const Expr *expr)
{
    Node *planned = (Node *)expression_planner(copyObject((Expr *)expr));
    Oid function = InvalidOid;

    pardon_zone(planned, NULL);
    if (!contain_mutable_functions(planned))
        return;
    find_mutable(planned, &function);
    exs_refuse_query(
        psprintf("%s, which is not immutable",
                 function ? format_procedure(function) : "an expression of the session"),
        function && takes_or_gives(function, TIMESTAMPTZOID)
            ? "Name the time zone, as in date_trunc('hour', at, 'UTC') or "
              "(at AT TIME ZONE 'UTC')::date."
            : "A row must give the same key and values at any time. Store the result in a "
              "column of the table, or compute it when reading.");
}

void exs_admit_expressions(const ExsRollup *rollup)
{
    ExsCaller caller = exs_act_as(rollup->of.owner, true);
    List *columns = exs_columns_read(rollup);

    admit_immutable(rollup->where);
    for (int i = 0; i < rollup->query_count; i++)
        admit_immutable(rollup->columns[i].expr);
    if (rollup->key_count > INDEX_MAX_KEYS)
        exs_refuse_query(psprintf("more than %d keys", INDEX_MAX_KEYS), "Group by fewer.");
    if (!rollup->below && list_length(columns) > MAX_COLUMNS_READ)
        exs_refuse_query(psprintf("a query that reads more than %d columns", MAX_COLUMNS_READ),
                         "Split it into two rollups.");

    /* What fails here would fail every writer: a missing right, a parameter, a type of item. */
    if (rollup->below) {
        exs_stacked_intake(rollup);
    } else {
        exs_table_intake(rollup, columns);
        exs_sample_row(rollup);
    }
    exs_resume(caller);
}

void exs_need_read_committed(const char *function)
{
    if (IsolationUsesXactSnapshot())
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("%s() needs the isolation level READ COMMITTED", function),
                errdetail("This transaction's snapshot may lack rows that others have written."),
                errhint("Call it after BEGIN ISOLATION LEVEL READ COMMITTED."));
}
