/* The SQL functions that read a Count-Min sketch. */
#include "pg/cache.h"

#include "pg/item/argument.h"
#include "sketch/cms/estimate.h"
#include "sketch/cms/stored.h"

/* The first argument, expanded once it has been asked often enough to pay for that. */
static ExsCachedSketch *cached_for_lookups(FunctionCallInfo fcinfo)
{
    ExsCachedSketch *cached = exs_cached_sketch(fcinfo, 0);
    ExsCmsView *view = &cached->sketch.cms;

    if (view->form != EXS_CMS_PLAIN && cached->hits >= exs_cms_lookups_to_expand(view)) {
        MemoryContext caller = MemoryContextSwitchTo(cached->context);

        *view = exs_cms_expand(view);
        MemoryContextSwitchTo(caller);
    }
    return cached;
}

/*
 * A dense sketch that is already in memory is read where it lies: recognising it would cost more
 * than the look-up. Any other is fetched and decoded once.
 */
static bool is_read_in_place(FunctionCallInfo fcinfo)
{
    struct varlena *value = (struct varlena *)PG_GETARG_POINTER(0);

    return !VARATT_IS_EXTERNAL(value) && !VARATT_IS_COMPRESSED(value) &&
           exs_is_dense_cms((const uint8_t *)VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value));
}

EXS_INLINE const ExsCmsView *view_for_lookup(FunctionCallInfo fcinfo, ExsSketch *in_place)
{
    if (!is_read_in_place(fcinfo))
        return &cached_for_lookups(fcinfo)->sketch.cms;
    *in_place = exs_datum_sketch(PG_GETARG_DATUM(0));
    return &in_place->cms;
}

/* The hash of the second argument. An item of a kind or shape never added is a mistake, not a 0. */
static uint64 hash_question(FunctionCallInfo fcinfo, const ExsCmsView *view)
{
    exs_hash_check_computable(&view->params.hash);

    ExsItem item = exs_hash_item(exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1), &view->params.hash);

    if (!exs_kinds_cover(view->kinds, item.kinds))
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

    ExsCachedSketch *cached = cached_for_lookups(fcinfo);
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
    if (is_read_in_place(fcinfo))
        PG_RETURN_INT64((int64)exs_datum_sketch(PG_GETARG_DATUM(0)).cms.total);
    PG_RETURN_INT64((int64)exs_cached_sketch(fcinfo, 0)->sketch.cms.total);
}

static ExsJoinSize join_size(FunctionCallInfo fcinfo)
{
    ExsCmsView a = exs_datum_sketch(PG_GETARG_DATUM(0)).cms;
    ExsCmsView b = exs_datum_sketch(PG_GETARG_DATUM(1)).cms;

    exs_kinds_check_shared(a.kinds, b.kinds, "cms");
    return exs_cms_join_size(&a, &b);
}

EXS_SQL_FUNCTION(exsketch_cms_inner_product)
{
    PG_RETURN_FLOAT8(join_size(fcinfo).inner_product);
}

EXS_SQL_FUNCTION(exsketch_cms_join_size)
{
    PG_RETURN_FLOAT8(join_size(fcinfo).unbiased);
}

EXS_SQL_FUNCTION(exsketch_cms_info)
{
    ExsCmsView view = exs_datum_sketch(PG_GETARG_DATUM(0)).cms;
    const ExsCmsParams *params = &view.params;
    bool is_sparse = view.form == EXS_CMS_SPARSE;
    bool is_full = exs_cms_has_full_counter(&view);

    return exs_jsonb_datum(
        "{\"type\": \"cms\", \"width\": %d, \"depth\": %d, \"counter_width\": %d, \"seed\": %lld, "
        "\"hash\": \"%s\", \"compat\": %s, \"kinds\": \"%s\", \"count\": %llu, "
        "\"representation\": \"%s\", \"retained\": %zu, \"full\": %s, \"error_bound\": %s}",
        params->width, params->depth, params->counter_bits, (long long)params->hash.seed,
        exs_hash_name(params->hash.function), params->compat ? "true" : "false",
        exs_describe_kinds(view.kinds), (unsigned long long)view.total,
        is_sparse ? "sparse" : "dense", is_sparse ? view.used : exs_cms_cell_count(params),
        is_full ? "true" : "false",
        is_full ? "null"
                : psprintf("%llu", (unsigned long long)exs_cms_noise(&view, EXS_INFO_CONFIDENCE)));
}
