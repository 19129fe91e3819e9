/* The SQL functions of an UltraLogLog. */
#include "pg/aggregate.h"

#include <math.h>

#include "utils/array.h"

#include "exchange/hash4j.h"
#include "pg/item/argument.h"
#include "pg/type.h"
#include "sketch/ull/estimate.h"

EXS_FAMILY_FUNCTION(exsketch_ull_in, exs_input, exs_ull_family);
EXS_FAMILY_FUNCTION(exsketch_ull_recv, exs_receive, exs_ull_family);
EXS_FAMILY_FUNCTION(exsketch_ull_from_bytea, exs_from_bytea, exs_ull_family);
EXS_FAMILY_FUNCTION(exsketch_ull_typmod_in, exs_typmod_in, exs_ull_family);
EXS_FAMILY_FUNCTION(exsketch_ull_typmod_out, exs_typmod_out, exs_ull_family);
EXS_FAMILY_FUNCTION(exsketch_ull_new, exs_new, exs_ull_family);
EXS_FAMILY_FUNCTION(exsketch_ull_deserialize, exs_deserialize, exs_ull_family);
EXS_FAMILY_FUNCTION(exsketch_ull_serial, exs_serial, exs_ull_family);
EXS_FAMILY_FUNCTION(exsketch_ull_deserial, exs_deserial, exs_ull_family);
EXS_FAMILY_FUNCTION(exsketch_ull_final, exs_final, exs_ull_family);

/* The second argument, as it is if the caller has hashed it. */
EXS_INLINE uint64 hash_argument(FunctionCallInfo fcinfo, const ExsUllBuilder *builder, bool hashed)
{
    if (hashed)
        return (uint64)PG_GETARG_INT64(1);
    return exs_hash_item(exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1), &builder->params.hash).hash;
}

EXS_INLINE Datum add_row(FunctionCallInfo fcinfo, bool hashed)
{
    ExsUllBuilder *builder = exs_row_builder(fcinfo, 2, &exs_ull_family);

    if (!builder)
        return exs_unchanged(fcinfo);
    PG_RETURN_POINTER(exs_ull_add(builder, hash_argument(fcinfo, builder, hashed)));
}

EXS_GENERAL_ROW(any_row)
{
    return add_row(fcinfo, false);
}

EXS_ROW_FUNCTION(exsketch_ull_transition)
{
    ExsUllBuilder *builder = (ExsUllBuilder *)PG_GETARG_POINTER(0);
    ExsItem item;

    if (EXS_UNLIKELY(PG_ARGISNULL(0) ||
                     !exs_has_params(fcinfo, 2, exs_ull_param_values(&builder->params)) ||
                     !exs_try_ordinary_item(fcinfo, builder->params.hash.seed, &item)))
        return any_row(fcinfo);
    PG_RETURN_POINTER(exs_ull_add(builder, item.hash));
}

EXS_SQL_FUNCTION(exsketch_ull_hashed_transition)
{
    return add_row(fcinfo, true);
}

EXS_SQL_FUNCTION(exsketch_ull_count_distinct_final)
{
    if (PG_ARGISNULL(0))
        PG_RETURN_INT64(0);

    ExsUllView view = exs_ull_finish(exs_state(fcinfo));
    double estimate = round(exs_ull_estimate(&view));

    PG_RETURN_INT64(estimate < 0x1p63 ? (int64)estimate : PG_INT64_MAX);
}

static ExsUllBuilder *thaw(FunctionCallInfo fcinfo, bool hashed)
{
    ExsUllBuilder *builder = exs_thaw_argument(fcinfo, &exs_ull_family);

    if (!hashed)
        exs_hash_check_computable(&builder->params.hash);
    return builder;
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
    int32 p = (int32)exs_param_argument(fcinfo, 1, &exs_ull_family.params[0]);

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

EXS_SQL_FUNCTION(exsketch_ull_registers)
{
    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));
    ExsWriter writer = exs_varlena_writer();

    /* hash4j would take the missing bits for updates that were never seen, and count too few. */
    if (sketch.ull.params.max_only)
        exs_fail(EXS_BAD_PARAMETER, "Export it with ull_serialize(), or rebuild it from its items.",
                 "a max-only ull lacks the bits that hash4j's registers need");
    exs_write_bytes(&writer, exs_ull_registers(&sketch.ull),
                    exs_ull_register_count(sketch.ull.params.p));
    return exs_writer_datum(&writer);
}

EXS_SQL_FUNCTION(exsketch_ull_from_registers)
{
    ExsHash hash = {.seed = exs_seed_parameter(fcinfo, 1)};

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));
    ExsSketch sketch = exs_read_registers(bytes.at, bytes.size, hash);

    return exs_sketch_datum(&sketch);
}
