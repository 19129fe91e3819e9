#include "pg/rollup/intake.h"

#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/dependency.h"
#include "catalog/pg_proc.h"
#include "executor/executor.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"

#include "pg/rollup/catalog.h"
#include "pg/rollup/query.h"

/* A bare column needs no interpreter. With neither, it stands for a condition that is absent. */
typedef struct Formula {
    ExprState *state;
    AttrNumber column;
} Formula;

typedef struct Recipe {
    Formula filter;
    int count;
    Formula *arguments;
} Recipe;

struct ExsIntake {
    const ExsRollup *rollup;
    ExprContext *context;
    TupleTableSlot *input;
    Formula where;
    Recipe *recipes;
    ExsRow row;
};

static Formula compile(const Expr *expr, const AttrNumber *numbers)
{
    if (!expr)
        return (Formula){0};

    Expr *planned = expression_planner(numbers ? exs_renumber(expr, numbers) : (Expr *)expr);

    return IsA(planned, Var) ? (Formula){.column = ((Var *)planned)->varattno}
                             : (Formula){.state = ExecInitExpr(planned, NULL)};
}

static inline Datum evaluate(const ExsIntake *intake, Formula formula, bool *is_null)
{
    if (formula.state)
        return ExecEvalExpr(formula.state, intake->context, is_null);
    *is_null = intake->input->tts_isnull[formula.column - 1];
    return intake->input->tts_values[formula.column - 1];
}

static inline bool holds(const ExsIntake *intake, Formula condition)
{
    bool is_null = false;

    return (!condition.state && !condition.column) ||
           (DatumGetBool(evaluate(intake, condition, &is_null)) && !is_null);
}

static Recipe recipe_for(const Expr *expr, const AttrNumber *numbers)
{
    const Aggref *call = IsA(expr, Aggref) ? (Aggref *)expr : NULL;
    Recipe recipe = {.count = call ? list_length(call->args) : 1};

    recipe.filter = compile(call ? call->aggfilter : NULL, numbers);
    recipe.arguments = palloc(recipe.count * sizeof(Formula));
    for (int i = 0; i < recipe.count; i++)
        recipe.arguments[i] =
            compile(call ? list_nth_node(TargetEntry, call->args, i)->expr : expr, numbers);
    return recipe;
}

static ExsIntake *new_intake(const ExsRollup *rollup, TupleDesc input)
{
    ExsIntake *intake = palloc0(sizeof *intake);

    EXS_FINISH_TUPLE_DESC(input);
    intake->rollup = rollup;
    intake->input = ExecStoreAllNullTuple(MakeSingleTupleTableSlot(input, &TTSOpsVirtual));
    intake->context = CreateStandaloneExprContext();
    intake->context->ecxt_scantuple = intake->input;
    intake->recipes = palloc(rollup->count * sizeof(Recipe));
    intake->row = exs_new_row(rollup);
    return intake;
}

ExsIntake *exs_table_intake(const ExsRollup *rollup, const List *columns)
{
    TupleDesc input = CreateTemplateTupleDesc(list_length(columns));
    AttrNumber numbers[MaxHeapAttributeNumber];

    for (int i = 0; i < input->natts; i++) {
        AttrNumber column = list_nth_int(columns, i);

        numbers[column - 1] = i + 1;
        TupleDescInitEntry(input, i + 1, NULL, get_atttype(rollup->of.source, column), -1, 0);
    }

    ExsIntake *intake = new_intake(rollup, input);

    intake->where = compile(rollup->where, numbers);
    for (int i = 0; i < rollup->query_count; i++)
        intake->recipes[i] = recipe_for(rollup->columns[i].expr, numbers);
    return intake;
}

ExsIntake *exs_stacked_intake(const ExsRollup *rollup)
{
    TupleDesc input = CreateTemplateTupleDesc(rollup->below->count);

    for (int i = 0; i < input->natts; i++)
        TupleDescInitEntry(input, i + 1, NULL, rollup->below->columns[i].type, -1, 0);

    ExsIntake *intake = new_intake(rollup, input);

    intake->where = compile(rollup->where_below, NULL);
    for (int i = 0; i < rollup->count; i++)
        intake->recipes[i] = recipe_for(rollup->columns[i].from_below, NULL);
    return intake;
}

static inline bool compute_row(ExsIntake *intake, int count)
{
    intake->context->ecxt_per_tuple_memory = CurrentMemoryContext;
    if (!holds(intake, intake->where))
        return false;
    for (int i = 0; i < count; i++)
        intake->row.values[i] =
            evaluate(intake, intake->recipes[i].arguments[0], &intake->row.nulls[i]);
    return true;
}

void exs_take_row(ExsIntake *intake, const NullableDatum *values, ExsGroups *groups)
{
    const ExsRollup *rollup = intake->rollup;

    for (int i = 0; i < intake->input->tts_nvalid; i++) {
        intake->input->tts_values[i] = values[i].value;
        intake->input->tts_isnull[i] = values[i].isnull;
    }
    if (!compute_row(intake, rollup->key_count))
        return;

    ExsGroup *group = exs_find_group(groups, intake->row, true);

    for (int i = rollup->key_count; i < rollup->query_count; i++) {
        const Recipe *recipe = &intake->recipes[i];

        if (!holds(intake, recipe->filter))
            continue;

        NullableDatum *arguments = exs_arguments_of(groups, i);

        for (int j = 0; j < recipe->count; j++)
            arguments[j].value = evaluate(intake, recipe->arguments[j], &arguments[j].isnull);
        exs_advance(groups, group, i);
    }
    exs_advance(groups, group, exs_raw_rows_column(rollup));
}

bool exs_pass_up(ExsIntake *intake, ExsRow below, ExsRow *row)
{
    memcpy(intake->input->tts_values, below.values, intake->input->tts_nvalid * sizeof(Datum));
    memcpy(intake->input->tts_isnull, below.nulls, intake->input->tts_nvalid * sizeof(bool));
    *row = intake->row;
    return compute_row(intake, intake->rollup->count);
}

/* Its owner can replace a rollup's query by one that was never admitted. */
static bool is_users(Oid function, void *unused)
{
    if (func_volatile(function) != PROVOLATILE_IMMUTABLE)
        return function != F_DATE_TRUNC_TEXT_TIMESTAMPTZ_TEXT;
    return function >= FirstNormalObjectId &&
           getExtensionOfObject(ProcedureRelationId, function) != exs_extension();
}

static bool find_trust(Node *node, ExsTrust *trust)
{
    if (!node)
        return false;
    if (IsA(node, CoerceToDomain) ||
        (!IsA(node, Aggref) && check_functions_in_node(node, is_users, NULL)))
        *trust = EXS_USER_CODE;
    else if ((IsA(node, Var) || IsA(node, Const) || IsA(node, RowExpr)) &&
             exprType(node) >= FirstNormalObjectId)
        *trust = Max(*trust, EXS_USER_TYPES);
    return expression_tree_walker(node, find_trust, trust);
}

ExsTrust exs_trust_in(const ExsRollup *rollup)
{
    ExsTrust trust = EXS_BUILT_IN;
    ListCell *cell;

    /* Above the bottom, a value is only handed on. */
    find_trust((Node *)rollup->where, &trust);
    for (int i = 0; i < rollup->query_count; i++) {
        Expr *expr = rollup->columns[i].expr;

        find_trust(
            (Node *)(rollup->below && IsA(expr, Aggref) ? ((Aggref *)expr)->aggfilter : expr),
            &trust);
    }
    foreach (cell, rollup->above) {
        ExsTrust above = exs_trust_in(lfirst(cell));

        trust = Max(trust, above);
    }
    return trust;
}
