/* The SQL functions that make a Count-Min sketch. */
#include "pg/aggregate.h"

#include "utils/array.h"

#include "pg/item/argument.h"
#include "pg/type.h"
#include "pg/window.h"
#include "sketch/cms/builder.h"

EXS_FAMILY_FUNCTION(exsketch_cms_in, exs_input, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_recv, exs_receive, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_from_bytea, exs_from_bytea, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_typmod_in, exs_typmod_in, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_typmod_out, exs_typmod_out, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_new, exs_new, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_deserialize, exs_deserialize, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_serial, exs_serial, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_deserial, exs_deserial, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_final, exs_final, exs_cms_family);

typedef enum Input {
    ITEMS,
    WEIGHTED_ITEMS,
    HASHES,
} Input;

/* Adds the second argument, as often as the third says if there is one. */
EXS_INLINE void add_arguments(FunctionCallInfo fcinfo, ExsCmsBuilder *builder, Input input)
{
    ExsItem item = input == HASHES ? (ExsItem){(uint64)PG_GETARG_INT64(1), EXS_UNKNOWN_KINDS}
                                   : exs_hash_item(exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1),
                                                   &builder->params.hash);

    exs_cms_add(builder, item.hash, item.kinds, input == ITEMS ? 1 : PG_GETARG_INT64(2));
}

EXS_INLINE Datum add_row(FunctionCallInfo fcinfo, Input input)
{
    ExsCmsBuilder *builder = exs_row_builder(fcinfo, input == ITEMS ? 2 : 3, &exs_cms_family);

    if (!builder)
        return exs_unchanged(fcinfo);
    add_arguments(fcinfo, builder, input);
    PG_RETURN_POINTER(builder);
}

EXS_GENERAL_ROW(any_row)
{
    return add_row(fcinfo, ITEMS);
}

/* For a row that is hashed and checked already: a new item, or the end of a batch. */
static pg_noinline Datum add_hash(FunctionCallInfo fcinfo, ExsCmsBuilder *builder, uint64 hash)
{
    exs_waiting_suspicions = 0;
    exs_cms_add_one(builder, hash);
    if (exs_waiting_suspicions)
        exs_report_suspicions(fcinfo);
    PG_RETURN_POINTER(builder);
}

/* An ordinary item is of the kind that the group's first row has recorded. */
EXS_ROW_FUNCTION(exsketch_cms_transition)
{
    ExsCmsBuilder *builder = (ExsCmsBuilder *)PG_GETARG_POINTER(0);
    ExsItem item;

    if (EXS_UNLIKELY(PG_ARGISNULL(0) ||
                     !exs_has_params(fcinfo, 2, exs_cms_param_values(&builder->params)) ||
                     !exs_try_ordinary_item(fcinfo, builder->params.hash.seed, &item)))
        return any_row(fcinfo);
    if (EXS_UNLIKELY(!exs_cms_try_add_one(builder, item.hash)))
        return add_hash(fcinfo, builder, item.hash);
    PG_RETURN_POINTER(builder);
}

EXS_SQL_FUNCTION(exsketch_cms_weighted_transition)
{
    return add_row(fcinfo, WEIGHTED_ITEMS);
}

EXS_SQL_FUNCTION(exsketch_cms_hashed_transition)
{
    return add_row(fcinfo, HASHES);
}

EXS_MOVING_FUNCTION(exsketch_cms_moving, exsketch_cms_transition, exs_cms_family);
EXS_MOVING_FUNCTION(exsketch_cms_weighted_moving, exsketch_cms_weighted_transition, exs_cms_family);
EXS_MOVING_FUNCTION(exsketch_cms_hashed_moving, exsketch_cms_hashed_transition, exs_cms_family);

static ExsCmsBuilder *thaw(FunctionCallInfo fcinfo, Input input)
{
    ExsCmsBuilder *builder = exs_thaw_argument(fcinfo, &exs_cms_family);

    if (input != HASHES)
        exs_hash_check_computable(&builder->params.hash);
    return builder;
}

static Datum update(FunctionCallInfo fcinfo, Input input)
{
    if (PG_ARGISNULL(1) || PG_ARGISNULL(2))
        return exs_unchanged(fcinfo);

    ExsCmsBuilder *builder = thaw(fcinfo, input);

    add_arguments(fcinfo, builder, input);
    return exs_builder_datum(&exs_cms_family, builder);
}

EXS_SQL_FUNCTION(exsketch_cms_update)
{
    return update(fcinfo, WEIGHTED_ITEMS);
}

EXS_SQL_FUNCTION(exsketch_cms_update_hashed)
{
    return update(fcinfo, HASHES);
}

static int length_of(ArrayType *array)
{
    return ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
}

/* NULL if every item counts once. */
static ArrayIterator iterate_increments(FunctionCallInfo fcinfo, ArrayType *items)
{
    if (PG_ARGISNULL(2))
        return NULL;

    ArrayType *increments = PG_GETARG_ARRAYTYPE_P(2);

    if (length_of(increments) != length_of(items))
        exs_fail(EXS_BAD_PARAMETER, NULL, "items has %d elements, but increments has %d",
                 length_of(items), length_of(increments));
    return array_create_iterator(increments, 0, NULL);
}

EXS_SQL_FUNCTION(exsketch_cms_update_many)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsCmsBuilder *builder = thaw(fcinfo, WEIGHTED_ITEMS);
    ExsItemType *type = exs_learn_item_type(fcinfo, 1, true);
    ArrayType *array = PG_GETARG_ARRAYTYPE_P(1);
    ArrayIterator items = array_create_iterator(array, 0, NULL);
    ArrayIterator increments = iterate_increments(fcinfo, array);
    Datum value;
    Datum increment = Int64GetDatum(1);
    bool no_value;
    bool no_increment = false;

    while (array_iterate(items, &value, &no_value)) {
        exs_check_interrupts();
        if (increments)
            array_iterate(increments, &increment, &no_increment);
        if (no_value || no_increment)
            continue;

        ExsItem item = exs_hash_item(type, value, &builder->params.hash);

        exs_cms_add(builder, item.hash, item.kinds, DatumGetInt64(increment));
    }
    return exs_builder_datum(&exs_cms_family, builder);
}

EXS_SQL_FUNCTION(exsketch_cms_downsize)
{
    int64 width = exs_param_argument(fcinfo, 1, &exs_cms_family.params[0]);
    int64 depth = exs_param_argument(fcinfo, 2, &exs_cms_family.params[1]);

    if (PG_ARGISNULL(0)) {
        exs_cms_params(width, depth, EXS_CMS_DEFAULT_COUNTER_BITS);
        PG_RETURN_NULL();
    }

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    sketch.cms = exs_cms_downsize(&sketch.cms, width, depth);
    return exs_sketch_datum(&sketch);
}
