#include "pg/rollup/merging.h"

#include "access/htup_details.h"
#include "catalog/dependency.h"
#include "catalog/pg_aggregate.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "pg/rollup/catalog.h"
#include "sketch/family.h"

static const ExsFamily *family_of(Oid type)
{
    if (getExtensionOfObject(TypeRelationId, type) != exs_extension())
        return NULL;

    HeapTuple row = SearchSysCacheCopy1(TYPEOID, ObjectIdGetDatum(type));

    return exs_family_named(NameStr(((Form_pg_type)GETSTRUCT(row))->typname));
}

static Oid family_function(Oid type, const char *suffix)
{
    return exs_own_function(psprintf("%s_%s", family_of(type)->name, suffix), 1, &type);
}

static Oid final_function(Oid aggregate)
{
    HeapTuple row = SearchSysCacheCopy1(AGGFNOID, ObjectIdGetDatum(aggregate));

    return ((Form_pg_aggregate)GETSTRUCT(row))->aggfinalfn;
}

static bool is_parameter(const Aggref *call, int argument, const char **name)
{
    const ExsFamily *family = family_of(call->aggtype);
    Oid *types;
    char **names;
    char *modes;

    get_func_arg_info(SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(call->aggfnoid)), &types,
                      &names, &modes);
    *name = names[argument];
    for (int i = 0; i < family->param_count; i++)
        if (strcmp(*name, family->params[i].name) == 0)
            return true;
    return false;
}

/* An aggregate of ours is a union if it ends as its type's merge does. */
static bool find_sketch_merge(ExsColumn *column, const Aggref *call)
{
    const char *name;

    if (!family_of(call->aggtype))
        return false;
    column->merge = family_function(call->aggtype, "merge_agg");
    column->sketch_size = family_function(call->aggtype, "count");
    if (!column->sketch_size)
        column->sketch_size = family_function(call->aggtype, "estimate");
    column->adds_up = true;
    column->takes_sketches = linitial_oid(call->aggargtypes) == call->aggtype;
    column->takes_weights = column->takes_sketches ||
                            (list_length(call->aggargtypes) > 1 && !is_parameter(call, 1, &name));
    return final_function(call->aggfnoid) == final_function(column->merge);
}

bool exs_find_merge(ExsColumn *column)
{
    static const char *const own_merges[] = {"min",   "max",     "bool_and", "bool_or",
                                             "every", "bit_and", "bit_or"};
    const Aggref *call = castNode(Aggref, column->expr);
    const char *name = get_func_name(call->aggfnoid);

    if (getExtensionOfObject(ProcedureRelationId, call->aggfnoid) == exs_extension())
        return find_sketch_merge(column, call);
    if (get_func_namespace(call->aggfnoid) != PG_CATALOG_NAMESPACE)
        return false;
    column->takes_weights = strcmp(name, "sum") == 0;
    column->adds_up = column->takes_weights || strcmp(name, "count") == 0;
    if (column->adds_up)
        column->merge = exs_exact_function(PG_CATALOG_NAMESPACE, "sum", 1, &call->aggtype);
    for (size_t i = 0; i < lengthof(own_merges); i++)
        if (strcmp(name, own_merges[i]) == 0)
            column->merge = call->aggfnoid;
    return OidIsValid(column->merge);
}

bool exs_is_merge_of(const ExsColumn *column, const ExsColumn *below)
{
    return below->sketch_size ? column->takes_sketches && column->type == below->type
                              : castNode(Aggref, column->expr)->aggfnoid == below->merge;
}

const char *exs_varying_parameter(const ExsColumn *column)
{
    const Aggref *call = castNode(Aggref, column->expr);
    const char *name;

    for (int i = 1; column->sketch_size && i < list_length(call->aggargtypes); i++)
        if (is_parameter(call, i, &name) && contain_var_clause(list_nth(call->args, i)))
            return name;
    return NULL;
}

double exs_sketch_size(const ExsColumn *column, Datum sketch)
{
    Datum size = OidFunctionCall1(column->sketch_size, sketch);

    return get_func_rettype(column->sketch_size) == INT8OID ? (double)DatumGetInt64(size)
                                                            : DatumGetFloat8(size);
}
