/* From a builder, which stays as it is, to a view. */
#include "sketch/quantile/budget.h"
#include "sketch/quantile/builder.h"
#include "sketch/quantile/narrow.h"
#include "sketch/quantile/state.h"

static bool is_over_budget(const ExsDraft *draft)
{
    return draft->entries.size > exs_quantile_budget(draft->params, draft->weight);
}

static void include_view(ExsDraft *draft, const ExsQuantileView *view)
{
    ExsEntries entries = exs_entries_of_view(view);

    exs_entries_join(&draft->entries, &entries);
    exs_profile_merge(&draft->error, EXS_SCRATCH, view);
}

/* The draft starts with the rows that the state has not accounted for. */
static void include_state(ExsDraft *draft, const ExsQuantileState *state)
{
    draft->error = exs_profile_copy(&state->levels.error);
    exs_entries_merge(&draft->entries, EXS_SCRATCH, &state->tally);
    if (state->levels.height > 0 || state->levels.front.size > 0) {
        ExsEntries entries = exs_levels_entries(&state->levels);

        exs_entries_join(&draft->entries, &entries);
    }
    if (state->base)
        include_view(draft, state->base);
}

/* Adds the draft's entries to what has been added up, if anything has. */
static ExsSum sum_with(const ExsAccumulator *before, const ExsDraft *draft)
{
    ExsAccumulator total = before ? *before : (ExsAccumulator){0};

    exs_accumulate(&total, draft->entries.keys, draft->entries.weights, draft->entries.size);

    ExsSum sum = exs_accumulated(&total);

    return draft->params.hra ? exs_sum_negated(sum) : sum;
}

static void narrow_draft(ExsDraft *draft, const ExsQuantileView *base)
{
    if (base && base->params.k == draft->params.k) {
        exs_draft_schedule(draft, base->schedules, base->schedule_count);
        if (draft->weight - exs_view_weight(base) < draft->weight / EXS_MINOR_PART) {
            exs_halve_to_fit(draft);
            return;
        }
    }
    draft->has_coarse_part = base && exs_view_weight(base) > draft->weight / EXS_MINOR_PART;
    if (is_over_budget(draft))
        exs_regrid(draft, false);
}

ExsQuantileView exs_quantile_finish(const ExsQuantileBuilder *builder, bool narrow)
{
    static const ExsQuantileState no_state = {.min_key = INFINITY, .max_key = -INFINITY};
    const ExsQuantileState *state = builder->state ? builder->state : &no_state;
    ExsQuantileParams params = builder->params;
    size_t waiting = exs_intake_count(&builder->intake);

    exs_quantile_check_count(params, EXS_MAX(state->count, state->weight), waiting);

    ExsQuantileView view = {.count = state->count + waiting};
    ExsDraft draft = {.params = params,
                      .entries = exs_intake_entries(&builder->intake, params.hra),
                      .weight = state->weight + waiting};
    const ExsQuantileView *base = state->base;

    if (base && exs_view_weight(base) == draft.weight && base->params.k == params.k)
        return *exs_view_copy(EXS_SCRATCH, base);
    if (state->weighted_rows.size > 0) {
        ExsEntries rows = exs_entries_of_unsorted(&state->weighted_rows);

        exs_entries_join(&draft.entries, &rows);
    }

    double min_key = state->min_key;
    double max_key = state->max_key;

    if (draft.entries.size > 0) {
        min_key = EXS_MIN(min_key, draft.entries.keys[0]);
        max_key = EXS_MAX(max_key, draft.entries.keys[draft.entries.size - 1]);
    }
    view.min = exs_flip(params.hra, params.hra ? max_key : min_key);
    view.max = exs_flip(params.hra, params.hra ? min_key : max_key);
    if (state->sum)
        view.sum = sum_with(state->sum, &draft);
    if (builder->state)
        include_state(&draft, state);
    if (narrow && !state->sum && is_over_budget(&draft))
        view.sum = sum_with(NULL, &draft);
    if (narrow)
        narrow_draft(&draft, base);
    exs_draft_to_view(&draft, &view);
    return view;
}

ExsQuantileView exs_quantile_downsize(const ExsQuantileView *view, int32_t k)
{
    exs_check_parameter("k", k, exs_quantile_min_k(view->params.relative), view->params.k);
    if (k == view->params.k && exs_view_is_narrow(view))
        return *view;

    ExsQuantileView smaller = *view;
    ExsDraft draft = {.params = view->params, .weight = exs_view_weight(view)};

    draft.params.k = k;
    include_view(&draft, view);
    smaller.sum = exs_view_finite_sum(view);
    if (is_over_budget(&draft))
        exs_regrid(&draft, k == view->params.k);
    exs_draft_to_view(&draft, &smaller);
    return smaller;
}
