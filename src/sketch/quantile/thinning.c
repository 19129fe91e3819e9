#include "sketch/quantile/thinning.h"

#include <math.h>

#include "kernel/kernel.h"
#include "sketch/quantile/budget.h"

/* The factor a, times k. Its error is well below that of narrowing to the stored size. */
#define KLL_THINNING 0.1
#define REQ_THINNING 0.11

/* A smaller k would save next to nothing. */
#define KLL_MIN_K 64

/* The picks that one entry is written to at once. */
#define SCATTERED 4

typedef struct Run {
    const double *values;
    const uint64_t *cumulative; /* NULL if each weighs 1 */
    size_t size;
    uint64_t weight;
    bool is_reversed; /* they are values whose high end is protected, and not keys */
} Run;

EXS_INLINE double key_at(const Run *run, size_t index)
{
    return run->is_reversed ? exs_flip(true, run->values[run->size - 1 - index])
                            : run->values[index];
}

/* The weight of the first keys. */
EXS_INLINE uint64_t weight_of_first(const Run *run, size_t count)
{
    if (!run->cumulative || count == 0)
        return count;
    if (!run->is_reversed)
        return run->cumulative[count - 1];
    return run->weight - (count < run->size ? run->cumulative[run->size - 1 - count] : 0);
}

/* Returns how many keys went to the exact front. Those that they push out go to the levels. */
static size_t protect_front(ExsLevels *levels, const Run *run)
{
    ExsEntries *front = &levels->front;
    size_t most = exs_req_protected(levels->params->k);
    double last = front->size >= most ? front->keys[most - 1] : INFINITY;
    ExsEntries taken = {0};
    size_t count = 0;

    for (; count < run->size && key_at(run, count) <= last; count++) {
        double key = key_at(run, count);

        if (count == 0 || key != taken.keys[taken.size - 1]) {
            if (taken.size == most)
                break;
            exs_entries_reserve(&taken, EXS_SCRATCH, EXS_MIN(most, run->size));
            taken.keys[taken.size] = key;
            taken.weights[taken.size++] = 0;
        }
        taken.weights[taken.size - 1] +=
            weight_of_first(run, count + 1) - weight_of_first(run, count);
    }
    if (count == 0)
        return 0;
    exs_entries_take(front, levels->arena, &taken);
    for (; front->size > most; front->size--)
        exs_levels_push(levels, front->keys[front->size - 1], front->weights[front->size - 1]);
    return count;
}

/* The keys at `count` positions that are a spacing apart, searched for from `index` on. */
static size_t pick(const Run *run, size_t index, uint64_t position, uint64_t spacing, size_t count,
                   double *out)
{
    const double *values = run->values;
    const uint64_t *cumulative = run->cumulative;

    if (!cumulative) {
        for (size_t i = 0; i < count; i++)
            out[i] = values[position + i * spacing];
        return position + (count - 1) * spacing;
    }

    /* Neighbours mostly weigh the same, so a jump by that weight leaves little to scan. */
    uint64_t before = weight_of_first(run, index);
    uint64_t weight = weight_of_first(run, index + 1) - before;
    size_t stride = spacing / weight;
    size_t jump = (position - before) / weight;

    if (!run->is_reversed) {
        for (size_t i = 0; i < count; i++, position += spacing, jump = stride) {
            if (jump > 0 && jump < run->size - index && cumulative[index + jump - 1] <= position)
                index += jump;
            while (cumulative[index] <= position)
                index++;
            out[i] = values[index];
        }
        return index;
    }
    index = run->size - 1 - index;
    position = run->weight - 1 - position;
    for (size_t i = 0; i < count; i++, position -= spacing, jump = stride) {
        if (jump <= index && cumulative[index - jump] > position)
            index -= jump;
        while (index > 0 && cumulative[index - 1] > position)
            index--;
        out[i] = exs_flip(true, values[index]);
    }
    return run->size - 1 - index;
}

/* The entry that holds a position, which is no earlier than `index`. */
static size_t entry_at(const Run *run, size_t index, uint64_t position)
{
    double key;

    return pick(run, index, position, 1, 1, &key);
}

/*
 * As pick(), where most entries are picked, so that the steps between them can't be predicted. Each
 * entry is written from the first pick that doesn't lie before it, and the next writes over what
 * isn't its own. `out` has room for SCATTERED more.
 */
EXS_INLINE size_t scatter(const Run *run, size_t index, uint64_t position, uint32_t h, size_t count,
                          double *out)
{
    uint64_t origin = position - ((UINT64_C(1) << h) - 1);

    index = entry_at(run, index, position);
    for (size_t first = 0;; index++) {
        double key = key_at(run, index);
        size_t next = (weight_of_first(run, index + 1) - origin) >> h;

        for (size_t i = 0; i < SCATTERED; i++)
            out[first + i] = key;
        if (EXS_UNLIKELY(next - first > SCATTERED))
            for (size_t i = first + SCATTERED; i < EXS_MIN(next, count); i++)
                out[i] = key;
        if (next >= count)
            return index;
        first = next;
    }
}

static size_t pick_into(ExsLevels *levels, uint32_t h, const Run *run, size_t index,
                        uint64_t position, size_t count)
{
    uint64_t weight = weight_of_first(run, index + 1) - weight_of_first(run, index);
    Run copy = {run->values, run->cumulative, run->size, run->weight, false};

    if (!run->cumulative || (UINT64_C(1) << h) / SCATTERED > weight)
        return pick(run, index, position, UINT64_C(1) << h, count,
                    exs_levels_extend(levels, h, count));

    double *out = exs_levels_extend(levels, h, count + SCATTERED);

    /* Once for each direction, which is then a constant. */
    if (!run->is_reversed)
        return scatter(&copy, index, position, h, count, out);
    copy.is_reversed = true;
    return scatter(&copy, index, position, h, count, out);
}

static double spacing_for(const ExsLevels *levels, const Run *run, size_t index)
{
    int32_t k = levels->params->k;

    if (!levels->params->relative)
        return KLL_THINNING / EXS_MAX(k, KLL_MIN_K) *
               sqrt((double)run->weight * ((double)levels->weight + (double)run->weight));

    double nearer = (double)weight_of_first(run, index + 1);
    double distance = exs_profile_distance(&levels->error, key_at(run, index));

    return REQ_THINNING / exs_req_effective_k(k) * sqrt(nearer * (distance + nearer));
}

/* A stretch at a time, each of one spacing. A REQ's stretches double in weight. */
static void thin(ExsLevels *levels, const Run *run)
{
    bool relative = levels->params->relative;
    size_t index = relative ? protect_front(levels, run) : 0;
    uint64_t random = exs_mix(levels->weight) + exs_double_bits(run->values[run->size / 2]);
    double recorded = 0;

    for (uint64_t position = weight_of_first(run, index); position < run->weight;) {
        index = entry_at(run, index, position);

        uint64_t left = run->weight - position;
        uint64_t wanted = (uint64_t)spacing_for(levels, run, index);
        uint32_t h = (uint32_t)exs_bit_width(EXS_MIN(wanted, left) | 1) - 1;
        uint64_t spacing = UINT64_C(1) << h;
        uint64_t length = relative ? EXS_MAX(weight_of_first(run, index + 1), 12 * spacing) : left;
        size_t count = EXS_MIN(length, left) >> h;
        double variance = (double)spacing * (double)spacing / 4;

        exs_check_interrupts();
        if (h > 0 && variance > recorded) {
            exs_profile_add(&levels->error, levels->arena,
                            relative ? key_at(run, index) : -INFINITY, variance - recorded);
            recorded = variance;
        }
        random = exs_mix(random + EXS_GOLDEN);
        index = pick_into(levels, h, run, index, position + (random & (spacing - 1)), count);
        exs_levels_commit(levels, h, count);
        position += count * spacing;
    }
}

void exs_thin_keys(ExsLevels *levels, const double *keys, size_t count)
{
    thin(levels, &(Run){keys, NULL, count, count, false});
}

void exs_thin_entries(ExsLevels *levels, ExsEntries *entries)
{
    uint64_t weight = 0;

    for (size_t i = 0; i < entries->size; i++)
        entries->weights[i] = weight += entries->weights[i];
    if (weight > 0)
        thin(levels, &(Run){entries->keys, entries->weights, entries->size, weight, false});
    exs_entries_free(entries);
}

void exs_thin_view(ExsLevels *levels, const ExsQuantileView *view)
{
    thin(levels, &(Run){view->values, view->cumulative, view->size, exs_view_weight(view),
                        view->params.hra});
}
