#include "pg/rollup/text.h"

#include "access/stratnum.h"
#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/ruleutils.h"
#include "utils/typcache.h"

#include "pg/rollup/catalog.h"
#include "pg/rollup/layout.h"
#include "pg/rollup/query.h"

static void add(StringInfo list, const char *separator, const char *item)
{
    appendStringInfo(list, "%s%s", list->len > 0 ? separator : "", item);
}

char *exs_regclass_sql(Oid relation)
{
    return psprintf("%s::regclass", quote_literal_cstr(exs_relation_sql(relation)));
}

char *exs_own_function_sql(const char *name)
{
    return quote_qualified_identifier(get_namespace_name(exs_extension_schema()), name);
}

char *exs_column_sql(const ExsColumn *column)
{
    char *sql =
        psprintf("%s %s", column->name, format_type_with_typemod(column->type, column->typmod));

    return column->collation == get_typcollation(column->type) || !column->collation
               ? sql
               : psprintf("%s COLLATE %s", sql, generate_collation_name(column->collation));
}

static char *names_sql(const ExsRollup *rollup, const Bitmapset *columns)
{
    StringInfo list = makeStringInfo();

    for (int i = -1; (i = bms_next_member(columns, i)) >= 0;)
        add(list, ", ", rollup->columns[i].name);
    return list->data;
}

static Bitmapset *first_columns(int count)
{
    return bms_add_range(NULL, 0, count - 1);
}

char *exs_names_sql(const ExsRollup *rollup, int count)
{
    return names_sql(rollup, first_columns(count));
}

/* Both tables of the rollup below have the same names for their columns. */
static char *expr_sql(const ExsRollup *rollup, const Expr *expr)
{
    const ExsRollup *below = rollup->below;

    if (below) {
        AttrNumber *numbers = palloc(below->count * sizeof *numbers);

        for (int i = 0; i < below->count; i++)
            numbers[i] = below->columns[i].in_parts;
        expr = exs_renumber(expr, numbers);
    }
    return deparse_expression(
        (Node *)expr, deparse_context_for("source", below ? below->of.parts : rollup->of.source),
        false, true);
}

static char *where_sql(const ExsRollup *rollup)
{
    const Expr *where = rollup->below ? rollup->where_below : rollup->where;

    return where ? psprintf("(%s)", expr_sql(rollup, where)) : "true";
}

/* What rows of the rollup below become, one for one. */
static char *handed_on_sql(const ExsRollup *rollup, const Bitmapset *columns, const char *from)
{
    StringInfo list = makeStringInfo();

    for (int i = -1; (i = bms_next_member(columns, i)) >= 0;)
        add(list, ", ",
            psprintf("%s AS %s", expr_sql(rollup, rollup->columns[i].from_below),
                     rollup->columns[i].name));
    return psprintf("SELECT %s FROM %s source WHERE %s", list->data, from, where_sql(rollup));
}

static Bitmapset *add_vars(Bitmapset *columns, const Expr *expr)
{
    ListCell *cell;

    foreach (cell, pull_var_clause((Node *)expr, 0))
        columns = bms_add_member(columns, lfirst_node(Var, cell)->varattno - 1);
    return columns;
}

/* All that has yet to reach the parts. It names no column that could otherwise be dropped. */
static char *pending_sql(const ExsRollup *rollup, const Bitmapset *columns)
{
    char *own = psprintf("SELECT %s FROM %s", names_sql(rollup, columns),
                         exs_relation_sql(rollup->of.pending));

    if (!rollup->below)
        return own;

    Bitmapset *needed = add_vars(NULL, rollup->where_below);

    for (int i = -1; (i = bms_next_member(columns, i)) >= 0;)
        needed = add_vars(needed, rollup->columns[i].from_below);
    return psprintf(
        "%s UNION ALL %s", own,
        handed_on_sql(rollup, columns, psprintf("(%s)", pending_sql(rollup->below, needed))));
}

static char *merged_sql(const ExsColumn *column)
{
    if (column->role == EXS_KEY)
        return psprintf("parts.%s", column->name);
    return psprintf("%s(parts.%s)%s", exs_function_sql(column->merge), column->name,
                    column->merge == F_SUM_INT8 ? "::bigint" : "");
}

static char *group_by_sql(const ExsRollup *rollup, bool in_query_order)
{
    StringInfo list = makeStringInfo();

    for (int i = 0; i < rollup->key_count; i++)
        add(list, ", ", psprintf("%d", in_query_order ? rollup->columns[i].position : i + 1));
    return rollup->key_count ? psprintf("GROUP BY %s", list->data) : "";
}

static char *shown_sql(const ExsRollup *rollup, const ExsColumn *column)
{
    char *sql = merged_sql(column);

    /* Without keys there is a row even of nothing. */
    if (rollup->key_count == 0 && column->merge == F_SUM_INT8 && !column->takes_weights)
        sql = psprintf("COALESCE(%s, 0)", sql);
    if (column->lacks != EXS_NO_COLUMN)
        sql = psprintf("CASE WHEN %s IS NOT TRUE THEN %s END",
                       merged_sql(&rollup->columns[column->lacks]), sql);
    return psprintf("%s AS %s", sql, quote_identifier(column->label));
}

char *exs_view_sql(const ExsRollup *rollup)
{
    Bitmapset *columns = first_columns(rollup->count);
    StringInfo list = makeStringInfo();

    columns = bms_del_member(columns, exs_raw_rows_column(rollup));
    columns = bms_del_member(columns, exs_inserted_rows_column(rollup));
    for (int position = 1; position <= rollup->query_count; position++)
        add(list, ", ", shown_sql(rollup, &rollup->columns[exs_column_at(rollup, position)]));
    return psprintf("SELECT %s FROM (SELECT %s FROM %s UNION ALL %s) parts "
                    "WHERE %s(%d, %s, %s, %s) %s",
                    list->data, names_sql(rollup, columns), exs_relation_sql(rollup->of.parts),
                    pending_sql(rollup, columns), exs_own_function_sql("exsketch_rollup_layout"),
                    EXS_LAYOUT_VERSION, exs_regclass_sql(rollup->of.definition),
                    exs_regclass_sql(rollup->of.parts), exs_regclass_sql(rollup->of.pending),
                    group_by_sql(rollup, true));
}

static void add_bound(StringInfo sql, const char *left, Oid type, int strategy, NullableDatum bound)
{
    if (bound.isnull)
        return;

    const TypeCacheEntry *order = lookup_type_cache(type, TYPECACHE_BTREE_OPFAMILY);
    Oid operator_id = get_opfamily_member(order->btree_opf, order->btree_opintype,
                                          order->btree_opintype, (int16)strategy);
    Oid output;
    bool is_varlena;

    getTypeOutputInfo(type, &output, &is_varlena);
    appendStringInfoString(sql, " AND ");
    generate_operator_clause(
        sql, psprintf("(%s)", left), type, operator_id,
        psprintf("%s::%s", quote_literal_cstr(OidOutputFunctionCall(output, bound.value)),
                 format_type_with_typemod(type, -1)),
        type);
}

static char *range_sql(const char *left, Oid type, ExsRange range)
{
    StringInfo sql = makeStringInfo();

    appendStringInfoString(sql, "true");
    type = getBaseType(type);
    add_bound(sql, left, type, BTGreaterEqualStrategyNumber, range.low);
    add_bound(sql, left, type, range.has_high ? BTLessEqualStrategyNumber : BTLessStrategyNumber,
              range.high);
    return sql->data;
}

char *exs_in_range_sql(const ExsRollup *rollup, ExsRange range)
{
    return rollup->key_count ? range_sql(rollup->columns[0].name, rollup->columns[0].type, range)
                             : "true";
}

static char *source_in_range_sql(const ExsRollup *rollup, ExsRange range)
{
    const ExsColumn *key = &rollup->columns[0];
    const Expr *expr = rollup->below ? key->from_below : key->expr;

    if (rollup->key_count == 0)
        return "true";

    char *sql = range_sql(expr_sql(rollup, expr), key->type, range);
    const Var *column = exs_range_of_column(expr, &range);

    return column ? psprintf("%s AND %s", sql,
                             range_sql(expr_sql(rollup, (Expr *)column), column->vartype, range))
                  : sql;
}

static char *built_sql(const ExsRollup *rollup, const ExsColumn *column)
{
    if (rollup->below)
        return merged_sql(column);
    if (column->expr)
        return expr_sql(rollup, column->expr);
    return column->role == EXS_RAW_ROWS ? "count(*)"
                                        : psprintf("NULL::%s", format_type_be(column->type));
}

char *exs_build_sql(const ExsRollup *rollup, ExsRange range)
{
    const char *in_range = source_in_range_sql(rollup, range);
    StringInfo list = makeStringInfo();
    const char *from;

    for (int i = 0; i < rollup->count; i++)
        add(list, ", ", built_sql(rollup, &rollup->columns[i]));
    if (rollup->below)
        from = psprintf("(%s AND %s) parts",
                        handed_on_sql(rollup, first_columns(rollup->count),
                                      exs_relation_sql(rollup->below->of.parts)),
                        in_range);
    else /* The triggers don't see the rows of a table that merely inherits. */
        from = psprintf("%s%s source WHERE %s AND %s",
                        get_rel_relkind(rollup->of.source) == RELKIND_RELATION ? "ONLY " : "",
                        exs_relation_sql(rollup->of.source), where_sql(rollup), in_range);
    return psprintf("SELECT %s FROM %s %s", list->data, from, group_by_sql(rollup, false));
}
