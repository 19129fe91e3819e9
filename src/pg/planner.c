/*
 * Tells the planner how large a group's state will be.
 *
 * A state takes from a hundred bytes to many kilobytes, by its parameters and its rows. One number
 * in the catalog either makes small groups spill, or lets large ones overrun work_mem. But the
 * planner asks a transition function for its cost just before it reads that number, so the support
 * function puts a better one in its place. The catalog's stays where there is nothing to go by.
 */
#include "pg/call.h"

#include <math.h>

#include "catalog/pg_proc.h"
#include "funcapi.h"
#include "nodes/pathnodes.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"
#include "utils/syscache.h"

#include "pg/host.h"

/* The rows that reach the grouping, or 0 if that is not known yet. */
static double input_rows(const PlannerInfo *root)
{
    ListCell *cell;
    int only;

    if (bms_get_singleton_member(root->all_baserels, &only))
        return root->simple_rel_array[only] ? root->simple_rel_array[only]->rows : 0;
    foreach (cell, root->join_rel_list) {
        const RelOptInfo *join = lfirst(cell);

        if (bms_is_subset(root->all_baserels, join->relids))
            return join->rows;
    }
    return 0;
}

/* By the name of its serial function, which starts with the family's. NULL for a user's own. */
static const ExsFamily *family_of(const AggTransInfo *transition)
{
    char *name =
        OidIsValid(transition->serialfn_oid) ? get_func_name(transition->serialfn_oid) : NULL;

    if (!name)
        return NULL;
    name[strcspn(name, "_")] = '\0';
    return exs_family_named(name);
}

typedef struct Given {
    const ExsFamily *family;
    const ExsParams *params;
} Given;

static void check(void *argument)
{
    const Given *given = argument;

    exs_check_params(given->family, given->params);
}

/* The arguments that are named as parameters. False unless all are constants within their ranges.
 */
static bool read_params(const Aggref *call, const ExsFamily *family, ExsParams *params, int *inputs)
{
    HeapTuple aggregate = SearchSysCache1(PROCOID, ObjectIdGetDatum(call->aggfnoid));
    Oid *types;
    char **names;
    char *modes;

    if (!HeapTupleIsValid(aggregate))
        return false;

    int count = Min(get_func_arg_info(aggregate, &types, &names, &modes), list_length(call->args));
    int found = 0;

    ReleaseSysCache(aggregate);
    *params = exs_default_params(family);
    for (int i = 0; names && i < count && found < family->param_count; i++) {
        const ExsParam *param = &family->params[found];
        const Const *given = (Const *)list_nth_node(TargetEntry, call->args, i)->expr;

        if (strcmp(names[i], param->name) != 0)
            continue;
        if (param->type == EXS_INTEGER_PARAM) {
            if (!IsA(given, Const) || given->constisnull)
                return false;
            params->values[found] = DatumGetInt32(given->constvalue);
        }
        found++;
    }
    *inputs = count - found;

    /* Bad parameters are for the first row to report, and there may be none. */
    return exs_try(check, &(Given){family, params}, &(ExsError){0});
}

/* The distinct values of an expression in all rows, or infinity if there are no statistics. */
static double distinct_items(PlannerInfo *root, Expr *item, double rows)
{
    EstimationInfo how;
    double distinct = estimate_num_groups(root, list_make1(item), rows, NULL, &how);

    return how.flags & SELFLAG_USED_DEFAULT ? INFINITY : distinct;
}

/*
 * The executor counts a state's first bytes by itself as it admits the group, so mainly the growth
 * must be reserved. With more, a key such as date_trunc() of unique times, which the planner takes
 * for a group a row, would get a plan that sorts.
 */
static int32 reserve_for(double bytes, const ExsFamily *family, const ExsParams *params)
{
    double growth = bytes - family->ops->memory_for(family, params, 1, 1);

    return (int32)fmin(fmax(growth, bytes / 4), 1 << 30);
}

static void size_states(PlannerInfo *root, Oid transition_function)
{
    double rows = input_rows(root);
    List *keys = get_sortgrouplist_exprs(root->parse->groupClause, root->parse->targetList);
    ListCell *cell;

    if (rows < 1 || keys == NIL)
        return;

    double group_rows = rows / estimate_num_groups(root, keys, rows, NULL, NULL);

    foreach (cell, root->agginfos) {
        const AggInfo *aggregate = lfirst(cell);
        const Aggref *call = EXS_AGGREF_OF(aggregate);
        AggTransInfo *transition = list_nth(root->aggtransinfos, aggregate->transno);
        const ExsFamily *family =
            transition->transfn_oid == transition_function ? family_of(transition) : NULL;
        ExsParams params;
        int inputs;

        if (!family || !read_params(call, family, &params, &inputs))
            continue;

        Expr *item = linitial_node(TargetEntry, call->args)->expr;
        double distinct = distinct_items(root, item, rows);
        double in_group = list_member(keys, item) ? 1 : fmin(distinct, group_rows);
        double bytes = family->ops->memory_for(family, &params, group_rows, in_group);
        double shared = 0;

        /* Only for plain items: a second input is a weight. */
        if (family->ops->memory_among_few && isfinite(distinct) && inputs == 1)
            shared = family->ops->memory_among_few(group_rows, distinct);
        transition->aggtransspace =
            reserve_for(shared > 0 ? fmin(shared, bytes) : bytes, family, &params);
    }
}

/* Answers nothing, so the function's cost stays the catalog's. */
EXS_SQL_FUNCTION(exsketch_transition_support)
{
    SupportRequestCost *request = (SupportRequestCost *)PG_GETARG_POINTER(0);

    if (IsA(request, SupportRequestCost) && request->root && request->root->agginfos != NIL)
        size_states(request->root, request->funcid);
    PG_RETURN_POINTER(NULL);
}
