/*
 * A trimmed mean is read from one distribution that has all that a view knows: its entries, its
 * extremes and its mean. So trimming more of one end never moves it toward that end.
 *
 * The entries alone miss the mean by the error of the rank at each gap between them, times that
 * gap's width. The least change in those ranks that makes up for it falls on the widest and least
 * certain gaps. So what a long tail or a wild value adds stays out there, where it is trimmed.
 */
#include <math.h>

#include "base/host.h"
#include "sketch/quantile/position.h"

/* Each pass but the last empties an entry, and few have to be. */
#define MAX_PASSES 32

/* Below this share of the terms' magnitudes, a difference of sums may be rounding. */
#define SUM_TOLERANCE 0x1p-40

typedef struct Atom {
    double value;
    double weight;
    double variance; /* of the rank between this one and the next */
    double pull;     /* its share of the weight that crosses that gap */
} Atom;

typedef struct Atoms {
    Atom *at;
    size_t size;
} Atoms;

/* One item of each extreme comes first and last. Beside each is room for more of its like. */
static Atoms atoms_of(const ExsQuantileView *view)
{
    Atoms atoms = {exs_alloc(EXS_SCRATCH, (view->size + 4) * sizeof(Atom)), view->size + 4};
    Atom *entries = atoms.at + 2;
    double extreme = view->step_count > 0 && exs_view_weight(view) > 1;
    double variance = 0;

    atoms.at[0] = (Atom){.value = view->min, .weight = extreme};
    atoms.at[1] = (Atom){.value = view->min};
    for (size_t i = 0; i < view->size; i++)
        entries[i] =
            (Atom){.value = view->values[i], .weight = (double)exs_view_weight_at(view, i)};
    entries[0].weight -= extreme;
    entries[view->size - 1].weight -= extreme;
    entries[view->size] = (Atom){.value = view->max};
    entries[view->size + 1] = (Atom){.value = view->max, .weight = extreme};

    /* A rank near an end can't be off by much more than the weight beyond it. */
    for (size_t nearer = 0, step = 0; nearer <= view->size; nearer++) {
        uint64_t weight = exs_view_weight_nearer(view, nearer);
        double beyond = (double)EXS_MAX(EXS_MIN(weight, exs_view_weight(view) - weight), 1);

        for (; step < view->step_count && view->steps[step].start < EXS_MAX(nearer, 1); step++)
            variance = view->steps[step].variance;
        atoms.at[1 + (view->params.hra ? view->size - nearer : nearer)].variance =
            EXS_MIN(variance, beyond * beyond);
    }
    return atoms;
}

/* What the atoms' sum lacks, in units of their range. */
static double shortfall_of(Atoms atoms, double mean, double range)
{
    double shortfall = 0;
    double magnitude = 0;

    for (size_t i = 0; i < atoms.size; i++) {
        double term = (mean - atoms.at[i].value) / range * atoms.at[i].weight;

        shortfall += term;
        magnitude += fabs(term) + fabs(mean) / range * atoms.at[i].weight;
    }
    return fabs(shortfall) > SUM_TOLERANCE * magnitude ? shortfall : 0;
}

/* Moves weight across each gap between the inner atoms, all one way. False if none can move. */
static bool move_weight(Atoms atoms, double shortfall, double range)
{
    Atom *at = atoms.at;
    bool is_up = shortfall > 0;
    size_t gaps = atoms.size - 3;
    double gain = 0;

    for (size_t i = 1; i <= gaps; i++) {
        double gap = (at[i + 1].value - at[i].value) / range;

        at[i].pull = at[is_up ? i : i + 1].weight > 0 ? gap * at[i].variance : 0;
        gain += at[i].pull * gap;
    }

    double scale = fabs(shortfall) / gain;

    if (!isfinite(scale))
        return false;

    /* Against the flow, so that no atom passes on what it has just been given. */
    for (size_t done = 0; done < gaps; done++) {
        size_t i = is_up ? gaps - done : 1 + done;
        Atom *giver = &at[is_up ? i : i + 1];
        double moved = EXS_MIN(scale * at[i].pull, giver->weight);

        giver->weight -= moved;
        at[is_up ? i + 1 : i].weight += moved;
    }
    return true;
}

/* The two gaps around an empty entry become one. */
static void drop_empty_entries(Atoms *atoms)
{
    Atom *at = atoms->at;
    size_t kept = 2;

    for (size_t i = 2; i < atoms->size; i++) {
        if (at[i].weight > 0 || i + 2 >= atoms->size)
            at[kept++] = at[i];
        else
            at[kept - 1].variance = EXS_MAX(at[kept - 1].variance, at[i].variance);
    }
    atoms->size = kept;
}

static void fit_to_mean(Atoms *atoms, double mean, double range)
{
    for (int pass = 0; pass < MAX_PASSES; pass++) {
        double shortfall = shortfall_of(*atoms, mean, range);

        exs_check_interrupts();
        drop_empty_entries(atoms);
        if (shortfall == 0 || !move_weight(*atoms, shortfall, range))
            return;
    }
}

/* The mean of the items between two positions, summed at a scale that is a power of two. */
static double mean_between(Atoms atoms, double from, double to, double scale)
{
    double before = 0;
    double sum = 0;
    double first = NAN;
    double last = NAN;

    for (size_t i = 0; i < atoms.size && before <= to; i++) {
        double after = before + atoms.at[i].weight;
        bool is_cut = before < from || after > to;
        double share = is_cut ? fmin(after, to) - fmax(before, from) : atoms.at[i].weight;

        /* Rounding in the ranks must not let in a sliver of a trimmed outlier. */
        if (share > (is_cut ? (to - from) * 1e-13 : 0)) {
            last = atoms.at[i].value;
            first = isnan(first) ? last : first;
            sum += last * (share * scale);
        }
        before = after;
    }
    if (!isfinite(sum))
        return sum;
    return fmin(fmax(sum / ((to - from) * scale), first), last);
}

static double weight_of(Atoms atoms)
{
    double weight = 0;

    for (size_t i = 0; i < atoms.size; i++)
        weight += atoms.at[i].weight;
    return weight;
}

double exs_view_trimmed_mean(const ExsQuantileView *view, double low, double high)
{
    if (low == 0 && high == 1 && view->step_count > 0 && view->sum.is_known)
        return exs_view_mean(view);

    Atoms atoms = atoms_of(view);

    if (exs_has_exact_mean(view))
        fit_to_mean(&atoms, exs_view_mean(view), view->max - view->min);

    /* As mean_between() adds it up, so that a rank of 1 takes in the whole of the maximum. */
    double weight = weight_of(atoms);
    double from = low * weight;
    double to = high * weight;
    double mean = from < to ? mean_between(atoms, from, to, 1) : exs_view_quantile(view, low);

    if (from < to && !isfinite(mean))
        mean = mean_between(atoms, from, to, 0x1p-64);
    exs_free(atoms.at);
    return mean;
}
