/* The SQL functions of a Count-Min sketch. */
#include "pg/aggregate.h"

#include "utils/array.h"

#include "pg/cache.h"
#include "pg/item/argument.h"
#include "pg/type.h"
#include "sketch/cms/estimate.h"
#include "sketch/cms/stored.h"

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

    if (input == ITEMS || PG_GETARG_INT64(2) == 1)
        exs_cms_add_one(builder, item.hash, item.kinds);
    else
        exs_cms_add(builder, item.hash, item.kinds, PG_GETARG_INT64(2));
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

EXS_ROW_FUNCTION(exsketch_cms_transition)
{
    ExsCmsBuilder *builder = (ExsCmsBuilder *)PG_GETARG_POINTER(0);
    ExsItem item;

    if (EXS_UNLIKELY(PG_ARGISNULL(0) ||
                     !exs_has_params(fcinfo, 2, exs_cms_param_values(&builder->params)) ||
                     !exs_cms_has_batch_room(builder) ||
                     !exs_try_ordinary_item(fcinfo, builder->params.hash.seed, &item) ||
                     !exs_kinds_cover(builder->kinds, item.kinds)))
        return any_row(fcinfo);
    exs_cms_add_one(builder, item.hash, item.kinds);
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

/* A sparse sketch that is asked this often is worth expanding, unless that takes much memory. */
#define EXPAND_AFTER_HITS 100
#define EXPAND_MAX_CELLS (1 << 20)

/*
 * A dense sketch that is already in memory is read where it lies: recognising it would cost more
 * than the look-up. Any other is fetched and decoded once.
 */
static const ExsCmsView *view_for_lookup(FunctionCallInfo fcinfo, ExsSketch *in_place)
{
    struct varlena *value = (struct varlena *)PG_GETARG_POINTER(0);

    if (!VARATT_IS_EXTERNAL(value) && !VARATT_IS_COMPRESSED(value) &&
        exs_is_dense_cms((const uint8_t *)VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value))) {
        *in_place = exs_datum_sketch(PG_GETARG_DATUM(0));
        return &in_place->cms;
    }

    ExsCachedSketch *cached = exs_cached_sketch(fcinfo, 0);
    ExsCmsView *view = &cached->sketch.cms;

    if (cached->hits == EXPAND_AFTER_HITS &&
        exs_cms_cell_count(&view->params) <= EXPAND_MAX_CELLS) {
        MemoryContext caller = MemoryContextSwitchTo(cached->context);

        *view = exs_cms_expand(view);
        MemoryContextSwitchTo(caller);
    }
    return view;
}

/* The hash of the second argument. An item of a kind that was never added is a mistake, not a 0. */
static uint64 hash_question(FunctionCallInfo fcinfo, const ExsCmsView *view)
{
    exs_hash_check_computable(&view->params.hash);

    ExsItem item = exs_hash_item(exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1), &view->params.hash);

    exs_kinds_check_question(view->kinds, item.kinds, "cms");
    return item.hash;
}

EXS_SQL_FUNCTION(exsketch_cms_estimate)
{
    ExsSketch in_place;
    const ExsCmsView *view = view_for_lookup(fcinfo, &in_place);

    PG_RETURN_INT64((int64)exs_cms_estimate(view, hash_question(fcinfo, view)));
}

EXS_SQL_FUNCTION(exsketch_cms_estimate_hashed)
{
    ExsSketch in_place;

    PG_RETURN_INT64(
        (int64)exs_cms_estimate(view_for_lookup(fcinfo, &in_place), (uint64)PG_GETARG_INT64(1)));
}

EXS_SQL_FUNCTION(exsketch_cms_bounds)
{
    double confidence = exs_confidence_parameter(fcinfo, 2);

    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        PG_RETURN_NULL();

    ExsCachedSketch *cached = exs_cached_sketch(fcinfo, 0);
    const ExsCmsView *view = &cached->sketch.cms;
    uint64 hash = hash_question(fcinfo, view);

    struct {
        double confidence;
        uint64 noise;
    } *known = exs_derived(cached, sizeof *known);

    if (known->confidence != confidence) {
        known->noise = exs_cms_noise(view, confidence);
        known->confidence = confidence;
    }

    ExsCountBounds bounds = exs_cms_bounds(view, hash, known->noise);

    return exs_record(
        fcinfo, (Datum[]){Int64GetDatum((int64)bounds.lower), Int64GetDatum((int64)bounds.upper)});
}

EXS_SQL_FUNCTION(exsketch_cms_count)
{
    ExsSketch in_place;

    PG_RETURN_INT64((int64)view_for_lookup(fcinfo, &in_place)->total);
}

EXS_SQL_FUNCTION(exsketch_cms_inner_product)
{
    ExsCmsView a = exs_datum_sketch(PG_GETARG_DATUM(0)).cms;
    ExsCmsView b = exs_datum_sketch(PG_GETARG_DATUM(1)).cms;

    exs_kinds_check_shared(a.kinds, b.kinds, "cms");
    PG_RETURN_FLOAT8(exs_cms_inner_product(&a, &b));
}

EXS_SQL_FUNCTION(exsketch_cms_info)
{
    ExsCmsView view = exs_datum_sketch(PG_GETARG_DATUM(0)).cms;
    const ExsCmsParams *params = &view.params;

    return exs_jsonb_datum(
        "{\"type\": \"cms\", \"width\": %d, \"depth\": %d, \"counter_width\": %d, \"seed\": %lld, "
        "\"hash\": \"%s\", \"compat\": %s, \"kinds\": \"%s\", \"count\": %llu, "
        "\"representation\": \"%s\", \"retained\": %zu, \"error_bound\": %llu}",
        params->width, params->depth, params->counter_bits, (long long)params->hash.seed,
        exs_hash_name(params->hash.function), params->compat ? "true" : "false",
        exs_describe_kinds(view.kinds), (unsigned long long)view.total,
        view.counters ? "dense" : "sparse", view.counters ? exs_cms_cell_count(params) : view.used,
        (unsigned long long)exs_cms_noise(&view, EXS_INFO_CONFIDENCE));
}
