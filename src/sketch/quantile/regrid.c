/*
 * Cuts the weight into groups of one spacing, and gives each to the key in its middle, so no rank
 * moves by much more than half a spacing. A run of ties that spans two groups is left as it is.
 */
#include <math.h>

#include "sketch/quantile/budget.h"
#include "sketch/quantile/narrow.h"

/*
 * The error is not random: one rank may meet the worst of it every time. Half its square, taken as
 * a variance, makes the margin cover it and the random error beside it from 80% confidence up.
 */
#define VARIANCE_OF_WORST 0.5

/* A whole spacing is rounded up to so many bits. Each bit is an item of an EXSK frame. */
#define SPACING_BITS 5

/*
 * Below this spacing, an item is a sizeable share of the count. A quantile already leans up by as
 * much as one, so of two single items the lower is kept.
 */
#define LEANING_SPACING 1.7

/*
 * The middle of a group is blurred, or two equal entries would always give way to the same side.
 * Entries that an earlier grid made are nearly in step with this one, so there the blur is a whole
 * entry wide. With less, each tier of merges would move a rank the same way.
 */
#define SLIGHT_BLUR (1.0 / 64)

/* A REQ is there for the last few percent, so its grid is finer in one part in so many. */
#define REQ_TAIL 32

/* What a REQ's levels count after regridding, which gives each room for the finest grid. */
#define REQ_COMPACTIONS 4

typedef struct Grid {
    double spacing;   /* KLL */
    uint64_t density; /* REQ: the groups in each doubling of the distance; else 0 */
    uint64_t tail;    /* REQ: up to this distance there are a third more */
    uint64_t widest;  /* REQ: the distance from which the spacing stops growing */
    size_t exact;     /* so many entries at the front are kept */
    bool keeps_ties;
    size_t most; /* a pass gives up past so many entries */
    double blur;
    uint64_t seed;
} Grid;

typedef struct Pass {
    const ExsEntries *in;
    ExsEntries out;
    size_t entry;    /* the first that is not yet all given away */
    uint64_t before; /* the weight before that entry */
    uint64_t given;
    uint64_t worst; /* the most that a rank has moved */
} Pass;

EXS_INLINE void give(Pass *pass, double key, uint64_t weight)
{
    ExsEntries *out = &pass->out;

    if (out->size > 0 && out->keys[out->size - 1] == key) {
        out->weights[out->size - 1] += weight;
    } else {
        out->keys[out->size] = key;
        out->weights[out->size++] = weight;
    }
    pass->given += weight;
}

/* Ends early at an entry of weight `heavy`. The middle is moved by `blur` entries. */
EXS_INLINE void give_group(Pass *pass, uint64_t width, uint64_t heavy, double blur)
{
    const uint64_t *weights = pass->in->weights;
    uint64_t start = pass->given;
    uint64_t end = start + width;
    size_t last = pass->entry;
    uint64_t through = pass->before + weights[last];

    while (through < end && weights[last + 1] < heavy)
        through += weights[++last];
    end = EXS_MIN(end, through);

    double share = 0.5 + blur / (double)(int64_t)(last - pass->entry + 1);
    uint64_t offset = (uint64_t)(int64_t)(share * 0.999999 * (double)(int64_t)(end - start));
    size_t chosen = pass->entry;
    uint64_t before = pass->before;
    uint64_t at = before;

    for (size_t i = pass->entry; i < last; i++) {
        at += weights[i];
        before = at <= start + offset ? at : before;
        chosen += at <= start + offset;
    }
    if (before > start)
        pass->worst = EXS_MAX(pass->worst, before - start);
    if (end > before + weights[chosen])
        pass->worst = EXS_MAX(pass->worst, end - before - weights[chosen]);
    give(pass, pass->in->keys[chosen], end - start);
    pass->entry = last + (through == end);
    pass->before = through == end ? end : through - weights[last];
}

/* The same where every weight is 1, which needs no search. */
EXS_INLINE void give_single_items(Pass *pass, uint64_t width, double blur)
{
    uint64_t offset = EXS_MIN((uint64_t)(int64_t)((double)(int64_t)width / 2 + blur), width - 1);

    pass->worst = EXS_MAX(pass->worst, EXS_MAX(offset, width - 1 - offset));
    pass->out.keys[pass->out.size] = pass->in->keys[pass->entry + offset];
    pass->out.weights[pass->out.size++] = width;
    pass->entry += width;
    pass->before = pass->given += width;
}

static void record(ExsErrorProfile *error, double from_key, uint64_t worst, uint64_t recorded)
{
    if (error && worst > recorded)
        exs_profile_add(error, EXS_SCRATCH, from_key,
                        VARIANCE_OF_WORST * (double)(worst - recorded) *
                            (double)(worst + recorded));
}

/* A REQ's groups for each doubling of the distance. */
EXS_INLINE uint64_t density_at(const Grid *grid, uint64_t distance)
{
    return distance < grid->tail ? grid->density + grid->density / 3 : grid->density;
}

/* A REQ's error is recorded on the way, for each spacing. */
static Pass run_pass(const ExsDraft *draft, const Grid *given, ExsErrorProfile *error)
{
    /* Copies, which the compiler knows that no weight is written over. */
    const ExsEntries entries = draft->entries;
    const ExsEntries *in = &entries;
    const Grid copy = *given;
    const Grid *grid = &copy;
    uint64_t total = draft->weight;
    ExsEntries out = {0};

    exs_entries_reserve(&out, EXS_SCRATCH, EXS_MIN(in->size, grid->most + 1));

    Pass pass = {.in = in, .out = out};
    uint64_t random = grid->seed;
    uint64_t recorded = 0;
    double spacing = grid->spacing;
    double owed = 0;
    double from_key = -INFINITY;

    exs_check_interrupts();
    while (pass.given < total && pass.out.size <= grid->most) {
        uint64_t distance = EXS_MIN(pass.given, grid->widest);
        uint64_t density = density_at(grid, distance);

        if (density > 0 && (double)(int64_t)distance >= 2 * spacing * (double)(int64_t)density) {
            record(error, from_key, pass.worst, recorded);
            recorded = pass.worst;
            spacing = (double)(UINT64_C(1) << (exs_bit_width(distance / density | 1) - 1));
        }
        if (density > 0 && pass.worst == recorded)
            from_key = in->keys[pass.entry];

        uint64_t heavy = grid->keeps_ties ? (uint64_t)(int64_t)(2 * spacing) : UINT64_MAX;
        uint64_t weight = in->weights[pass.entry];

        if (weight >= heavy || pass.entry < grid->exact) {
            give(&pass, in->keys[pass.entry++], weight);
            pass.before += weight;
            continue;
        }

        int64_t width = (int64_t)(owed += spacing);

        owed -= (double)width;
        random += EXS_GOLDEN;

        uint64_t taken = EXS_MIN((uint64_t)width, total - pass.given);
        double blur = spacing < LEANING_SPACING
                          ? -0.25
                          : ((double)(int64_t)(random >> 11) * 0x1p-53 - 0.5) * grid->blur;

        if (total == in->size)
            give_single_items(&pass, taken, blur);
        else
            give_group(&pass, taken, heavy, blur);
    }
    record(error, from_key, pass.worst, recorded);
    return (Pass){.out = pass.out, .worst = pass.worst};
}

static Grid grid_for(const ExsDraft *draft, bool keeps_ties)
{
    const ExsEntries *entries = &draft->entries;
    bool relative = draft->params.relative;

    return (Grid){
        .spacing = 1,
        .density = relative ? exs_req_density(draft->params.k) : 0,
        .tail = draft->weight / REQ_TAIL,
        .widest = draft->weight / 2,
        .exact = relative ? exs_req_protected(draft->params.k) : 0,
        .keeps_ties = keeps_ties,
        .blur = draft->has_coarse_part ? 1 : SLIGHT_BLUR,
        .most = entries->size,
        .seed = exs_mix(exs_mix(draft->weight) + exs_double_bits(entries->keys[entries->size / 2])),
    };
}

/* Equal weights cost no bits to store. */
static double rounded_up(double spacing)
{
    int width = exs_bit_width((uint64_t)spacing);

    if (width < SPACING_BITS)
        return spacing;

    double unit = (double)(UINT64_C(1) << (width - SPACING_BITS));

    return ceil(spacing / unit) * unit;
}

/* Ties leave room, which a finer grid then fills. Some is left for later updates. */
static Pass finest_pass(const ExsDraft *draft, Grid *grid)
{
    size_t budget = exs_kll_budget(draft->params.k);
    double fails = 1;
    double fits = INFINITY;
    Pass best = {0};

    grid->most = budget - budget / 32;
    grid->spacing = rounded_up((double)draft->weight / (double)(grid->most - 1));
    while (best.out.size < grid->most / 8 * 7 && fails < grid->spacing && grid->spacing < fits &&
           fits > 1.03 * fails) {
        Pass pass = run_pass(draft, grid, NULL);

        if (pass.out.size <= grid->most) {
            exs_entries_free(&best.out);
            best = pass;
            fits = grid->spacing;
        } else {
            exs_entries_free(&pass.out);
            fails = grid->spacing;
        }
        grid->spacing = rounded_up(isinf(fits) ? fails * 1.125 : sqrt(fails * fits));
    }
    return best;
}

static void finish_pass(ExsDraft *draft, Pass pass)
{
    exs_entries_free(&draft->entries);
    draft->entries = pass.out;
}

void exs_regrid(ExsDraft *draft, bool evenly)
{
    Grid grid = grid_for(draft, true);

    draft->schedule_count = 0;
    if (!draft->params.relative) {
        Pass pass = finest_pass(draft, &grid);

        record(&draft->error, -INFINITY, pass.worst, 0);
        finish_pass(draft, pass);
        return;
    }
    if (evenly)
        grid.widest = draft->weight / 3;
    finish_pass(draft, run_pass(draft, &grid, &draft->error));
    if (draft->error.count == 0)
        return;
    exs_draft_schedule(draft, NULL, 0);
    draft->schedule_count = (uint32_t)exs_bit_width(draft->weight / grid.density);
    for (size_t h = 0; h < draft->schedule_count; h++)
        draft->schedules[h].compactions = REQ_COMPACTIONS;
}

ExsQuantileView exs_view_on_grid(const ExsQuantileView *view, uint64_t spacing)
{
    ExsQuantileView result = *view;
    ExsDraft draft = {.params = view->params,
                      .entries = exs_entries_of_view(view),
                      .weight = exs_view_weight(view),
                      .schedule_count = view->schedule_count,
                      .schedules = view->schedules};
    Grid grid = grid_for(&draft, false);

    grid.spacing = view->params.relative ? 1 : (double)spacing;
    exs_profile_merge(&draft.error, EXS_SCRATCH, view);
    finish_pass(&draft, run_pass(&draft, &grid, &draft.error));
    exs_draft_to_view(&draft, &result);
    return result;
}
