/* The SQL functions that read a Count-Min sketch. */
#include "pg/call.h"

#include "sketch/cms/estimate.h"
#include "sketch/stored.h"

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

    ExsCachedSketch *cached = exs_cached_sketch(fcinfo);
    ExsCmsView *view = &cached->sketch.cms;

    if (cached->hits == EXPAND_AFTER_HITS &&
        exs_cms_cell_count(&view->params) <= EXPAND_MAX_CELLS) {
        MemoryContext caller = MemoryContextSwitchTo(exs_call_site(fcinfo)->sketch_context);

        *view = exs_cms_expand(view);
        MemoryContextSwitchTo(caller);
    }
    return view;
}

static bool checks_kinds(const ExsCmsView *view)
{
    return view->kinds != 0 && view->kinds != EXS_ANY_KIND;
}

/* The hash of the second argument. An item of a kind that was never added is a mistake, not a 0. */
static uint64 hash_question(FunctionCallInfo fcinfo, const ExsCmsView *view)
{
    exs_hash_check_computable(&view->params.hash);

    ExsItem item = exs_hash_item(exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1), &view->params.hash);
    uint64 checked = view->kinds & EXS_MISSING_PART ? EXS_OUTER_KINDS : ~EXS_MISSING_PART;

    if (checks_kinds(view) && (item.kinds & checked & ~view->kinds) != 0)
        exs_fail(EXS_BAD_PARAMETER, exs_cast_hint(view->kinds),
                 "the cms holds items of kind %s, but was asked about %s",
                 exs_describe_kinds(view->kinds), exs_describe_kinds(item.kinds));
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

    ExsCachedSketch *cached = exs_cached_sketch(fcinfo);
    const ExsCmsView *view = &cached->sketch.cms;
    uint64 hash = hash_question(fcinfo, view);

    if (cached->noise_confidence != confidence) {
        cached->noise = exs_cms_noise(view, confidence);
        cached->noise_confidence = confidence;
    }

    ExsCountBounds bounds = exs_cms_bounds(view, hash, cached->noise);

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

    if (checks_kinds(&a) && checks_kinds(&b) && (a.kinds & b.kinds & EXS_OUTER_KINDS) == 0)
        exs_fail(EXS_BAD_PARAMETER, "Build both sketches from items of one type.",
                 "cannot join a cms of kind %s with a cms of kind %s", exs_describe_kinds(a.kinds),
                 exs_describe_kinds(b.kinds));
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
