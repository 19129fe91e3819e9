#include "pg/rollup/sample.h"

#include "access/transam.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/array.h"
#include "utils/lsyscache.h"

#include "pg/rollup/groups.h"

/* NULL where there is no text that the type is sure to take. */
static const char *sample_text(Oid type)
{
    char category;
    bool is_preferred;

    get_type_category_preferred(type, &category, &is_preferred);
    if (category == TYPCATEGORY_STRING || type == BYTEAOID || type == JSONOID || type == JSONBOID)
        return "1";
    if (type >= FirstNormalObjectId)
        return NULL;
    if (category == TYPCATEGORY_NUMERIC || category == TYPCATEGORY_BITSTRING)
        return "1";
    return category == TYPCATEGORY_NETWORK ? "0.0.0.0" : NULL;
}

static NullableDatum sample_value(Oid type)
{
    const char *text = sample_text(type);
    Oid input;
    Oid parameter;

    if (text) {
        getTypeInputInfo(type, &input, &parameter);
        return (NullableDatum){OidInputFunctionCall(input, (char *)text, parameter, -1), false};
    }
    if (OidIsValid(get_element_type(type)) && get_typlen(type) < 0)
        return (NullableDatum){PointerGetDatum(construct_empty_array(get_element_type(type))),
                               false};

    /* Zeros are a value of each built-in type of a fixed size. */
    if (type >= FirstNormalObjectId || get_typlen(type) < 0)
        return (NullableDatum){0, true};
    return (NullableDatum){get_typbyval(type) ? 0 : PointerGetDatum(palloc0(get_typlen(type))),
                           false};
}

static Expr *sample_expr(Expr *expr)
{
    ListCell *cell;

    if (!contain_var_clause((Node *)expr))
        return expr;
    if (IsA(expr, RowExpr)) {
        RowExpr *row = (RowExpr *)copyObject(expr);

        foreach (cell, row->args)
            lfirst(cell) = sample_expr(lfirst(cell));
        return (Expr *)row;
    }

    Oid type = exprType((Node *)expr);
    NullableDatum value = sample_value(getBaseType(type));

    return (Expr *)makeConst(type, -1, exprCollation((Node *)expr), get_typlen(type), value.value,
                             value.isnull, get_typbyval(type));
}

static ExsRow sample_of_table(const ExsRollup *rollup)
{
    ExsGroups *groups = exs_new_groups(rollup, EXS_BUILDING);
    ExsGroup *group = exs_find_group(groups, exs_new_row(rollup), true);
    ExprContext *context = CreateStandaloneExprContext();
    ListCell *cell;

    for (int i = rollup->key_count; i < rollup->query_count; i++) {
        const ExsColumn *column = &rollup->columns[i];
        NullableDatum *argument = exs_arguments_of(groups, i);

        if (!column->sketch_size || column->takes_sketches) {
            group->row.nulls[i] = true;
            continue;
        }
        foreach (cell, ((Aggref *)column->expr)->args) {
            Expr *expr = expression_planner(sample_expr(lfirst_node(TargetEntry, cell)->expr));

            argument->value = ExecEvalExpr(ExecInitExpr(expr, NULL), context, &argument->isnull);
            argument++;
        }
        exs_advance(groups, group, i);
    }
    return exs_finish_group(groups, group);
}

ExsRow exs_sample_row(const ExsRollup *rollup)
{
    if (!rollup->below)
        return sample_of_table(rollup);

    ExsRow below = exs_sample_row(rollup->below);
    ExsRow row = exs_new_row(rollup);

    for (int i = rollup->key_count; i < rollup->query_count; i++) {
        row.values[i] = below.values[rollup->columns[i].below];
        row.nulls[i] = below.nulls[rollup->columns[i].below];
    }
    return row;
}
