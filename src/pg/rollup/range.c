/* Such a key never falls as its column rises, so a search finds where it reaches a bound. */
#include "pg/rollup/range.h"

#include "catalog/pg_namespace.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "pgtime.h"
#include "utils/builtins.h"
#include "utils/date.h"
#include "utils/lsyscache.h"

/* The years 1 to 9999, where no rounding leaves the range of a timestamp. */
#define FIRST_TIME (-730119 * USECS_PER_DAY)
#define LAST_TIME (2921939 * USECS_PER_DAY)

/* No zone has set its clocks back by more. */
#define MOST_SET_BACK (25 * USECS_PER_HOUR)

static bool is_time(Oid type)
{
    return type == TIMESTAMPTZOID || type == TIMESTAMPOID || type == DATEOID;
}

static bool keeps_order(const FuncExpr *call)
{
    static const char *const names[] = {"date_trunc", "date_bin", "date", "timestamp", "timezone"};

    for (size_t i = 0; i < lengthof(names); i++)
        if (strcmp(get_func_name(call->funcid), names[i]) == 0)
            return get_func_namespace(call->funcid) == PG_CATALOG_NAMESPACE;
    return false;
}

static bool zone_may_change(const FuncExpr *call)
{
    const Const *zone = list_length(call->args) == 3 ? lthird(call->args) : linitial(call->args);
    long offset;

    if (exprType((Node *)zone) != TEXTOID ||
        (list_length(call->args) < 3 && strcmp(get_func_name(call->funcid), "timezone") != 0))
        return false;

    const pg_tz *rules = pg_tzset(TextDatumGetCString(zone->constvalue));

    return !rules || !pg_get_timezone_offset(rules, &offset);
}

/* The link to the column at the bottom of a chain of such functions, or NULL. */
static Node **find_column(Node **link, int64 *margin)
{
    const FuncExpr *call = (FuncExpr *)*link;
    int time = -1;

    if (!is_time(exprType(*link)))
        return NULL;
    if (IsA(*link, Var))
        return link;
    if (!IsA(call, FuncExpr) || !keeps_order(call))
        return NULL;
    for (int i = 0; i < list_length(call->args); i++) {
        const Const *argument = list_nth(call->args, i);

        if (time < 0 && is_time(exprType((Node *)argument)))
            time = i;
        else if (!IsA(argument, Const) || argument->constisnull)
            return NULL;
    }
    if (time < 0)
        return NULL;
    if (zone_may_change(call))
        *margin += MOST_SET_BACK;
    return find_column((Node **)&lfirst(list_nth_cell(call->args, time)), margin);
}

/* Times are in microseconds here, dates too. */
static Datum as_datum(int64 time, Oid type)
{
    return type == DATEOID ? DateADTGetDatum(time / USECS_PER_DAY) : Int64GetDatum(time);
}

static int64 as_time(Datum value, Oid type)
{
    if (type != DATEOID)
        return DatumGetInt64(value);
    return Max(Min(DatumGetDateADT(value), LAST_TIME / USECS_PER_DAY + 1),
               FIRST_TIME / USECS_PER_DAY - 1) *
           USECS_PER_DAY;
}

typedef struct Search {
    Expr *key;
    Const *column; /* stands in the key for the column */
} Search;

static int64 key_at(Search search, int64 time)
{
    Oid type = exprType((Node *)search.key);

    search.column->constvalue = as_datum(time, search.column->consttype);
    return as_time(((Const *)evaluate_expr(search.key, type, -1, InvalidOid))->constvalue, type);
}

/* The first value of the column whose key is at least the bound, moved by the margin. */
static NullableDatum first_reaching(Search search, int64 bound, int64 margin)
{
    int64 step = search.column->consttype == DATEOID ? USECS_PER_DAY : 1;
    int64 under = FIRST_TIME / step;
    int64 reaches = LAST_TIME / step;

    if (bound <= FIRST_TIME || key_at(search, FIRST_TIME) >= bound || bound >= LAST_TIME ||
        key_at(search, LAST_TIME) < bound)
        return (NullableDatum){0, true};
    while (reaches - under > 1) {
        int64 middle = under + (reaches - under) / 2;

        *(key_at(search, middle * step) >= bound ? &reaches : &under) = middle;
    }

    int64 steps = (llabs(margin) + step - 1) / step;

    return (NullableDatum){
        as_datum((reaches + (margin < 0 ? -steps : steps)) * step, search.column->consttype),
        false};
}

const Var *exs_range_of_column(const Expr *key, ExsRange *range)
{
    Node *planned = (Node *)expression_planner(copyObject((Expr *)key));
    int64 margin = 0;
    Node **link = IsA(planned, Var) ? NULL : find_column(&planned, &margin);

    if (!link)
        return NULL;

    const Var *column = (Var *)*link;
    Search search = {(Expr *)planned, makeNullConst(column->vartype, -1, InvalidOid)};
    Oid type = exprType(planned);

    search.column->constisnull = false;
    *link = (Node *)search.column;
    if (!range->low.isnull)
        range->low = first_reaching(search, as_time(range->low.value, type), -margin);
    if (!range->high.isnull)
        range->high = first_reaching(
            search, Min(as_time(range->high.value, type), LAST_TIME) + range->has_high, margin);
    range->has_high = false;
    return column;
}
