#include "pg/rollup/query.h"

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "parser/analyze.h"
#include "parser/parse_coerce.h"
#include "parser/parser.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteManip.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "pg/rollup/merging.h"

#define WHEN_READING "Do that in the query that reads the rollup."

void exs_refuse_query(const char *cause, const char *way_out)
{
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg("a rollup cannot keep %s", cause),
            errhint("%s", way_out));
    pg_unreachable();
}

static void point_into_query(void *text)
{
    int position = geterrposition();

    if (position > 0) {
        errposition(0);
        internalerrposition(position);
        internalerrquery(text);
    }
}

Query *exs_parse_query(const char *text)
{
    ErrorContextCallback context = {error_context_stack, point_into_query, (void *)text};
    ParseState *state = make_parsestate(NULL);

    error_context_stack = &context;

    List *statements = raw_parser(text, RAW_PARSE_DEFAULT);

    if (list_length(statements) != 1 || !IsA(linitial_node(RawStmt, statements)->stmt, SelectStmt))
        exs_refuse_query("anything but one SELECT",
                         "Pass one SELECT with aggregates over one table.");
    state->p_sourcetext = text;

    Query *query = transformTopLevelStmt(state, linitial(statements));

    error_context_stack = context.previous;
    if (query->commandType != CMD_SELECT)
        exs_refuse_query("SELECT INTO", "Leave out INTO: the first argument names the rollup.");
    return query;
}

/* Before 16, a stored query has two more entries in front of its own. */
static int source_index(const Query *query)
{
    List *from = query->jointree->fromlist;

    if (list_length(from) != 1 || !IsA(linitial(from), RangeTblRef))
        return 0;
    return linitial_node(RangeTblRef, from)->rtindex;
}

Oid exs_source_of(const Query *query)
{
    int index = source_index(query);

    return index && rt_fetch(index, query->rtable)->rtekind == RTE_RELATION
               ? rt_fetch(index, query->rtable)->relid
               : InvalidOid;
}

void exs_check_clauses(const Query *query)
{
    const struct {
        bool found;
        const char *cause;
        const char *way_out;
    } clauses[] = {
        {query->cteList != NIL, "WITH", "Write the expressions out in one SELECT."},
        {query->setOperations != NULL, "UNION, INTERSECT or EXCEPT",
         "Keep a rollup for each table, and combine them when reading."},
        {!exs_source_of(query), "a join, a subquery or a function in FROM, or no FROM",
         "Read one table, group by its ids, and join when reading."},
        {query->hasSubLinks, "a subquery", "Group by the id, and look it up when reading."},
        {query->groupingSets != NIL, "GROUPING SETS, ROLLUP or CUBE",
         "Group by all of the keys, and merge when reading or in a rollup on this one."},
        {query->havingQual != NULL, "HAVING", WHEN_READING},
        {query->hasWindowFuncs, "a window function", WHEN_READING},
        {query->hasTargetSRFs, "a set-returning function", "Store its rows in a table first."},
        {query->distinctClause != NIL, "SELECT DISTINCT", "Use GROUP BY."},
        {query->sortClause != NIL, "ORDER BY", WHEN_READING},
        {query->limitCount || query->limitOffset, "LIMIT or OFFSET", WHEN_READING},
        {!query->hasAggs && !query->groupClause, "a query without an aggregate",
         "Add one, such as count(*)."},
        {query->targetList == NIL, "a query without columns", "Select the keys and aggregates."},
    };

    for (size_t i = 0; i < lengthof(clauses); i++)
        if (clauses[i].found)
            exs_refuse_query(clauses[i].cause, clauses[i].way_out);
    if (rt_fetch(source_index(query), query->rtable)->tablesample)
        exs_refuse_query("TABLESAMPLE", "Leave it out, or sample by a hash in WHERE.");
}

static Expr *over_source(const Query *query, Node *expr)
{
    expr = EXS_WITHOUT_GROUP_VARS((Query *)query, copyObject(expr));
    ChangeVarNodes(expr, source_index(query), 1, 0);
    return (Expr *)expr;
}

static ExsColumn *add_column(ExsRollup *rollup, ExsRole role, char *name, Oid type, Oid merge)
{
    ExsColumn *column = &rollup->columns[rollup->count++];

    *column = (ExsColumn){.role = role,
                          .name = name,
                          .type = type,
                          .typmod = -1,
                          .merge = merge,
                          .lacks = EXS_NO_COLUMN,
                          .below = EXS_NO_COLUMN};
    return column;
}

static void check_ordered(const ExsColumn *column, const char *way_out)
{
    if (!OidIsValid(lookup_type_cache(column->type, TYPECACHE_CMP_PROC)->cmp_proc))
        exs_refuse_query(psprintf("column \"%s\", since type %s has no order", column->label,
                                  format_type_be(column->type)),
                         way_out);
}

static const char *way_out_for(const char *aggregate)
{
    static const struct {
        const char *prefix;
        const char *way_out;
    } known[] = {
        {"avg", "Keep sum and count, and divide when reading."},
        {"stddev", "Keep count, sum(x) and sum(x * x), and combine them when reading."},
        {"var", "Keep count, sum(x) and sum(x * x), and combine them when reading."},
        {"percentile_", "Keep exphist_agg or kll_agg, and take the quantile when reading."},
        {"mode", "Keep topk_agg, and call topk_items when reading."},
        {"ull_count_distinct", "Keep ull_agg, and call ull_estimate when reading."},
    };

    for (size_t i = 0; i < lengthof(known); i++)
        if (strncmp(aggregate, known[i].prefix, strlen(known[i].prefix)) == 0)
            return known[i].way_out;
    return "It can keep the aggregates that give a sketch by a union, and count, sum, min, max, "
           "bool_and, bool_or, bit_and and bit_or.";
}

static void read_value(ExsColumn *column)
{
    if (!IsA(column->expr, Aggref))
        exs_refuse_query(
            psprintf("column \"%s\", which is neither in GROUP BY nor a bare aggregate",
                     column->label),
            contain_agg_clause((Node *)column->expr)
                ? "Keep the aggregate itself, and apply the rest when reading."
                : "Add it to GROUP BY, or compute it when reading.");

    const Aggref *call = (Aggref *)column->expr;
    const char *name = get_func_name(call->aggfnoid);

    if (call->aggdistinct)
        exs_refuse_query(psprintf("%s(DISTINCT)", name),
                         "For a distinct count, keep ull_agg and call ull_estimate when reading.");
    if (!exs_find_merge(column))
        exs_refuse_query(psprintf("%s, whose results do not merge", name), way_out_for(name));
    if (call->aggorder)
        exs_refuse_query(psprintf("%s with ORDER BY", name),
                         "Leave it out, since rows are added as they come.");
    if (exs_varying_parameter(column))
        exs_refuse_query(
            psprintf("%s whose %s comes from a row", name, exs_varying_parameter(column)),
            "Pass a constant.");
    if (column->merge == call->aggfnoid && !column->sketch_size)
        check_ordered(column, "Cast it to a type that has one.");
}

static void read_columns(ExsRollup *rollup, const Query *query, ExsRole role)
{
    ListCell *cell;

    foreach (cell, query->targetList) {
        const TargetEntry *entry = lfirst(cell);

        if (entry->resjunk)
            exs_refuse_query("a key that is not selected", "Select each expression of GROUP BY.");
        if ((entry->ressortgroupref ? EXS_KEY : EXS_VALUE) != role)
            continue;

        Expr *expr = over_source(query, (Node *)entry->expr);
        ExsColumn *column = add_column(rollup, role, psprintf("c%d", entry->resno),
                                       exprType((Node *)expr), InvalidOid);

        column->typmod = exprTypmod((Node *)expr);
        column->collation = exprCollation((Node *)expr);
        column->expr = expr;
        column->label = pstrdup(entry->resname);
        column->position = entry->resno;
        if (role == EXS_KEY)
            check_ordered(column, "Cast the key to a type that has one, such as text.");
        else
            read_value(column);
    }
}

static List *vars_in(const Expr *expr)
{
    return pull_var_clause((Node *)expr, PVC_RECURSE_AGGREGATES);
}

List *exs_columns_read(const ExsRollup *rollup)
{
    List *vars = vars_in(rollup->where);
    List *numbers = NIL;
    ListCell *cell;

    for (int i = 0; i < rollup->query_count; i++)
        vars = list_concat(vars, vars_in(rollup->columns[i].expr));
    foreach (cell, vars)
        numbers = list_append_unique_int(numbers, lfirst_node(Var, cell)->varattno);
    return numbers;
}

Expr *exs_renumber(const Expr *expr, const AttrNumber *numbers)
{
    Expr *copy = copyObject((Expr *)expr);
    ListCell *cell;

    foreach (cell, vars_in(copy)) {
        Var *var = lfirst(cell);

        var->varattnosyn = var->varattno = numbers[var->varattno - 1];
    }
    return copy;
}

/* The view below is its owner's to replace, and may then show other types than its tables hold. */
static int column_below(const ExsRollup *below, const Var *var)
{
    int index = exs_column_at(below, var->varattno);

    if (var->vartype != below->columns[index].type)
        elog(ERROR, "the view of rollup \"%s\" does not match its query", below->name);
    return index;
}

/* The rollup below hands on parts of its rows, of which only the keys are whole. */
static Expr *over_keys_below(const ExsRollup *below, const Expr *expr)
{
    AttrNumber *numbers = palloc(below->query_count * sizeof *numbers);
    ListCell *cell;

    foreach (cell, vars_in(expr)) {
        AttrNumber position = lfirst_node(Var, cell)->varattno;
        int index = column_below(below, lfirst(cell));

        if (index >= below->key_count)
            exs_refuse_query(
                psprintf("a key or a condition on \"%s\", which is an aggregate of \"%s\"",
                         below->columns[index].label, below->name),
                WHEN_READING);
        numbers[position - 1] = index + 1;
    }
    return exs_renumber(expr, numbers);
}

/* A column of the rollup below, in the type of `column`, where `value` has no FILTER against it. */
static Expr *handed_on(const ExsRollup *below, int index, const ExsColumn *column,
                       const ExsColumn *value)
{
    Expr *nothing = (Expr *)makeNullConst(column->type, -1, column->collation);

    if (index == EXS_NO_COLUMN)
        return nothing;

    const ExsColumn *from = &below->columns[index];
    Expr *expr = (Expr *)coerce_to_target_type(
        NULL, (Node *)makeVar(1, index + 1, from->type, -1, from->collation, 0), from->type,
        column->type, -1, COERCION_EXPLICIT, COERCE_EXPLICIT_CAST, -1);

    if (!value || !((Aggref *)value->expr)->aggfilter)
        return expr;

    CaseWhen *when = makeNode(CaseWhen);
    CaseExpr *choice = makeNode(CaseExpr);

    when->expr = over_keys_below(below, ((Aggref *)value->expr)->aggfilter);
    when->result = expr;
    choice->casetype = column->type;
    choice->casecollid = column->collation;
    choice->args = list_make1(when);
    choice->defresult = nothing;
    return (Expr *)choice;
}

static int merged_column(const ExsRollup *below, const ExsColumn *column)
{
    const Aggref *call = (Aggref *)column->expr;
    const Expr *argument = call->args ? linitial_node(TargetEntry, call->args)->expr : NULL;
    int index =
        argument && IsA(argument, Var) ? column_below(below, (Var *)argument) : EXS_NO_COLUMN;

    if (index < below->key_count || !exs_is_merge_of(column, &below->columns[index]))
        exs_refuse_query(
            psprintf("column \"%s\", which does not merge an aggregate of \"%s\"", column->label,
                     below->name),
            "On a rollup, take sum of a count, a sum or a sketch, min of a min, and so on. Add "
            "anything else to the rollup below first.");
    return index;
}

static void stand_on(ExsRollup *rollup, ExsRollup *below)
{
    rollup->below = below;
    rollup->where_below = over_keys_below(below, rollup->where);
    for (int i = 0; i < rollup->count; i++) {
        ExsColumn *column = &rollup->columns[i];

        if (column->role == EXS_KEY) {
            column->from_below = over_keys_below(below, column->expr);
        } else if (column->role == EXS_VALUE) {
            column->below = merged_column(below, column);
            column->from_below = handed_on(below, column->below, column, column);
        } else {
            int same = below->query_count + (i - rollup->query_count);

            column->from_below = handed_on(below, same, column, NULL);
        }
    }
}

ExsRollup *exs_read_query(const Query *query, const char *name, ExsRollup *below)
{
    ExsRollup *rollup = palloc0(sizeof *rollup);
    ListCell *cell;

    rollup->name = pstrdup(name);
    rollup->of.source = exs_source_of(query);
    rollup->where = over_source(query, query->jointree->quals);
    rollup->columns = palloc((2 * list_length(query->targetList) + 2) * sizeof(ExsColumn));
    read_columns(rollup, query, EXS_KEY);
    rollup->key_count = rollup->count;
    read_columns(rollup, query, EXS_VALUE);
    rollup->query_count = rollup->count;
    add_column(rollup, EXS_RAW_ROWS, "raw_rows", INT8OID, F_SUM_INT8);
    add_column(rollup, EXS_INSERTED_ROWS, "inserted_rows", INT8OID, F_SUM_INT8);

    foreach (cell, exs_columns_read(rollup))
        if (lfirst_int(cell) <= 0)
            exs_refuse_query("a system column or a whole row",
                             "Name the table's own columns, as in ROW(a, b).");
    if (below)
        stand_on(rollup, below);
    return rollup;
}

void exs_add_flag(ExsRollup *rollup, int value)
{
    ExsColumn *column = &rollup->columns[value];
    ExsColumn *flag =
        add_column(rollup, EXS_LACKS, psprintf("%s_lacks", column->name), BOOLOID, F_BOOL_OR);

    column->lacks = rollup->count - 1;
    flag->position = column->position;
    if (rollup->below)
        flag->from_below =
            handed_on(rollup->below, rollup->below->columns[column->below].lacks, flag, column);
}
