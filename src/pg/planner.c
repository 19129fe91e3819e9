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

#include "access/detoast.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_statistic.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "nodes/pathnodes.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"
#include "utils/syscache.h"

#include "pg/host.h"
#include "pg/state_size.h"
#include "pg/unopened.h"

typedef struct KeySet {
    List *keys;
    double groups;
} KeySet;

/* A plain GROUP BY has one set. The empty set is left out, since it is never hashed. */
typedef struct Grouping {
    PlannerInfo *root;
    double rows;
    KeySet *sets; /* those with the fewest groups first */
    int set_count;
    bool is_partial; /* the costs are for a plan in two stages */
} Grouping;

/* What is known of an aggregate's arguments. */
typedef struct Input {
    const ExsFamily *family;
    ExsParams params;
    Expr *item;
    double width;    /* of the item, or of the sketch in a merge */
    double distinct; /* items in all rows; infinite if there are no statistics */
    bool is_weighted;
    double full_merge; /* 0, or in a merge the most that a builder takes */
} Input;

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

static int by_groups(const void *a, const void *b)
{
    double more = ((const KeySet *)a)->groups - ((const KeySet *)b)->groups;

    return (more > 0) - (more < 0);
}

static void add_set(Grouping *grouping, List *keys)
{
    if (keys != NIL)
        grouping->sets[grouping->set_count++] =
            (KeySet){keys, estimate_num_groups(grouping->root, keys, grouping->rows, NULL, NULL)};
}

static void list_sets(Grouping *grouping)
{
    const Query *query = grouping->root->parse;
    ListCell *set;
    ListCell *key;

    grouping->sets = palloc((1 + list_length(query->groupingSets)) * sizeof(KeySet));
    if (query->groupingSets == NIL)
        add_set(grouping, get_sortgrouplist_exprs(query->groupClause, query->targetList));
    foreach (set, query->groupingSets) {
        List *keys = NIL;

        foreach (key, (List *)lfirst(set))
            keys = lappend(keys, get_sortgroupref_tle(lfirst_int(key), query->targetList)->expr);
        add_set(grouping, keys);
    }
    qsort(grouping->sets, grouping->set_count, sizeof(KeySet), by_groups);
}

/* A column's mean width in its rows, where a value that is out of line counts as its pointer. */
static int32 column_width(const PlannerInfo *root, const Var *column)
{
    const RelOptInfo *rel = column->varlevelsup == 0 ? root->simple_rel_array[column->varno] : NULL;
    int32 width = rel && column->varattno >= rel->min_attr && column->varattno <= rel->max_attr
                      ? rel->attr_widths[column->varattno - rel->min_attr]
                      : 0;

    return width > 0 ? width : get_typavgwidth(column->vartype, column->vartypmod);
}

typedef struct Widths {
    const PlannerInfo *root;
    double sum;
} Widths;

/* An item is taken to be as wide as all that it is made from. */
static bool add_widths(Node *node, void *context)
{
    Widths *widths = context;

    if (!node)
        return false;
    if (IsA(node, Var))
        widths->sum += column_width(widths->root, (Var *)node);
    if (IsA(node, Const) && ((Const *)node)->constlen == -1 && !((Const *)node)->constisnull)
        widths->sum += (double)VARSIZE_ANY_EXHDR(DatumGetPointer(((Const *)node)->constvalue));
    return expression_tree_walker(node, add_widths, context);
}

static double item_width(const PlannerInfo *root, Expr *item)
{
    Widths widths = {root, 0};
    int length = get_typlen(exprType((Node *)item));

    if (length > 0)
        return length;
    add_widths((Node *)item, &widths);
    return widths.sum;
}

/* The arguments that are named as parameters. False unless all are constants. */
static bool read_params(const Aggref *call, Input *input)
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
    for (int i = 0; names && i < count && found < input->family->param_count; i++) {
        const ExsParam *param = &input->family->params[found];
        const Const *given = (Const *)list_nth_node(TargetEntry, call->args, i)->expr;

        if (strcmp(names[i], param->name) != 0)
            continue;
        if (param->type == EXS_INTEGER_PARAM) {
            if (!IsA(given, Const) || given->constisnull)
                return false;
            input->params.values[found] = DatumGetInt32(given->constvalue);
        }
        found++;
    }
    input->is_weighted = count - found > 1;
    return true;
}

static void check_params(void *argument)
{
    const Input *input = argument;

    exs_check_params(input->family, &input->params);
}

/* Bad parameters are for the first row to report, and there may be none. */
static bool describe_rows(const Grouping *grouping, const Aggref *call, Input *input)
{
    EstimationInfo how;

    if (!read_params(call, input) || !exs_try(check_params, input, &(ExsError){0}))
        return false;
    input->width = item_width(grouping->root, input->item);
    input->distinct =
        estimate_num_groups(grouping->root, list_make1(input->item), grouping->rows, NULL, &how);
    if (how.flags & SELFLAG_USED_DEFAULT)
        input->distinct = INFINITY;
    return true;
}

typedef struct Sample {
    Datum sketch;
    double full_merge;
} Sample;

static void size_sample(void *argument)
{
    Sample *sample = argument;
    ExsSketch sketch = exs_datum_sketch(sample->sketch);

    sample->full_merge = exs_full_merge_size(&sketch);
}

/* By a sketch in the column's statistics, which keep only small ones. 0 if there is none. */
static double full_merge_by_sample(PlannerInfo *root, Var *column)
{
    static const int kinds[] = {STATISTIC_KIND_MCV, STATISTIC_KIND_HISTOGRAM};
    Sample sample = {0};
    VariableStatData statistics;

    examine_variable(root, (Node *)column, 0, &statistics);
    for (size_t i = 0; i < lengthof(kinds) && HeapTupleIsValid(statistics.statsTuple); i++) {
        AttStatsSlot slot;

        if (!get_attstatsslot(&slot, statistics.statsTuple, kinds[i], InvalidOid,
                              ATTSTATSSLOT_VALUES))
            continue;
        if (slot.nvalues > 0 && slot.valuetype == column->vartype) {
            sample.sketch = slot.values[slot.nvalues / 2];
            exs_try(size_sample, &sample, &(ExsError){0});
        }
        free_attstatsslot(&slot);
    }
    ReleaseVariableStats(statistics);
    return sample.full_merge;
}

/* A type modifier is printed as its family's first parameters, such as cms(512,3). */
static void read_modifier(Input *input)
{
    int32 typmod = exprTypmod((Node *)input->item);

    if (typmod < 0)
        return;

    char *at = strrchr(format_type_with_typemod(exprType((Node *)input->item), typmod), '(');

    for (int i = 0; at && i < input->family->modifier_count; i++)
        input->params.values[i] = strtol(at + 1, &at, 10);
}

/* A sketch of unknown width is taken to be stored in this share of a full builder. */
#define STORED_SHARE 0.125

static void describe_merge(PlannerInfo *root, Input *input)
{
    while (IsA(input->item, RelabelType))
        input->item = ((RelabelType *)input->item)->arg;

    Var *column = IsA(input->item, Var) ? (Var *)input->item : NULL;

    input->full_merge = column ? full_merge_by_sample(root, column) : 0;
    if (input->full_merge == 0) {
        read_modifier(input);
        input->full_merge = exs_full_state_size(input->family, &input->params, 0);
    }
    if (column)
        input->width = column_width(root, column);

    /* Pointers would fit a hash table, but sorting them is as cheap, and fetches them in order. */
    if (!column || input->width == get_typavgwidth(column->vartype, column->vartypmod) ||
        input->width == TOAST_POINTER_SIZE)
        input->width = STORED_SHARE * input->full_merge;
}

/*
 * The executor counts a state's first bytes by itself as it admits the group, so mainly the growth
 * must be reserved. With more, a key such as date_trunc() of unique times, which the planner takes
 * for a group a row, would get a plan that sorts.
 */
static double reserve_for_rows(const Input *input, const KeySet *set, double rows)
{
    const ExsFamily *family = input->family;
    double distinct = list_member(set->keys, input->item) ? 1 : fmin(input->distinct, rows);
    double bytes = exs_state_size(family, &input->params, rows, distinct, input->width);

    if (family->ops->memory_among_few && isfinite(input->distinct) && !input->is_weighted) {
        double shared = family->ops->memory_among_few(rows, input->distinct);

        bytes = shared > 0 ? fmin(shared, bytes) : bytes;
    }
    return fmax(bytes - exs_state_size(family, &input->params, 1, 1, input->width), bytes / 4);
}

static double reserve_in_set(const Grouping *grouping, const Input *input, const KeySet *set)
{
    double rows = grouping->rows / set->groups;

    if (input->full_merge == 0)
        return reserve_for_rows(input, set, rows);

    /* The second stage opens what it is sent, and a pointer's width says nothing of that. */
    if (grouping->is_partial)
        return input->full_merge;
    return exs_unopened_reserve(rows, input->width, input->full_merge);
}

/*
 * All sets share one figure, and the hash tables soon hold every group of a set that has few. So it
 * is the mean over the groups that fit in the aggregate's share of memory, the largest first.
 */
static int32 reserve_for(const Grouping *grouping, const Input *input)
{
    double share = (double)get_hash_memory_limit() / list_length(grouping->root->aggtransinfos);
    double bytes = 0;
    double groups = 0;

    for (int i = 0; i < grouping->set_count; i++) {
        const KeySet *set = &grouping->sets[i];
        double each = reserve_in_set(grouping, input, set);
        double fitting = fmin(set->groups, (share - bytes) / each);

        bytes += fitting * each;
        groups += fitting;
        if (fitting < set->groups)
            break;
    }
    return (int32)fmin(ceil(bytes / groups), 1 << 30);
}

static void size_state(const Grouping *grouping, const Aggref *call, AggTransInfo *transition)
{
    Input input = {.family = family_of(transition)};

    if (!input.family || call->args == NIL)
        return;
    input.params = exs_default_params(input.family);
    input.item = linitial_node(TargetEntry, call->args)->expr;
    if (linitial_oid(call->aggargtypes) == call->aggtype && get_typlen(call->aggtype) < 0)
        describe_merge(grouping->root, &input);
    else if (!describe_rows(grouping, call, &input))
        return;
    transition->aggtransspace = reserve_for(grouping, &input);
}

/* The last query whose states were sized, for as long as the planner's memory for it lasts. */
static const Grouping *sized;

static void forget(void *grouping)
{
    if (sized == grouping)
        sized = NULL;
}

static Grouping *start_sizing(PlannerInfo *root, bool is_partial)
{
    MemoryContext context = GetMemoryChunkContext(root);
    Grouping *grouping = MemoryContextAlloc(context, sizeof *grouping);
    MemoryContextCallback *callback = MemoryContextAlloc(context, sizeof *callback);

    *grouping = (Grouping){.root = root, .rows = input_rows(root), .is_partial = is_partial};
    *callback = (MemoryContextCallback){.func = forget, .arg = grouping};
    MemoryContextRegisterResetCallback(context, callback);
    sized = grouping;
    return grouping;
}

/*
 * A request doesn't say which aggregate it is for, so the first one sizes them all. The planner
 * goes through them for a plan in one stage, and then for a plan in two.
 */
static void size_states(PlannerInfo *root, Oid support)
{
    bool is_partial = root->upper_rels[UPPERREL_PARTIAL_GROUP_AGG] != NIL;
    ListCell *cell;

    if (sized && sized->root == root && sized->is_partial == is_partial)
        return;

    Grouping *grouping = start_sizing(root, is_partial);

    if (grouping->rows < 1)
        return;
    list_sets(grouping);
    foreach (cell, root->agginfos) {
        const AggInfo *aggregate = lfirst(cell);
        AggTransInfo *transition = list_nth(root->aggtransinfos, aggregate->transno);

        if (grouping->set_count > 0 && get_func_support(transition->transfn_oid) == support)
            size_state(grouping, EXS_AGGREF_OF(aggregate), transition);
    }
}

/* Answers nothing, so the function's cost stays the catalog's. */
EXS_SQL_FUNCTION(exsketch_transition_support)
{
    SupportRequestCost *request = (SupportRequestCost *)PG_GETARG_POINTER(0);

    if (IsA(request, SupportRequestCost) && request->root && request->root->agginfos != NIL)
        size_states(request->root, fcinfo->flinfo->fn_oid);
    PG_RETURN_POINTER(NULL);
}
