/* The SQL functions that read a topk. */
#include "pg/cache.h"

#include <math.h>

#include "utils/builtins.h"

#include "pg/item/argument.h"
#include "pg/item/text_form.h"

/* As long as a histogram's. */
#define LONGEST_BAR 40

/* Indexing a sketch costs about as much as this many scans of it. */
#define INDEX_AFTER_HITS 8

static Datum bar_for(uint64 count, uint64 highest)
{
    char bar[LONGEST_BAR];
    int length = (int)round((double)count / (double)highest * LONGEST_BAR);

    memset(bar, '#', sizeof bar);
    return PointerGetDatum(cstring_to_text_with_len(bar, Max(length, 1)));
}

EXS_SQL_FUNCTION(exsketch_topk_items)
{
    static const ExsParam n = {"n", EXS_INTEGER_PARAM, 10, 1, EXS_TOPK_MAX_CAPACITY, NULL};
    int64 places = exs_param_argument(fcinfo, 1, &n);

    exs_check_parameter(n.name, places, n.low, n.high);
    exs_start_rows(fcinfo);
    if (PG_ARGISNULL(0))
        return 0;

    ExsTopkView view = exs_datum_sketch(PG_GETARG_DATUM(0)).topk;
    ExsTopkRanking ranking = exs_topk_rank(&view, (size_t)places);

    for (size_t i = 0; i < ranking.size; i++) {
        const ExsTopkEntry *entry = ranking.entries[i];

        exs_add_row(fcinfo,
                    (Datum[]){
                        Int32GetDatum((int32)i + 1),
                        PointerGetDatum(exs_item_text(entry, view.kinds)),
                        Int64GetDatum((int64)entry->count),
                        Int64GetDatum((int64)(entry->count + entry->doubt)),
                        BoolGetDatum(entry->count > ranking.rival),
                        bar_for(entry->count, ranking.entries[0]->count),
                    },
                    (bool[]){false, false, false, view.is_unbounded, view.is_unbounded, false});
    }
    return 0;
}

/* An item of a kind that was never added is a mistake, not a count of 0. */
static ExsTopkEntry look_up(FunctionCallInfo fcinfo, ExsCachedSketch *cached)
{
    ExsTopkView *view = &cached->sketch.topk;
    ExsItem item = exs_hash_item(exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1),
                                 &(const ExsHash){.function = EXS_XXH3});

    exs_kinds_check_question(view->kinds, item.kinds, "topk");
    if (!view->index && cached->hits >= INDEX_AFTER_HITS) {
        MemoryContext caller = MemoryContextSwitchTo(cached->context);

        exs_topk_index(view);
        MemoryContextSwitchTo(caller);
    }
    return exs_topk_look_up(view, item.hash);
}

EXS_SQL_FUNCTION(exsketch_topk_estimate)
{
    PG_RETURN_INT64((int64)look_up(fcinfo, exs_cached_sketch(fcinfo, 0)).count);
}

EXS_SQL_FUNCTION(exsketch_topk_bounds)
{
    ExsCachedSketch *cached = exs_cached_sketch(fcinfo, 0);
    ExsTopkEntry entry = look_up(fcinfo, cached);

    return exs_record_with_nulls(fcinfo,
                                 (Datum[]){Int64GetDatum((int64)entry.count),
                                           Int64GetDatum((int64)(entry.count + entry.doubt))},
                                 (bool[]){false, cached->sketch.topk.is_unbounded});
}

EXS_SQL_FUNCTION(exsketch_topk_count)
{
    PG_RETURN_INT64((int64)exs_cached_sketch(fcinfo, 0)->sketch.topk.total);
}

EXS_SQL_FUNCTION(exsketch_topk_info)
{
    ExsTopkView view = exs_datum_sketch(PG_GETARG_DATUM(0)).topk;
    const char *representation = view.threshold > 0 ? "pruned" : "exact";

    return exs_jsonb_datum(
        "{\"type\": \"topk\", \"capacity\": %d, \"kinds\": \"%s\", \"count\": %llu, "
        "\"representation\": \"%s\", \"retained\": %zu, \"error_bound\": %s}",
        view.capacity, exs_describe_kinds(view.kinds), (unsigned long long)view.total,
        view.is_unbounded ? "unbounded" : representation, view.size,
        view.is_unbounded ? "null" : psprintf("%llu", (unsigned long long)view.threshold));
}
