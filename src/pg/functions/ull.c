/* The SQL functions that build and read an UltraLogLog. */
#include "pg/call.h"

#include <math.h>

#include "utils/array.h"

#include "sketch/ull/estimate.h"

/* p and seed, from the argument `first` on. */
EXS_INLINE ExsUllParams read_params(FunctionCallInfo fcinfo, int first)
{
    return (ExsUllParams){
        .p = exs_int_parameter(fcinfo, first, "p", "between 4 and 26", EXS_ULL_DEFAULT_P),
        .hash.seed = exs_seed_parameter(fcinfo, first + 1),
    };
}

/* The second argument, as it is if the caller has hashed it. */
EXS_INLINE uint64 hash_argument(FunctionCallInfo fcinfo, const ExsUllBuilder *builder, bool hashed)
{
    if (hashed)
        return (uint64)PG_GETARG_INT64(1);
    return exs_hash_item(exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1), &builder->params.hash).hash;
}

static pg_noinline Datum any_row(FunctionCallInfo fcinfo, bool hashed)
{
    ExsUllBuilder *builder = exs_state(fcinfo);
    ExsUllParams params = read_params(fcinfo, 2);

    if (PG_ARGISNULL(1)) {
        exs_ull_check_p(params.p);
        return exs_unchanged(fcinfo);
    }
    if (!builder)
        builder = exs_ull_create(exs_aggregate_arena(fcinfo), params);
    exs_check_unchanged("p", builder->params.p, params.p);
    exs_check_unchanged("seed", (int64)builder->params.hash.seed, (int64)params.hash.seed);
    exs_ull_add(builder, hash_argument(fcinfo, builder, hashed));
    PG_RETURN_POINTER(builder);
}

EXS_INLINE bool has_same_params(FunctionCallInfo fcinfo, const ExsUllParams *params)
{
    return PG_NARGS() == 2 ||
           (!PG_ARGISNULL(2) && PG_GETARG_INT32(2) == params->p &&
            (PG_NARGS() == 3 ||
             (!PG_ARGISNULL(3) && PG_GETARG_INT64(3) == (int64)params->hash.seed)));
}

EXS_ROW_FUNCTION(exsketch_ull_transition)
{
    ExsUllBuilder *builder = (ExsUllBuilder *)PG_GETARG_POINTER(0);
    ExsItem item;

    if (EXS_UNLIKELY(PG_ARGISNULL(0) || !has_same_params(fcinfo, &builder->params) ||
                     !exs_try_ordinary_item(fcinfo, builder->params.hash.seed, &item)))
        return any_row(fcinfo, false);
    PG_RETURN_POINTER(exs_ull_add(builder, item.hash));
}

EXS_SQL_FUNCTION(exsketch_ull_hashed_transition)
{
    return any_row(fcinfo, true);
}

EXS_SQL_FUNCTION(exsketch_ull_count_distinct_final)
{
    if (PG_ARGISNULL(0))
        PG_RETURN_INT64(0);

    ExsUllView view = exs_ull_finish(exs_state(fcinfo));
    double estimate = round(exs_ull_estimate(&view));

    PG_RETURN_INT64(estimate < 0x1p63 ? (int64)estimate : PG_INT64_MAX);
}

EXS_SQL_FUNCTION(exsketch_ull_new)
{
    return exs_builder_datum(&exs_ull_family, exs_ull_create(EXS_SCRATCH, read_params(fcinfo, 0)));
}

/* The first argument, or a sketch of the default parameters in place of NULL. */
static ExsUllBuilder *thaw(FunctionCallInfo fcinfo, bool hashed)
{
    if (PG_ARGISNULL(0))
        return exs_ull_create(EXS_SCRATCH, read_params(fcinfo, PG_NARGS()));

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    if (!hashed)
        exs_hash_check_computable(&sketch.ull.params.hash);
    return exs_thaw(&sketch);
}

static Datum update(FunctionCallInfo fcinfo, bool hashed)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsUllBuilder *builder = thaw(fcinfo, hashed);

    exs_ull_add(builder, hash_argument(fcinfo, builder, hashed));
    return exs_builder_datum(&exs_ull_family, builder);
}

EXS_SQL_FUNCTION(exsketch_ull_update)
{
    return update(fcinfo, false);
}

EXS_SQL_FUNCTION(exsketch_ull_update_hashed)
{
    return update(fcinfo, true);
}

EXS_SQL_FUNCTION(exsketch_ull_update_many)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsUllBuilder *builder = thaw(fcinfo, false);
    ExsItemType *type = exs_learn_item_type(fcinfo, 1, true);
    ArrayIterator items = array_create_iterator(PG_GETARG_ARRAYTYPE_P(1), 0, NULL);
    Datum item;
    bool is_null;

    while (array_iterate(items, &item, &is_null)) {
        exs_check_interrupts();
        if (!is_null)
            exs_ull_add(builder, exs_hash_item(type, item, &builder->params.hash).hash);
    }
    return exs_builder_datum(&exs_ull_family, builder);
}

static ExsUllView view_argument(FunctionCallInfo fcinfo, int argument)
{
    return exs_datum_sketch(PG_GETARG_DATUM(argument)).ull;
}

EXS_SQL_FUNCTION(exsketch_ull_downsize)
{
    int32 p = read_params(fcinfo, 1).p;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    sketch.ull = exs_ull_downsize(&sketch.ull, p);
    return exs_sketch_datum(&sketch);
}

EXS_SQL_FUNCTION(exsketch_ull_estimate)
{
    ExsUllView view = view_argument(fcinfo, 0);

    PG_RETURN_FLOAT8(exs_ull_estimate(&view));
}

EXS_SQL_FUNCTION(exsketch_ull_bounds)
{
    double confidence = exs_confidence_parameter(fcinfo, 1);

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsUllView view = view_argument(fcinfo, 0);

    return exs_bounds_record(fcinfo, exs_ull_bounds(&view, confidence));
}

EXS_SQL_FUNCTION(exsketch_ull_overlap)
{
    double confidence = exs_confidence_parameter(fcinfo, 2);

    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        PG_RETURN_NULL();

    ExsUllView a = view_argument(fcinfo, 0);
    ExsUllView b = view_argument(fcinfo, 1);
    ExsUllOverlap overlap = exs_ull_overlap(&a, &b, confidence);

    return exs_record(fcinfo, (Datum[]){Float8GetDatum(overlap.estimate),
                                        Float8GetDatum(overlap.bounds.lower),
                                        Float8GetDatum(overlap.bounds.upper)});
}

EXS_SQL_FUNCTION(exsketch_ull_info)
{
    ExsUllView view = view_argument(fcinfo, 0);
    double estimate = exs_ull_estimate(&view);
    double upper = exs_ull_bounds(&view, EXS_INFO_CONFIDENCE).upper;

    return exs_jsonb_datum(
        "{\"type\": \"ull\", \"p\": %d, \"seed\": %lld, \"hash\": \"%s\", \"max_only\": %s, "
        "\"count\": %.0f, \"representation\": \"%s\", \"retained\": %zu, \"error_bound\": %.3g}",
        view.params.p, (long long)view.params.hash.seed, exs_hash_name(view.params.hash.function),
        view.params.max_only ? "true" : "false", estimate, view.registers ? "dense" : "sparse",
        view.registers ? exs_ull_register_count(view.params.p) : view.token_count,
        estimate > 0 ? upper / estimate - 1 : 0);
}
