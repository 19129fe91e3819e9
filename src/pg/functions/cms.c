/* The SQL functions that put items into a Count-Min sketch. */
#include "pg/call.h"

#include "utils/array.h"

typedef enum Input {
    ITEMS,
    WEIGHTED_ITEMS,
    HASHES,
} Input;

/* The parameters as the caller gave them, before any range check. */
typedef struct Given {
    int32 width;
    int32 depth;
    int32 counter_bits;
    uint64 seed;
    bool compat;
} Given;

EXS_INLINE Given read_given(FunctionCallInfo fcinfo, int first)
{
    return (Given){
        exs_int_parameter(fcinfo, first, "width", "between 1 and 67108864", EXS_CMS_DEFAULT_WIDTH),
        exs_int_parameter(fcinfo, first + 1, "depth", "between 1 and 128", EXS_CMS_DEFAULT_DEPTH),
        exs_int_parameter(fcinfo, first + 2, "counter_width", "32 or 64",
                          EXS_CMS_DEFAULT_COUNTER_BITS),
        exs_seed_parameter(fcinfo, first + 3),
        exs_bool_parameter(fcinfo, first + 4, "compat", false),
    };
}

static ExsCmsParams read_params(FunctionCallInfo fcinfo, int first)
{
    Given given = read_given(fcinfo, first);
    ExsCmsParams params = exs_cms_params(given.width, given.depth, given.counter_bits);

    params.hash.seed = given.seed;
    params.compat = given.compat;
    return params;
}

EXS_INLINE void check_unchanged(const ExsCmsParams *params, Given given)
{
    exs_check_unchanged("width", params->width, given.width);
    exs_check_unchanged("depth", params->depth, given.depth);
    exs_check_unchanged("counter_width", params->counter_bits, given.counter_bits);
    exs_check_unchanged("seed", (int64)params->hash.seed, (int64)given.seed);
    exs_check_unchanged("compat", params->compat, given.compat);
}

/* Adds the second argument, as often as the third says if there is one. */
EXS_INLINE void add_arguments(FunctionCallInfo fcinfo, ExsCmsBuilder *builder, Input input)
{
    ExsItem item = input == HASHES ? (ExsItem){(uint64)PG_GETARG_INT64(1), EXS_ANY_KIND}
                                   : exs_hash_item(exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1),
                                                   &builder->params.hash);

    if (input == ITEMS || PG_GETARG_INT64(2) == 1)
        exs_cms_add_one(builder, item.hash, item.kinds);
    else
        exs_cms_add(builder, item.hash, item.kinds, PG_GETARG_INT64(2));
}

static pg_noinline Datum any_row(FunctionCallInfo fcinfo, Input input)
{
    ExsCmsBuilder *builder = exs_state(fcinfo);
    int first = input == ITEMS ? 2 : 3;
    bool skip = PG_ARGISNULL(1) || (input != ITEMS && PG_ARGISNULL(2));

    if (EXS_UNLIKELY(!builder || skip)) {
        ExsCmsParams params = read_params(fcinfo, first);

        if (!skip)
            builder = exs_cms_create(exs_aggregate_arena(fcinfo), params);
    } else if (PG_NARGS() > first) {
        check_unchanged(&builder->params, read_given(fcinfo, first));
    }
    if (EXS_UNLIKELY(skip))
        return exs_unchanged(fcinfo);
    add_arguments(fcinfo, builder, input);
    PG_RETURN_POINTER(builder);
}

/* The longer overloads are rare enough to take the general way. */
EXS_INLINE bool has_same_params(FunctionCallInfo fcinfo, const ExsCmsParams *params)
{
    return PG_NARGS() == 2 ||
           (PG_NARGS() == 4 && !PG_ARGISNULL(2) && !PG_ARGISNULL(3) &&
            PG_GETARG_INT32(2) == params->width && PG_GETARG_INT32(3) == params->depth);
}

EXS_ROW_FUNCTION(exsketch_cms_transition)
{
    ExsCmsBuilder *builder = (ExsCmsBuilder *)PG_GETARG_POINTER(0);
    ExsItem item;

    if (EXS_UNLIKELY(PG_ARGISNULL(0) || !has_same_params(fcinfo, &builder->params) ||
                     !exs_cms_has_batch_room(builder) ||
                     !exs_try_ordinary_item(fcinfo, builder->params.hash.seed, &item)))
        return any_row(fcinfo, ITEMS);
    exs_cms_add_one(builder, item.hash, item.kinds);
    PG_RETURN_POINTER(builder);
}

EXS_SQL_FUNCTION(exsketch_cms_weighted_transition)
{
    return any_row(fcinfo, WEIGHTED_ITEMS);
}

EXS_SQL_FUNCTION(exsketch_cms_hashed_transition)
{
    return any_row(fcinfo, HASHES);
}

EXS_SQL_FUNCTION(exsketch_cms_new)
{
    return exs_builder_datum(&exs_cms_family, exs_cms_create(EXS_SCRATCH, read_params(fcinfo, 0)));
}

/* The first argument, or a sketch of the default parameters in place of NULL. */
static ExsCmsBuilder *thaw(FunctionCallInfo fcinfo, Input input)
{
    if (PG_ARGISNULL(0))
        return exs_cms_create(EXS_SCRATCH, read_params(fcinfo, PG_NARGS()));

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    if (input != HASHES)
        exs_hash_check_computable(&sketch.cms.params.hash);
    return exs_thaw(&sketch);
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
