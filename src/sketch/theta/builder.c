#include "sketch/theta/builder.h"

/* Sorting a key in costs about as much as passing over this many in a merge. */
#define SORTING_COST 4

/* Fewer keys are merged on the stack. */
#define FEW_KEYS 128

static void set_threshold(ExsThetaBuilder *builder, uint64_t threshold)
{
    builder->threshold = threshold;
    builder->limit = exs_hash_limit(threshold, builder->precision);
}

static void set_params(ExsThetaBuilder *builder, ExsThetaParams params)
{
    builder->params = params;
    builder->precision = exs_theta_precision(&params);
}

ExsThetaBuilder *exs_theta_create(ExsArena *arena, ExsThetaParams params)
{
    ExsThetaBuilder *builder = exs_alloc(arena, sizeof *builder);

    *builder = (ExsThetaBuilder){.keys = builder->first_keys, .capacity = EXS_THETA_FIRST_KEYS};
    set_params(builder, params);
    set_threshold(builder, EXS_NO_THRESHOLD);
    return builder;
}

static size_t full_capacity(const ExsThetaBuilder *builder)
{
    return 2 * (size_t)builder->params.k;
}

/* `count` is at most the full capacity. */
static void reserve(ExsThetaBuilder *builder, size_t count)
{
    if (count <= builder->capacity)
        return;

    size_t capacity = EXS_MIN(exs_ceil_power_of_two(count), full_capacity(builder));
    uint64_t *keys = exs_alloc(exs_arena_of(builder), capacity * sizeof(uint64_t));

    memcpy(keys, builder->keys, builder->count * sizeof(uint64_t));
    if (builder->keys != builder->first_keys)
        exs_free(builder->keys);
    builder->keys = keys;
    builder->capacity = (uint32_t)capacity;
}

static ExsSet sorted_keys(const ExsThetaBuilder *builder)
{
    return exs_set_below((ExsSet){builder->keys, builder->sorted}, builder->threshold);
}

/* Makes the builder's keys the smallest of the set, which may be in its own array. */
static void keep_smallest(ExsThetaBuilder *builder, ExsSet set)
{
    size_t count = EXS_MIN(set.count, (size_t)builder->params.k);

    if (set.count > count)
        set_threshold(builder, set.keys[count]);
    if (set.keys != builder->keys && count > 0) {
        reserve(builder, count);
        memmove(builder->keys, set.keys, count * sizeof(uint64_t));
    }
    builder->count = builder->sorted = (uint32_t)count;
}

/* Replaces all keys with the union of the sorted ones and the set, which is below the threshold. */
static void absorb(ExsThetaBuilder *builder, ExsSet set)
{
    ExsSet own = sorted_keys(builder);

    if (own.count == 0 || set.count == 0) {
        keep_smallest(builder, own.count == 0 ? set : own);
        return;
    }

    size_t room = EXS_MIN(own.count + set.count, (size_t)builder->params.k + 1);
    uint64_t few[FEW_KEYS];
    uint64_t *both = room <= FEW_KEYS ? few : exs_alloc(EXS_SCRATCH, room * sizeof(uint64_t));

    keep_smallest(builder, (ExsSet){both, exs_set_union(own, set, both, room)});
    if (both != few)
        exs_free(both);
}

/* Leaves at most k keys, all sorted and below the threshold. */
static void settle(ExsThetaBuilder *builder)
{
    uint64_t *recent = builder->keys + builder->sorted;
    size_t count = exs_sort_keys(recent, builder->count - builder->sorted, builder->precision);

    builder->count = builder->sorted + (uint32_t)count;
    absorb(builder, exs_set_below((ExsSet){recent, count}, builder->threshold));
}

ExsThetaBuilder *exs_theta_add_to_full(ExsThetaBuilder *builder, uint64_t key)
{
    if (builder->count <= EXS_MAX_SIFTED_KEYS)
        builder->count = (uint32_t)exs_sift_keys(builder->keys, builder->count);
    else
        settle(builder);

    /* The sorted keys have repeats only if they came from a damaged page. */
    builder->sorted = EXS_MIN(builder->sorted, builder->count);

    /* Half of the array is left free, so that the work above is spread over as many rows. */
    if (builder->count > builder->capacity / 2) {
        if (builder->capacity < full_capacity(builder))
            reserve(builder, EXS_MIN(2 * (size_t)builder->capacity, full_capacity(builder)));
        else
            settle(builder);
    }
    if (key < builder->threshold)
        builder->keys[builder->count++] = key;
    return builder;
}

static void lower_k(ExsThetaBuilder *builder, int32_t k)
{
    int from = builder->precision;

    settle(builder);

    ExsSet keys = sorted_keys(builder);

    set_params(builder, (ExsThetaParams){builder->params.hash, k});
    set_threshold(builder, exs_coarsen_threshold(builder->threshold, from, builder->precision));
    keys = exs_coarsen_keys(keys, from, builder->precision, builder->keys);
    keep_smallest(builder, exs_set_below(keys, builder->threshold));
}

static bool are_few(const ExsThetaBuilder *builder, ExsSet set)
{
    return set.count * SORTING_COST < builder->count;
}

static void add_set(ExsThetaBuilder *builder, ExsSet set)
{
    uint64_t *fresh = NULL;

    /* The sets of a rollup often share most of their items. */
    if (set.count > FEW_KEYS && builder->sorted > set.count / 2 && !are_few(builder, set)) {
        fresh = exs_alloc(EXS_SCRATCH, set.count * sizeof(uint64_t));
        set = (ExsSet){fresh, exs_set_filter(set, sorted_keys(builder), false, fresh)};
    }
    if (are_few(builder, set)) {
        for (size_t i = 0; i < set.count && set.keys[i] < builder->threshold; i++)
            exs_theta_add_key(builder, set.keys[i], true);
    } else {
        if (builder->count > builder->sorted)
            settle(builder);
        absorb(builder, exs_set_below(set, builder->threshold));
    }
    exs_free(fresh);
}

void exs_theta_merge(ExsThetaBuilder *builder, const ExsThetaView *view)
{
    bool is_empty = builder->count == 0 && builder->threshold == EXS_NO_THRESHOLD;

    if (!is_empty && !exs_theta_is_empty(view))
        exs_hash_check_same("theta", &builder->params.hash, &view->params.hash);
    exs_kinds_merge(&builder->kinds, view->kinds, "theta", true);
    if (exs_theta_is_empty(view)) {
        if (is_empty)
            set_params(builder, exs_theta_common_params(builder->params, view->params));
        return;
    }
    if (is_empty)
        set_params(builder, view->params);
    else if (view->params.k < builder->params.k)
        lower_k(builder, view->params.k);

    uint64_t threshold = exs_theta_threshold_at(view, builder->precision);

    set_threshold(builder, EXS_MIN(builder->threshold, threshold));
    add_set(builder, exs_theta_keys(view, builder->precision, builder->threshold));
}

ExsThetaView exs_theta_finish(ExsThetaBuilder *builder)
{
    settle(builder);
    return (ExsThetaView){.params = builder->params,
                          .kinds = builder->kinds,
                          .threshold = builder->threshold,
                          .count = builder->count,
                          .keys = builder->keys};
}
