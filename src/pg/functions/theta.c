/* The SQL functions of a theta sketch. */
#include "pg/aggregate.h"

#include <math.h>

#include "utils/array.h"

#include "exchange/datasketches/theta.h"
#include "pg/cache.h"
#include "pg/item/argument.h"
#include "pg/item/datasketches.h"
#include "pg/type.h"
#include "pg/window.h"
#include "sketch/theta/algebra.h"
#include "sketch/theta/estimate.h"
#include "sketch/theta/family.h"
#include "sketch/theta/stored.h"

EXS_FAMILY_FUNCTION(exsketch_theta_in, exs_input, exs_theta_family);
EXS_FAMILY_FUNCTION(exsketch_theta_recv, exs_receive, exs_theta_family);
EXS_FAMILY_FUNCTION(exsketch_theta_from_bytea, exs_from_bytea, exs_theta_family);
EXS_FAMILY_FUNCTION(exsketch_theta_typmod_in, exs_typmod_in, exs_theta_family);
EXS_FAMILY_FUNCTION(exsketch_theta_typmod_out, exs_typmod_out, exs_theta_family);
EXS_FAMILY_FUNCTION(exsketch_theta_new, exs_new, exs_theta_family);
EXS_FAMILY_FUNCTION(exsketch_theta_deserial, exs_deserial, exs_theta_family);
EXS_FAMILY_FUNCTION(exsketch_theta_combine_rows, exs_combine_rows, exs_theta_family);
EXS_FAMILY_FUNCTION(exsketch_theta_final, exs_final, exs_theta_family);
EXS_FAMILY_FUNCTION(exsketch_theta_intersect_serial, exs_serial, exs_theta_intersection_family);
EXS_FAMILY_FUNCTION(exsketch_theta_intersect_deserial, exs_deserial, exs_theta_intersection_family);

/* Partial states are often sorted on disk, where the stored form's half size repays its packing. */
EXS_FAMILY_FUNCTION(exsketch_theta_serial, exs_final, exs_theta_family);

static ExsThetaBuilder *add_item(ExsThetaBuilder *builder, ExsItemType *type, Datum value)
{
    const ExsHash *hash = &builder->params.hash;
    ExsItem item = hash->function == EXS_DATASKETCHES_HASH
                       ? exs_datasketches_item(type, value, hash)
                       : exs_hash_item(type, value, hash);

    exs_kinds_add(&builder->kinds, item.kinds, "theta", true);
    return exs_theta_add(builder, item.hash);
}

EXS_INLINE Datum add_row(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    ExsThetaBuilder *builder = exs_row_builder(fcinfo, 2, family);

    if (!builder)
        return exs_unchanged(fcinfo);
    PG_RETURN_POINTER(add_item(builder, exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1)));
}

EXS_GENERAL_ROW(any_row)
{
    return add_row(fcinfo, &exs_theta_family);
}

EXS_GENERAL_ROW(any_datasketches_row)
{
    return add_row(fcinfo, &exs_theta_datasketches_family);
}

/* A group's first row goes the general way, and records the one kind that a quick row can have. */
EXS_INLINE bool continues_group(FunctionCallInfo fcinfo, const ExsThetaBuilder *builder)
{
    return !PG_ARGISNULL(0) && exs_has_params(fcinfo, 2, exs_theta_param_values(&builder->params));
}

EXS_ROW_FUNCTION(exsketch_theta_transition)
{
    ExsThetaBuilder *builder = (ExsThetaBuilder *)PG_GETARG_POINTER(0);
    ExsItem item;

    if (EXS_UNLIKELY(!continues_group(fcinfo, builder) ||
                     !exs_try_ordinary_item(fcinfo, builder->params.hash.seed, &item)))
        return any_row(fcinfo);
    PG_RETURN_POINTER(exs_theta_add(builder, item.hash));
}

EXS_ROW_FUNCTION(exsketch_theta_datasketches_transition)
{
    ExsThetaBuilder *builder = (ExsThetaBuilder *)PG_GETARG_POINTER(0);
    const ExsCallSite *site = fcinfo->flinfo->fn_extra;
    uint64 hash;

    if (EXS_UNLIKELY(!continues_group(fcinfo, builder) || !site || PG_ARGISNULL(1) ||
                     !exs_try_datasketches_integer(&site->item_type, PG_GETARG_DATUM(1),
                                                   builder->params.hash.seed, &hash)))
        return any_datasketches_row(fcinfo);
    PG_RETURN_POINTER(exs_theta_add(builder, hash));
}

EXS_MOVING_FUNCTION(exsketch_theta_moving, exsketch_theta_transition, exs_theta_family);
EXS_MOVING_FUNCTION(exsketch_theta_datasketches_moving, exsketch_theta_datasketches_transition,
                    exs_theta_family);

EXS_SQL_FUNCTION(exsketch_theta_update)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);
    return exs_builder_datum(&exs_theta_family,
                             add_item(exs_thaw_argument(fcinfo, &exs_theta_family),
                                      exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1)));
}

EXS_SQL_FUNCTION(exsketch_theta_update_many)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsThetaBuilder *builder = exs_thaw_argument(fcinfo, &exs_theta_family);
    ExsItemType *type = exs_learn_item_type(fcinfo, 1, true);
    ArrayIterator items = array_create_iterator(PG_GETARG_ARRAYTYPE_P(1), 0, NULL);
    Datum item;
    bool is_null;

    while (array_iterate(items, &item, &is_null)) {
        exs_check_interrupts();
        if (!is_null)
            add_item(builder, type, item);
    }
    return exs_builder_datum(&exs_theta_family, builder);
}

static Datum theta_datum(ExsThetaView view)
{
    return exs_sketch_datum(&(ExsSketch){.family = &exs_theta_family, .theta = view});
}

/* Decoding takes no time, so the cache is only worth it where it saves a fetch. */
static ExsThetaView view_argument(FunctionCallInfo fcinfo, int argument)
{
    if (VARATT_IS_EXTERNAL_ONDISK(PG_GETARG_POINTER(argument)))
        return exs_cached_sketch(fcinfo, argument)->sketch.theta;
    return exs_datum_sketch(PG_GETARG_DATUM(argument)).theta;
}

/* The first two arguments, with an empty set in place of a NULL. False if both are NULL. */
static bool read_operands(FunctionCallInfo fcinfo, ExsThetaView *a, ExsThetaView *b)
{
    if (PG_ARGISNULL(0)) {
        if (PG_ARGISNULL(1))
            return false;
        *b = view_argument(fcinfo, 1);
        *a = exs_theta_empty(b->params);
    } else {
        *a = view_argument(fcinfo, 0);
        *b = PG_ARGISNULL(1) ? exs_theta_empty(a->params) : view_argument(fcinfo, 1);
    }
    return true;
}

static Datum operate(FunctionCallInfo fcinfo,
                     ExsThetaView (*operation)(const ExsThetaView *, const ExsThetaView *))
{
    ExsThetaView a;
    ExsThetaView b;

    if (!read_operands(fcinfo, &a, &b))
        PG_RETURN_NULL();
    return theta_datum(operation(&a, &b));
}

EXS_SQL_FUNCTION(exsketch_theta_intersect)
{
    return operate(fcinfo, exs_theta_intersect);
}

EXS_SQL_FUNCTION(exsketch_theta_except)
{
    return operate(fcinfo, exs_theta_except);
}

EXS_SQL_FUNCTION(exsketch_theta_intersect_transition)
{
    ExsSketch sketch = {.family = &exs_theta_intersection_family,
                        .theta = PG_ARGISNULL(1) ? EXS_THETA_NULL
                                                 : exs_datum_sketch(PG_GETARG_DATUM(1)).theta};

    PG_RETURN_POINTER(exs_merge_into(exs_aggregate_arena(fcinfo), exs_state(fcinfo), &sketch));
}

EXS_SQL_FUNCTION(exsketch_theta_intersect_final)
{
    ExsThetaView view = exs_finish(&exs_theta_intersection_family, exs_state(fcinfo)).theta;

    if (exs_theta_is_null(&view))
        PG_RETURN_NULL();
    return theta_datum(view);
}

EXS_SQL_FUNCTION(exsketch_theta_intersect_moving)
{
    static const ExsSketch null = {&exs_theta_intersection_family,
                                   .theta.threshold = EXS_NO_THRESHOLD};

    return exs_window_add_operand(fcinfo, &null);
}

EXS_MOVING_FINAL(exsketch_theta_intersect_moving_final, exsketch_theta_intersect_final, true);

static int32 k_parameter(FunctionCallInfo fcinfo, int argument)
{
    ExsParams params = {{exs_param_argument(fcinfo, argument, &exs_theta_family.params[0])}};

    exs_check_params(&exs_theta_family, &params);
    return (int32)params.values[0];
}

EXS_SQL_FUNCTION(exsketch_theta_downsize)
{
    int32 k = k_parameter(fcinfo, 1);

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsThetaView view = exs_datum_sketch(PG_GETARG_DATUM(0)).theta;

    return theta_datum(exs_theta_downsize(&view, k));
}

/* The first argument without its keys. Of an out-of-line value, only the first chunk is fetched. */
static ExsThetaView head_argument(FunctionCallInfo fcinfo)
{
    if (!VARATT_IS_EXTERNAL_ONDISK(PG_GETARG_POINTER(0)))
        return exs_datum_sketch(PG_GETARG_DATUM(0)).theta;

    ExsCachedSketch *cached = exs_cached_value(fcinfo, 0);
    ExsThetaView *head = exs_derived(cached, sizeof *head);

    if (head->params.k == 0) {
        ExsBytes bytes = exs_datum_bytes(
            PointerGetDatum(PG_DETOAST_DATUM_SLICE(PG_GETARG_DATUM(0), 0, EXS_THETA_HEAD_SIZE)));

        *head = exs_decode_theta_head(bytes.at, bytes.size);
    }
    return *head;
}

EXS_SQL_FUNCTION(exsketch_theta_estimate)
{
    ExsThetaView head = head_argument(fcinfo);

    PG_RETURN_FLOAT8(exs_theta_estimate(&head));
}

EXS_SQL_FUNCTION(exsketch_theta_bounds)
{
    double confidence = exs_confidence_parameter(fcinfo, 1);

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsThetaView head = head_argument(fcinfo);

    return exs_bounds_record(fcinfo, exs_theta_bounds(&head, confidence));
}

static Datum share_record(FunctionCallInfo fcinfo, ExsThetaShare share)
{
    return exs_record_with_nulls(fcinfo,
                                 (Datum[]){Float8GetDatum(share.estimate),
                                           Float8GetDatum(share.bounds.lower),
                                           Float8GetDatum(share.bounds.upper)},
                                 (bool[]){isnan(share.estimate), false, false});
}

EXS_SQL_FUNCTION(exsketch_theta_jaccard)
{
    double confidence = exs_confidence_parameter(fcinfo, 2);
    ExsThetaView a;
    ExsThetaView b;

    if (!read_operands(fcinfo, &a, &b) || (exs_theta_is_empty(&a) && exs_theta_is_empty(&b)))
        PG_RETURN_NULL();
    return share_record(fcinfo, exs_theta_jaccard(&a, &b, confidence));
}

EXS_SQL_FUNCTION(exsketch_theta_share)
{
    double confidence = exs_confidence_parameter(fcinfo, 2);
    ExsThetaView a;
    ExsThetaView b;

    if (!read_operands(fcinfo, &a, &b))
        PG_RETURN_NULL();
    return share_record(fcinfo, exs_theta_share(&a, &b, confidence));
}

EXS_SQL_FUNCTION(exsketch_theta_info)
{
    ExsThetaView head = head_argument(fcinfo);
    double estimate = exs_theta_estimate(&head);
    double upper = exs_theta_bounds(&head, EXS_INFO_CONFIDENCE).upper;
    bool is_exact = exs_theta_is_exact(&head);
    const char *error_bound = is_exact          ? "0"
                              : head.count == 0 ? "null"
                                                : psprintf("%.3g", upper / estimate - 1);

    return exs_jsonb_datum(
        "{\"type\": \"theta\", \"k\": %d, \"seed\": %lld, \"hash\": \"%s\", \"kinds\": \"%s\", "
        "\"count\": %.0f, \"representation\": \"%s\", \"retained\": %zu, \"sampling_rate\": %.6g, "
        "\"error_bound\": %s}",
        head.params.k, (long long)head.params.hash.seed, exs_hash_name(head.params.hash.function),
        exs_describe_kinds(head.kinds), estimate, is_exact ? "exact" : "sampled", head.count,
        exs_theta_sampling_rate(&head), error_bound);
}

EXS_SQL_FUNCTION(exsketch_theta_deserialize_datasketches)
{
    uint64 seed = exs_seed_parameter(fcinfo, 1);
    int32 k = k_parameter(fcinfo, 2);

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));
    ExsThetaView view = exs_read_datasketches_theta(bytes.at, bytes.size, seed);

    /* Whole hashes suit any k, so it can be raised too. */
    if (PG_NARGS() > 2) {
        view.params.k = k;
        exs_theta_set_keys(&view, exs_theta_all_keys(&view));
    }
    return theta_datum(view);
}

EXS_SQL_FUNCTION(exsketch_theta_serialize_datasketches)
{
    ExsThetaView view = exs_datum_sketch(PG_GETARG_DATUM(0)).theta;
    ExsWriter writer = exs_varlena_writer();

    exs_write_datasketches_theta(&writer, &view);
    return exs_writer_datum(&writer);
}
