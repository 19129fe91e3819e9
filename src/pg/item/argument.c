#include "pg/item/argument.h"

#include "utils/lsyscache.h"

#include "pg/call.h"
#include "pg/item/suspect.h"

ExsItemType *exs_learn_item_type(FunctionCallInfo fcinfo, int argument, bool is_array)
{
    ExsCallSite *site = exs_call_site(fcinfo);

    if (site->knows_item_type)
        return &site->item_type;

    Oid type = get_fn_expr_argtype(fcinfo->flinfo, argument);

    if (is_array && OidIsValid(type))
        type = get_base_element_type(type);
    if (!OidIsValid(type))
        ereport(ERROR, errcode(ERRCODE_INDETERMINATE_DATATYPE),
                errmsg("could not determine the type of the item"),
                errhint("Pass exsketch_hash(item) to the *_hashed form of this function."));

    const ExsFamily *caller = exs_family_of_function(fcinfo->flinfo->fn_oid);

    exs_item_type_init(&site->item_type, type, PG_GET_COLLATION(), fcinfo->flinfo->fn_mcxt,
                       caller && caller->is_strict);
    site->knows_item_type = true;
    return &site->item_type;
}

EXS_SQL_FUNCTION(exsketch_hash)
{
    ExsHash hash = {.seed = exs_seed_parameter(fcinfo, 1)};

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    PG_RETURN_INT64((int64)exs_hash_item(exs_item_type(fcinfo, 0), PG_GETARG_DATUM(0), &hash).hash);
}
