/* The SQL functions of an UltraLogLog. */
#include "pg/aggregate.h"

#include <math.h>

#include "access/detoast.h"
#include "utils/array.h"
#include "utils/datum.h"

#include "pg/cache.h"
#include "pg/item/argument.h"
#include "pg/item/datasketches.h"
#include "pg/item/hll.h"
#include "pg/type.h"
#include "pg/window.h"
#include "sketch/stored.h"
#include "sketch/ull/builder.h"
#include "sketch/ull/estimate.h"
#include "sketch/ull/family.h"
#include "sketch/ull/stored.h"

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

/* What the second argument is. */
typedef enum Input {
    AN_ITEM,
    AN_ARRAY,
    A_HASH,
} Input;

/* The second argument, or one of its elements, under the sketch's hash. */
EXS_INLINE ExsItem item_of(FunctionCallInfo fcinfo, Input input, Datum value, const ExsHash *hash)
{
    if (input == A_HASH) {
        uint64 bits = DatumGetUInt64(value);

        return (ExsItem){hash->function == EXS_HLL_HASH ? exs_reverse_bits(bits) : bits,
                         EXS_UNKNOWN_KINDS};
    }
    if (hash->function == EXS_HLL_HASH) {
        const ExsHllType *type = exs_hll_item_type(fcinfo, input == AN_ARRAY);

        return (ExsItem){exs_hash_as_hll(type, value, hash->seed), type->kinds};
    }

    ExsItemType *type =
        input == AN_ARRAY ? exs_learn_item_type(fcinfo, 1, true) : exs_item_type(fcinfo, 1);

    if (hash->function != EXS_DATASKETCHES_HLL_HASH)
        return exs_hash_item(type, value, hash);

    ExsItem item = exs_datasketches_item(type, value, hash);

    return item.hash != 0 ? item : (ExsItem){0, EXS_NO_KINDS};
}

/* An empty string under DataSketches' hash. */
EXS_INLINE bool is_no_item(ExsItem item)
{
    return exs_kinds_are_none(item.kinds);
}

EXS_INLINE ExsUllBuilder *add_item(ExsUllBuilder *builder, ExsItem item)
{
    if (is_no_item(item))
        return builder;
    exs_kinds_add(&builder->kinds, item.kinds, "ull", false);
    return exs_ull_add(builder, item.hash);
}

EXS_INLINE bool continues_group(FunctionCallInfo fcinfo)
{
    const ExsUllBuilder *builder = (ExsUllBuilder *)PG_GETARG_POINTER(0);

    return !PG_ARGISNULL(0) &&
           exs_has_params(fcinfo, 2, exs_ull_param_values(exs_ull_params(builder)));
}

EXS_INLINE Datum add_row(FunctionCallInfo fcinfo, Input input, ExsHashFunction function)
{
    const ExsFamily *family = function == EXS_HLL_HASH                ? &exs_ull_hll_family
                              : function == EXS_DATASKETCHES_HLL_HASH ? &exs_ull_datasketches_family
                                                                      : &exs_ull_family;
    ExsUllBuilder *builder = continues_group(fcinfo) && !PG_ARGISNULL(1)
                                 ? exs_state(fcinfo)
                                 : exs_row_builder(fcinfo, 2, family);

    if (!builder)
        return exs_unchanged(fcinfo);

    ExsHash hash = {builder->seed, function};

    PG_RETURN_POINTER(add_item(builder, item_of(fcinfo, input, PG_GETARG_DATUM(1), &hash)));
}

EXS_GENERAL_ROW(any_row)
{
    return add_row(fcinfo, AN_ITEM, EXS_XXH3);
}

/* An ordinary item is of the kind that the group's first row recorded. */
EXS_ROW_FUNCTION(exsketch_ull_transition)
{
    ExsUllBuilder *builder = (ExsUllBuilder *)PG_GETARG_POINTER(0);
    ExsItem item;

    if (EXS_UNLIKELY(!continues_group(fcinfo) ||
                     !exs_try_ordinary_item(fcinfo, builder->seed, &item)))
        return any_row(fcinfo);
    PG_RETURN_POINTER(exs_ull_add(builder, item.hash));
}

EXS_SQL_FUNCTION(exsketch_ull_hashed_transition)
{
    return add_row(fcinfo, A_HASH, EXS_XXH3);
}

EXS_SQL_FUNCTION(exsketch_ull_hll_transition)
{
    return add_row(fcinfo, AN_ITEM, EXS_HLL_HASH);
}

EXS_SQL_FUNCTION(exsketch_ull_datasketches_transition)
{
    return add_row(fcinfo, AN_ITEM, EXS_DATASKETCHES_HLL_HASH);
}

EXS_SQL_FUNCTION(exsketch_ull_count_distinct_final)
{
    if (PG_ARGISNULL(0))
        PG_RETURN_INT64(0);

    ExsUllView view = exs_ull_finish(exs_state(fcinfo));
    double estimate = round(exs_ull_estimate(&view));

    PG_RETURN_INT64(estimate < 0x1p63 ? (int64)estimate : PG_INT64_MAX);
}

EXS_MOVING_FUNCTION(exsketch_ull_moving, exsketch_ull_transition, exs_ull_family);
EXS_MOVING_FUNCTION(exsketch_ull_hashed_moving, exsketch_ull_hashed_transition, exs_ull_family);
EXS_MOVING_FUNCTION(exsketch_ull_hll_moving, exsketch_ull_hll_transition, exs_ull_family);
EXS_MOVING_FUNCTION(exsketch_ull_datasketches_moving, exsketch_ull_datasketches_transition,
                    exs_ull_family);
EXS_MOVING_FINAL(exsketch_ull_count_distinct_moving_final, exsketch_ull_count_distinct_final,
                 false);

static Datum update(FunctionCallInfo fcinfo, Input input)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsSketch sketch = {.family = &exs_ull_family, .ull.params.p = EXS_ULL_DEFAULT_P};

    if (!PG_ARGISNULL(0))
        sketch = exs_datum_sketch(PG_GETARG_DATUM(0));
    if (input != A_HASH)
        exs_hash_check_computable(&sketch.ull.params.hash);

    ExsItem item = item_of(fcinfo, input, PG_GETARG_DATUM(1), &sketch.ull.params.hash);

    if (is_no_item(item))
        return exs_unchanged(fcinfo);

    /* Most items leave a large sketch as it is, and then an UPDATE need not store it again. */
    if (!PG_ARGISNULL(0) && exs_kinds_cover(sketch.ull.kinds, item.kinds) &&
        exs_ull_covers(&sketch.ull, item.hash))
        return exs_unchanged(fcinfo);
    exs_kinds_add(&sketch.ull.kinds, item.kinds, "ull", false);
    if (exs_ull_try_insert(&sketch.ull, item.hash))
        return exs_sketch_datum(&sketch);
    return exs_builder_datum(&exs_ull_family, exs_ull_add(exs_thaw(&sketch), item.hash));
}

EXS_SQL_FUNCTION(exsketch_ull_update)
{
    return update(fcinfo, AN_ITEM);
}

EXS_SQL_FUNCTION(exsketch_ull_update_hashed)
{
    return update(fcinfo, A_HASH);
}

EXS_SQL_FUNCTION(exsketch_ull_update_many)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsUllBuilder *builder = exs_thaw_argument(fcinfo, &exs_ull_family);
    ExsHash hash = exs_ull_params(builder).hash;
    ArrayIterator items = array_create_iterator(PG_GETARG_ARRAYTYPE_P(1), 0, NULL);
    Datum value;
    bool is_null;

    /* A type that can't be hashed is refused even where there is no element. */
    exs_hash_check_computable(&hash);
    if (hash.function == EXS_HLL_HASH)
        exs_hll_item_type(fcinfo, true);
    else if (hash.function == EXS_DATASKETCHES_HLL_HASH)
        exs_check_datasketches_type(exs_learn_item_type(fcinfo, 1, true));
    else
        exs_learn_item_type(fcinfo, 1, true);
    while (array_iterate(items, &value, &is_null)) {
        exs_check_interrupts();
        if (!is_null)
            add_item(builder, item_of(fcinfo, AN_ARRAY, value, &hash));
    }
    return exs_builder_datum(&exs_ull_family, builder);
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

/* Plain registers are a power of two, after a header of a few bytes. */
static bool may_be_plain(size_t size)
{
    return size - exs_ceil_power_of_two(size) / 2 <= 32;
}

/* The first argument, for its count. Where it is out of line, one chunk is mostly enough. */
static ExsUllView peek(FunctionCallInfo fcinfo)
{
    Datum datum = PG_GETARG_DATUM(0);
    ExsUllView view;

    if (VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(datum)) &&
        !may_be_plain(toast_raw_datum_size(datum))) {
        struct varlena *start = PG_DETOAST_DATUM_SLICE(datum, 0, EXS_ULL_PEEK_SIZE);

        if (exs_peek_ull((uint8 *)VARDATA_ANY(start), VARSIZE_ANY_EXHDR(start), &view))
            return view;
    }

    ExsBytes bytes = exs_datum_bytes(datum);

    return exs_peek_ull(bytes.at, bytes.size, &view) ? view : exs_decode(bytes.at, bytes.size).ull;
}

/* What ull_estimate or ull_bounds has worked out from a sketch. */
typedef struct Reading {
    ExsUllCount count; /* its p is 0 until it is known */
    double confidence; /* 0 until the bounds are */
    ExsBounds bounds;
} Reading;

/* A sparse sketch in memory says its count in its first bytes, sooner than it can be recognised. */
static Reading *reading_of(FunctionCallInfo fcinfo, Reading *in_place)
{
    struct varlena *value = (struct varlena *)PG_GETARG_POINTER(0);
    Reading *reading = in_place;

    if (VARATT_IS_EXTERNAL(value) || VARATT_IS_COMPRESSED(value) ||
        !exs_is_sparse_ull((uint8 *)VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)))
        reading = exs_derived(exs_cached_value(fcinfo, 0), sizeof *reading);
    if (reading->count.p == 0) {
        ExsUllView view = peek(fcinfo);

        reading->count = exs_ull_count(&view);
    }
    return reading;
}

EXS_SQL_FUNCTION(exsketch_ull_estimate)
{
    PG_RETURN_FLOAT8(reading_of(fcinfo, &(Reading){0})->count.estimate);
}

EXS_SQL_FUNCTION(exsketch_ull_bounds)
{
    double confidence = exs_confidence_parameter(fcinfo, 1);

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    Reading in_place = {0};
    Reading *reading = reading_of(fcinfo, &in_place);

    if (reading->confidence != confidence) {
        reading->bounds = exs_ull_count_bounds(&reading->count, confidence);
        reading->confidence = confidence;
    }
    return exs_bounds_record(fcinfo, reading->bounds);
}

/* A sketch's overlaps with the last few that it met. */
typedef struct Overlaps {
    uint64 serial; /* tells it from every other sketch that this process has cached */
    size_t next;
    struct Meeting {
        uint64 partner;
        double confidence;
        ExsUllOverlap overlap;
    } meetings[8];
} Overlaps;

static Overlaps *overlaps_of(ExsCachedSketch *cached)
{
    static uint64 last_serial;
    Overlaps *overlaps = exs_derived(cached, sizeof *overlaps);

    if (overlaps->serial == 0)
        overlaps->serial = ++last_serial;
    return overlaps;
}

EXS_SQL_FUNCTION(exsketch_ull_overlap)
{
    double confidence = exs_confidence_parameter(fcinfo, 2);

    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        PG_RETURN_NULL();

    ExsCachedSketch *a = exs_cached_sketch(fcinfo, 0);
    ExsCachedSketch *b = exs_cached_sketch(fcinfo, 1);
    Overlaps *left = overlaps_of(a);
    uint64 partner = overlaps_of(b)->serial;
    struct Meeting *meeting = NULL;

    for (size_t i = 0; i < lengthof(left->meetings); i++)
        if (left->meetings[i].partner == partner && left->meetings[i].confidence == confidence)
            meeting = &left->meetings[i];
    if (meeting) {
        exs_kinds_join(a->sketch.ull.kinds, b->sketch.ull.kinds, "ull", false);
    } else {
        ExsUllOverlap overlap = exs_ull_overlap(&a->sketch.ull, &b->sketch.ull, confidence);

        meeting = &left->meetings[left->next++ % lengthof(left->meetings)];
        *meeting = (struct Meeting){partner, confidence, overlap};
    }
    return exs_record(fcinfo, (Datum[]){Float8GetDatum(meeting->overlap.estimate),
                                        Float8GetDatum(meeting->overlap.bounds.lower),
                                        Float8GetDatum(meeting->overlap.bounds.upper)});
}

static Datum describe(const ExsUllView *view)
{
    const ExsUllParams *params = &view->params;
    ExsUllCount count = exs_ull_count(view);
    double upper = exs_ull_count_bounds(&count, EXS_INFO_CONFIDENCE).upper;

    return exs_jsonb_datum(
        "{\"type\": \"ull\", \"p\": %d, \"seed\": %lld, \"hash\": \"%s\", \"max_only\": %s, %s"
        "\"kinds\": \"%s\", \"count\": %.0f, \"representation\": \"%s\", \"retained\": %zu, "
        "\"error_bound\": %.3g}",
        params->p, (long long)params->hash.seed, exs_hash_name(params->hash.function),
        params->max_only ? "true" : "false",
        params->ceiling ? psprintf("\"ceiling\": %d, ", exs_ull_ceiling_rank(params)) : "",
        exs_describe_kinds(view->kinds), count.estimate, count.is_sparse ? "sparse" : "dense",
        count.is_sparse ? view->token_count : exs_ull_register_count(params->p),
        count.estimate > 0 ? upper / count.estimate - 1 : 0);
}

EXS_SQL_FUNCTION(exsketch_ull_info)
{
    ExsCachedSketch *cached = exs_cached_value(fcinfo, 0);

    if (!cached->derived) {
        ExsUllView view = peek(fcinfo);
        Pointer info = DatumGetPointer(describe(&view));

        memcpy(exs_derived(cached, VARSIZE(info)), info, VARSIZE(info));
    }
    return datumCopy(PointerGetDatum(cached->derived), false, -1);
}
