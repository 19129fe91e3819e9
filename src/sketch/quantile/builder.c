#include "sketch/quantile/builder.h"

#include "sketch/quantile/budget.h"
#include "sketch/quantile/state.h"
#include "sketch/quantile/thinning.h"

/* The tally holds this many times the entries of a stored sketch. */
#define TALLY_WIDENING 3

/* A value of up to this weight goes through the intake, as so many copies. */
#define MAX_COPIES 4

/* So does a sketch of up to this weight, while the builder is small. */
#define SMALL_SKETCH 1024

#define WEIGHTED_BATCH 512
#define FEW_VALUES 2048

/* Adding to a list moves its entries, so a batch is at least one for so many of them. */
#define BATCH_RATIO 8

ExsQuantileBuilder *exs_quantile_create(ExsArena *arena, ExsQuantileParams params)
{
    exs_check_parameter("k", params.k, exs_quantile_min_k(params.relative), EXS_MAX_K);

    ExsQuantileBuilder *builder = exs_alloc(arena, sizeof *builder);

    builder->params = params;
    builder->state = NULL;
    exs_intake_init(&builder->intake);
    return builder;
}

/* Chunks are a sixth empty on average, and the host adds a header to each. */
static double intake_memory(double rows, size_t width)
{
    return sizeof(ExsQuantileBuilder) + 16 + fmin(1.25 * rows * (double)width, EXS_INTAKE_BYTES);
}

double exs_quantile_memory(ExsQuantileParams params, double rows, double distinct)
{
    double budget = (double)exs_quantile_budget(params, (uint64_t)fmin(rows, 0x1p62));
    double intake = intake_memory(rows, sizeof(double));

    if (rows * sizeof(double) <= EXS_INTAKE_BYTES)
        return intake;
    if (distinct <= budget)
        return intake + 512 + 24 * distinct;
    return intake + 2048 + 10 * fmin(rows / 2, 8 * budget);
}

/* Such a column is most often of small integers, and most of them are rare. */
double exs_quantile_memory_among_few(double rows, double distinct)
{
    double intake = intake_memory(rows, sizeof(int16_t));

    if (distinct > FEW_VALUES)
        return 0;
    if (rows * sizeof(int16_t) <= EXS_INTAKE_BYTES)
        return intake;
    return intake + 512 + 24 * fmin(distinct, rows / 16);
}

bool exs_quantile_is_empty(const ExsQuantileBuilder *builder)
{
    return !builder->state && builder->intake.next == builder->intake.first;
}

static ExsQuantileState *state_of(ExsQuantileBuilder *builder)
{
    if (!builder->state) {
        ExsArena *arena = exs_arena_of(builder);

        builder->state = exs_alloc(arena, sizeof(ExsQuantileState));
        *builder->state = (ExsQuantileState){
            .min_key = INFINITY,
            .max_key = -INFINITY,
            .levels = {.arena = arena, .params = &builder->params},
        };
    }
    return builder->state;
}

static void add_to_count(ExsQuantileState *state, uint64_t count, uint64_t weight)
{
    exs_quantile_check_count(*state->levels.params, state->count, count);
    exs_quantile_check_count(*state->levels.params, state->weight, weight);
    state->count += count;
    state->weight += weight;
}

static void widen_range(ExsQuantileState *state, double one_key, double other_key)
{
    state->min_key = EXS_MIN(state->min_key, EXS_MIN(one_key, other_key));
    state->max_key = EXS_MAX(state->max_key, EXS_MAX(one_key, other_key));
}

static ExsAccumulator *sum_of(ExsQuantileState *state)
{
    if (!state->sum) {
        state->sum = exs_alloc_zero(state->levels.arena, sizeof(ExsAccumulator));
        exs_accumulate(state->sum, state->tally.keys, state->tally.weights, state->tally.size);
    }
    return state->sum;
}

static size_t budget_of(const ExsQuantileState *state)
{
    return exs_quantile_budget(*state->levels.params, state->weight);
}

static size_t least_batch(const ExsQuantileState *state)
{
    return (state->tally.size + state->levels.front.size) / BATCH_RATIO;
}

static bool has_spilled(const ExsQuantileState *state)
{
    return state->levels.height > 0;
}

/* Moves the tally to the levels, but for the keys that are heavy enough to be worth an entry. */
static void spill(ExsQuantileState *state)
{
    ExsEntries light = state->tally;
    uint64_t heavy = exs_entries_weight(&light) / budget_of(state) + 1;
    ExsEntries kept = {0};
    size_t size = 0;

    sum_of(state);
    for (size_t i = 0; i < light.size; i++) {
        if (light.weights[i] > heavy) {
            exs_entries_reserve(&kept, state->levels.arena, kept.size + 1);
            kept.keys[kept.size] = light.keys[i];
            kept.weights[kept.size++] = light.weights[i];
        } else {
            light.keys[size] = light.keys[i];
            light.weights[size++] = light.weights[i];
        }
    }
    light.size = size;
    state->tally = kept;
    exs_thin_entries(&state->levels, &light);
}

/* Frees the list. Its sum, count and range have been accounted for. */
static void place(ExsQuantileState *state, ExsEntries *entries, bool is_tied)
{
    if (is_tied) {
        exs_entries_take(&state->tally, state->levels.arena, entries);
    } else if (has_spilled(state)) {
        exs_thin_entries(&state->levels, entries);
    } else {
        exs_entries_merge(&state->tally, state->levels.arena, entries);
        exs_entries_free(entries);
    }
    if (state->tally.size > TALLY_WIDENING * budget_of(state))
        spill(state);
    exs_levels_tidy_error(&state->levels, &state->tally);
}

static bool are_tied(uint64_t rows, size_t distinct)
{
    return rows >= distinct + distinct / 4;
}

/* The entries of so many rows, which have been counted. */
static void take_rows(ExsQuantileState *state, ExsEntries entries, uint64_t rows)
{
    bool is_tied = are_tied(rows, entries.size);

    widen_range(state, entries.keys[0], entries.keys[entries.size - 1]);
    if (state->sum)
        exs_accumulate(state->sum, entries.keys, entries.weights, entries.size);
    place(state, &entries, is_tied);

    /* A tally of untied rows would only be copied on its way to the levels. */
    if (!is_tied && !has_spilled(state) && state->tally.size > budget_of(state))
        spill(state);
}

/* Judges by every sixteenth key. */
static bool look_tied(const double *keys, size_t count)
{
    size_t ties = 0;

    for (size_t i = 1; i < count; i += 16)
        ties += keys[i - 1] == keys[i];
    return 16 * ties > count / 4;
}

/* False if these keys alone are too many to be stored. */
static bool might_fit(const ExsQuantileState *state, const double *keys, size_t count)
{
    size_t distinct = 1;

    for (size_t i = 1; i < count; i++)
        distinct += exs_double_bits(keys[i - 1]) != exs_double_bits(keys[i]);
    return distinct <= budget_of(state);
}

static void take_sorted_rows(ExsQuantileState *state, double *keys, size_t count)
{
    if (look_tied(keys, count) || (!has_spilled(state) && might_fit(state, keys, count))) {
        take_rows(state, exs_entries_of_sorted(keys, count, 1), count);
    } else {
        widen_range(state, keys[0], keys[count - 1]);
        exs_accumulate(sum_of(state), keys, NULL, count);
        exs_thin_keys(&state->levels, keys, count);
        exs_levels_tidy_error(&state->levels, &state->tally);
    }
    exs_free(keys);
}

static void empty_intake(ExsQuantileBuilder *builder)
{
    ExsQuantileState *state = state_of(builder);
    ExsIntake *intake = &builder->intake;
    size_t count = exs_intake_count(intake);

    add_to_count(state, count, count);
    if (intake->width == sizeof(int16_t))
        take_rows(state, exs_intake_entries(intake, builder->params.hra), count);
    else
        take_sorted_rows(state, exs_intake_sorted(intake, builder->params.hra), count);
    exs_intake_empty(intake);
}

void exs_quantile_add_slowly(ExsQuantileBuilder *builder, double value)
{
    size_t least = builder->state ? least_batch(builder->state) : 0;

    while (!exs_intake_make_room(&builder->intake, exs_arena_of(builder), value, least))
        empty_intake(builder);
    exs_intake_try_add(&builder->intake, value);
}

static void add_weighted_row(ExsQuantileBuilder *builder, double value, uint64_t weight)
{
    ExsQuantileState *state = state_of(builder);
    ExsEntries *rows = &state->weighted_rows;

    add_to_count(state, weight, weight);
    if (rows->size == rows->capacity && rows->size >= EXS_MAX(WEIGHTED_BATCH, least_batch(state))) {
        ExsEntries entries = exs_entries_of_unsorted(rows);

        /* A weight stands for ties, which are worth keeping while all keys might fit. */
        take_rows(state, entries, has_spilled(state) ? rows->size : exs_entries_weight(&entries));
        rows->size = 0;
    }
    if (rows->size == rows->capacity)
        exs_entries_reserve(rows, state->levels.arena, EXS_MAX(rows->size + 1, 4));
    rows->keys[rows->size] = exs_flip(builder->params.hra, value);
    rows->weights[rows->size++] = weight;
}

EXS_INLINE void add_copies(ExsQuantileBuilder *builder, double value, uint64_t weight,
                           uint64_t most)
{
    if (weight > most)
        add_weighted_row(builder, value, weight);
    else
        for (; weight > 0; weight--)
            exs_quantile_add(builder, value);
}

void exs_quantile_add_weighted(ExsQuantileBuilder *builder, double value, int64_t weight)
{
    if (EXS_UNLIKELY(weight < 0))
        exs_check_parameter("weight", weight, 0, INT64_MAX);
    add_copies(builder, value, (uint64_t)weight, MAX_COPIES);
}

/* A compacted view's entries, which have been accounted for, and its error. */
static void place_compacted(ExsQuantileState *state, const ExsQuantileView *view)
{
    exs_profile_merge(&state->levels.error, state->levels.arena, view);
    if (has_spilled(state)) {
        exs_thin_view(&state->levels, view);
        exs_levels_tidy_error(&state->levels, &state->tally);
    } else {
        ExsEntries entries = exs_entries_of_view(view);

        place(state, &entries, false);
    }
}

static void take_compacted(ExsQuantileState *state, const ExsQuantileView *view)
{
    bool hra = view->params.hra;
    bool is_base = exs_view_weight(view) > state->weight && exs_view_is_narrow(view);

    add_to_count(state, view->count, exs_view_weight(view));
    widen_range(state, exs_flip(hra, view->min), exs_flip(hra, view->max));
    exs_accumulate_sum(sum_of(state), hra ? exs_sum_negated(view->sum) : view->sum);
    if (state->base && (is_base || exs_view_weight(state->base) < state->weight / EXS_MINOR_PART)) {
        place_compacted(state, state->base);
        exs_free(state->base);
        state->base = NULL;
    }
    if (is_base)
        state->base = exs_view_copy(state->levels.arena, view);
    else
        place_compacted(state, view);
}

static void take_exact(ExsQuantileBuilder *builder, const ExsQuantileView *view)
{
    ExsQuantileState *state = builder->state;
    bool is_small = !state && view->count <= SMALL_SKETCH;

    /* A few entries wait for others, so that the cost of a batch is shared. */
    if (is_small || (state && view->size < EXS_MAX(least_batch(state) / 4, 16))) {
        for (size_t i = 0; i < view->size; i++)
            add_copies(builder, view->values[i], exs_view_weight_at(view, i),
                       is_small ? SMALL_SKETCH : MAX_COPIES);
        return;
    }
    state = state_of(builder);
    add_to_count(state, view->count, view->count);
    take_rows(state, exs_entries_of_view(view), view->count);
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
    if (view->params.k < ours->k ? view->count == 0
                                 : ours->k < view->params.k && exs_quantile_is_empty(builder))
        exs_suspect(EXS_LOWERED_K, false, "Start from NULL, or from req_new(k) with the same k.",
                    "an empty req sketch with k=%d lowers the other side's k from %d",
                    EXS_MIN(ours->k, view->params.k), EXS_MAX(ours->k, view->params.k));
    ours->k = EXS_MIN(ours->k, view->params.k);
    for (size_t i = 0; view->rows && i < view->count; i++)
        exs_quantile_add(builder, view->rows[i]);
    if (view->step_count > 0)
        take_compacted(state_of(builder), view);
    else if (view->size > 0)
        take_exact(builder, view);
}
