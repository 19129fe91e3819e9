#include "sketch/quantile/builder.h"

#include <math.h>

#include "kernel/kernel.h"
#include "sketch/quantile/kll.h"
#include "sketch/quantile/req.h"

/* Level 0 starts small, for the many groups that stay small, and grows fourfold. */
#define FIRST_INTAKE 4

/* A large view is merged in pieces, so that the working state stays within its limits. */
#define MERGE_PIECE 4096

/* Thinning a REQ's run can pay from this length on, in a state this many times as heavy. */
#define THINNING_RUN 16
#define THINNING_RATIO 16

void exs_quantile_check_k(bool relative, int64_t k)
{
    exs_check_parameter("k", k, exs_quantile_min_k(relative), EXS_MAX_K);
}

ExsQuantileBuilder *exs_quantile_create(ExsArena *arena, ExsQuantileParams params)
{
    exs_quantile_check_k(params.relative, params.k);

    ExsQuantileBuilder *builder = exs_alloc(arena, sizeof *builder);

    *builder = (ExsQuantileBuilder){
        .sign = params.hra ? -1 : 1,
        .params = params,
        .min_key = INFINITY,
        .max_key = -INFINITY,
        .levels = {.arena = arena},
    };
    return builder;
}

static void add_to_count(ExsQuantileBuilder *builder, uint64_t count, uint64_t weight)
{
    if (count > EXS_MAX_COUNT - builder->count || weight > EXS_MAX_COUNT - builder->levels.weight)
        exs_fail(EXS_OUT_OF_RANGE, NULL, "a %s sketch cannot count more than %lld items",
                 exs_quantile_name(builder->params), (long long)EXS_MAX_COUNT);
    builder->count += count;
    builder->levels.weight += weight;
}

static size_t pending_count(const ExsQuantileBuilder *builder)
{
    const ExsLevel *intake = builder->levels.at;

    return builder->next ? (size_t)(builder->next - intake->keys) - intake->count : 0;
}

/* Takes in the keys that lie past the count of level 0. */
static void account_for(ExsQuantileBuilder *builder, size_t pending)
{
    ExsLevel *intake = builder->levels.at;

    if (pending > 0) {
        add_to_count(builder, pending, pending);
        exs_kernels->widen_range(intake->keys + intake->count, pending, &builder->min_key,
                                 &builder->max_key);
        intake->count += (uint32_t)pending;
    }
    builder->next = builder->end = NULL;
}

static size_t wide_limit(const ExsQuantileBuilder *builder, uint32_t h)
{
    if (builder->params.relative)
        return exs_req_wide_limit(&builder->levels.at[h], h, builder->params.k);
    return exs_kll_wide_limit(builder->params.k);
}

/* Compacts the levels that have reached their limits, from `from` up. */
static void relieve(ExsQuantileBuilder *builder, uint32_t from)
{
    for (uint32_t h = from; h < builder->levels.height; h++) {
        if (builder->levels.at[h].count < wide_limit(builder, h))
            continue;
        if (builder->params.relative)
            exs_req_compact_wide(&builder->levels, h, builder->params.k);
        else
            exs_kll_compact(&builder->levels, h);
    }
}

void exs_quantile_make_room(ExsQuantileBuilder *builder)
{
    size_t pending = pending_count(builder);

    account_for(builder, pending);
    if (pending > 0) {
        if (!builder->params.relative)
            exs_kll_sample(&builder->levels, builder->params.k,
                           builder->levels.at[0].count - pending);
        relieve(builder, 0);
    }

    ExsLevel *intake = exs_levels_reserve(&builder->levels, 0, 0);
    size_t limit = EXS_MAX(wide_limit(builder, 0), intake->count + 1);

    if (intake->count == intake->capacity) {
        size_t wanted = EXS_MIN(EXS_MAX(FIRST_INTAKE, 4 * (size_t)intake->count), limit);

        intake = exs_levels_reserve(&builder->levels, 0, wanted - intake->count);
    }
    builder->next = intake->keys + intake->count;
    builder->end = intake->keys + EXS_MIN(intake->capacity, limit);
}

/* Puts a key in each level whose bit is set in the weight. */
EXS_INLINE void push(ExsLevels *levels, double key, uint64_t weight)
{
    for (; weight != 0; weight &= weight - 1) {
        uint32_t h = (uint32_t)__builtin_ctzll(weight);

        if (EXS_UNLIKELY(h >= levels->height || levels->at[h].count == levels->at[h].capacity))
            exs_levels_reserve(levels, h, 1);
        levels->at[h].keys[levels->at[h].count++] = key;
    }
}

static void widen_range(ExsQuantileBuilder *builder, double value)
{
    double key = exs_quantile_flip(builder->sign, value);

    builder->min_key = EXS_MIN(builder->min_key, key);
    builder->max_key = EXS_MAX(builder->max_key, key);
}

void exs_quantile_add_weighted(ExsQuantileBuilder *builder, double value, int64_t weight)
{
    exs_check_parameter("weight", weight, 0, INT64_MAX);
    if (weight == 0)
        return;
    if (weight == 1) {
        exs_quantile_add(builder, value);
        return;
    }
    account_for(builder, pending_count(builder));
    add_to_count(builder, (uint64_t)weight, (uint64_t)weight);
    widen_range(builder, value);
    push(&builder->levels, exs_quantile_flip(builder->sign, value), (uint64_t)weight);
    for (uint64_t bits = (uint64_t)weight; bits != 0; bits &= bits - 1) {
        uint32_t h = (uint32_t)__builtin_ctzll(bits);

        if (builder->levels.at[h].count >= wide_limit(builder, h))
            relieve(builder, h);
    }
}

static void merge_schedules(ExsLevels *levels, const ExsQuantileView *view)
{
    /* The coins that are owed follow the heavier side, which has the larger errors to cancel. */
    bool heavier = exs_view_weight(view) > levels->weight;

    if (view->schedule_count > 0)
        exs_levels_reserve(levels, view->schedule_count - 1, 0);
    for (uint32_t h = 0; h < view->schedule_count; h++) {
        ExsSchedule *schedule = &levels->at[h].schedule;

        schedule->compactions |= view->schedules[h].compactions;
        if (heavier && view->schedules[h].coin != EXS_COIN_TOSS)
            schedule->coin = view->schedules[h].coin;
    }
}

/* Entries come in long runs of one weight, so the level's cursor can stay in a register. */
static void push_entries(ExsQuantileBuilder *builder, const ExsQuantileView *view, size_t start,
                         size_t end)
{
    ExsLevels *levels = &builder->levels;
    bool may_thin =
        view->params.relative && levels->weight / THINNING_RATIO > exs_view_weight(view);
    const ExsQuantileView from = *view;
    double sign = from.params.hra ? -1 : 1;

    for (size_t i = start; i < end;) {
        size_t entry = exs_view_from_protected(&from, i++);
        uint64_t weight = exs_view_weight_at(&from, entry);

        push(levels, exs_quantile_flip(sign, from.values[entry]), weight);
        if (weight & (weight - 1))
            continue;

        uint32_t h = (uint32_t)__builtin_ctzll(weight);
        ExsLevel *level = &levels->at[h];
        size_t count = level->count;
        size_t first = i - 1;

        for (size_t last = EXS_MIN(end, i + level->capacity - count); i < last; i++) {
            entry = exs_view_from_protected(&from, i);
            if (exs_view_weight_at(&from, entry) != weight)
                break;
            level->keys[count++] = exs_quantile_flip(sign, from.values[entry]);
        }
        level->count = (uint32_t)count;
        if (may_thin && i - first >= THINNING_RUN)
            exs_req_thin(levels, h, i - first, exs_view_weight_nearer(&from, first),
                         builder->params.k);
    }
}

static void absorb(ExsQuantileBuilder *builder, const ExsQuantileView *view)
{
    if (view->size == 0)
        return;
    account_for(builder, pending_count(builder));
    merge_schedules(&builder->levels, view);
    add_to_count(builder, view->count, exs_view_weight(view));
    widen_range(builder, view->min);
    widen_range(builder, view->max);
    exs_profile_merge(&builder->levels.error, builder->levels.arena, view);

    for (size_t start = 0; start < view->size; start += MERGE_PIECE) {
        push_entries(builder, view, start, EXS_MIN(start + MERGE_PIECE, view->size));
        exs_check_interrupts();
        relieve(builder, 0);
    }
}

void exs_quantile_merge(ExsQuantileBuilder *builder, const ExsQuantileView *view)
{
    ExsQuantileParams *ours = &builder->params;

    if (!ours->relative && ours->k != view->params.k)
        exs_fail(EXS_BAD_PARAMETER, "Bring the larger one down with kll_downsize(sketch, k).",
                 "cannot combine kll sketches with k=%d and k=%d", ours->k, view->params.k);
    if (ours->hra != view->params.hra)
        exs_fail(EXS_BAD_PARAMETER, "Rebuild one side from its values with the other's hra.",
                 "cannot combine req sketches with hra=%s and hra=%s", ours->hra ? "true" : "false",
                 view->params.hra ? "true" : "false");
    ours->k = EXS_MIN(ours->k, view->params.k);
    absorb(builder, view);
}

/* Turns the sorted keys of a level into sorted values. */
static void flip_level(ExsLevel *level)
{
    for (size_t low = 0, high = level->count; low < high; low++, high--) {
        double key = level->keys[low];

        level->keys[low] = exs_quantile_flip(-1, level->keys[high - 1]);
        level->keys[high - 1] = exs_quantile_flip(-1, key);
    }
}

/* Uses up the builder. */
static ExsQuantileView view_of(ExsQuantileBuilder *builder)
{
    ExsLevels *levels = &builder->levels;
    bool hra = builder->params.hra;
    ExsQuantileView view = {
        .params = builder->params,
        .count = builder->count,
        .min = exs_quantile_flip(builder->sign, hra ? builder->max_key : builder->min_key),
        .max = exs_quantile_flip(builder->sign, hra ? builder->min_key : builder->max_key),
        .schedule_count = levels->height,
        .schedules = exs_alloc(EXS_SCRATCH, levels->height * sizeof(ExsSchedule)),
    };

    /* REQ's levels lie one after the other, so in this order each run goes near the back. */
    exs_view_allocate(&view, exs_levels_retained(levels));
    for (uint32_t i = 0; i < levels->height; i++) {
        uint32_t h = hra ? levels->height - 1 - i : i;
        ExsLevel *level = &levels->at[h];

        exs_level_sort(level);
        if (hra)
            flip_level(level);
        exs_view_add_run(&view, level->keys, level->count, UINT64_C(1) << h);
        view.schedules[h] = level->schedule;
    }
    exs_view_accumulate(&view);
    exs_profile_store(&levels->error, &view);
    return view;
}

ExsQuantileView exs_quantile_finish(const ExsQuantileBuilder *builder, bool narrow)
{
    size_t pending = pending_count(builder);
    ExsQuantileBuilder copy = *builder;

    copy.levels = exs_levels_copy(&builder->levels);
    if (pending > 0) {
        ExsLevel *intake = exs_levels_reserve(&copy.levels, 0, pending);

        memcpy(intake->keys + intake->count, builder->next - pending, pending * sizeof(double));
        account_for(&copy, pending);
    }
    if (narrow && copy.params.relative)
        exs_req_narrow(&copy.levels, copy.params.k);
    else if (narrow)
        exs_kll_narrow(&copy.levels, copy.params.k);
    return view_of(&copy);
}

ExsQuantileView exs_quantile_downsize(const ExsQuantileView *view, int32_t k)
{
    ExsQuantileParams params = view->params;

    exs_check_parameter("k", k, exs_quantile_min_k(params.relative), params.k);
    params.k = k;

    ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, params);

    absorb(builder, view);
    return exs_quantile_finish(builder, true);
}
