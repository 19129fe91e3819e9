/*
 * The lazy compaction of KLL and REQ, on entries of any weight. Level h is the entries that weigh
 * from 2^h to just under twice that, so a long run of ties sits high up and is left alone.
 */
#include <math.h>

#include "sketch/quantile/budget.h"
#include "sketch/quantile/levels.h"
#include "sketch/quantile/narrow.h"

#define GONE UINT8_MAX

typedef struct Halving {
    ExsDraft *draft;
    uint8_t *level_of; /* for each entry */
    uint32_t *members; /* of the level at hand */
    size_t retained;
    uint32_t height;
    size_t count[EXS_MAX_LEVELS + 1];
} Halving;

typedef struct Joins {
    double first_key;
    double product; /* of two weights, at most: the variance of a rank between them */
    bool are_even;
} Joins;

/*
 * Joins the level's entries in pairs, but for the first `keep`. Of each pair one is kept, with a
 * chance in proportion to its weight, so that no rank is biased.
 */
static Joins halve(Halving *halving, uint32_t h, size_t keep)
{
    ExsDraft *draft = halving->draft;
    uint64_t *weights = draft->entries.weights;
    uint8_t *level_of = halving->level_of;
    uint32_t *members = halving->members;
    size_t count = halving->count[h];
    size_t pairs = (count - keep) / 2;

    exs_check_interrupts();
    for (uint32_t i = 0, found = 0; found < count; i++) {
        members[found] = i;
        found += level_of[i] == h;
    }
    members += count - 2 * pairs;

    Joins joins = {draft->entries.keys[members[0]], 0, true};
    uint64_t random =
        exs_mix(exs_mix(draft->weight + h) + exs_double_bits(draft->entries.keys[members[pairs]]));
    double draw = (exs_toss(&draft->schedules[h], random) + (uint32_t)random * 0x1p-32) / 2;

    for (size_t i = 0; i < pairs; i++) {
        const uint32_t *pair = members + 2 * i;
        double first = (double)(int64_t)weights[pair[0]];
        double second = (double)(int64_t)weights[pair[1]];
        size_t kept = draw * (first + second) >= first;

        joins.product = EXS_MAX(joins.product, first * second);
        joins.are_even &= first == second && weights[pair[0]] == UINT64_C(1) << h;
        weights[pair[kept]] += weights[pair[1 - kept]];
        level_of[pair[kept]] = (uint8_t)(h + 1);
        level_of[pair[1 - kept]] = GONE;
    }
    halving->count[h] -= 2 * pairs;
    halving->count[h + 1] += pairs;
    halving->retained -= pairs;
    halving->height = EXS_MAX(halving->height, h + 2);
    draft->schedule_count = EXS_MAX(draft->schedule_count, h + 1);
    return joins;
}

/* Capacities shrink by 2/3 a level below the top, and add up to the budget. */
static bool is_over_capacity(const Halving *halving, uint32_t h)
{
    int32_t k = halving->draft->params.k;
    double capacity = exs_kll_budget(k) / 3.0;

    for (uint32_t above = exs_kll_top_level(k, halving->draft->weight); above > h && capacity >= 1;
         above--)
        capacity *= 2.0 / 3;
    return (double)halving->count[h] > capacity;
}

/* Huge weights leave many levels of one entry, which can't shrink. They mustn't starve the rest. */
static bool is_over_budget(const Halving *halving)
{
    size_t budget = exs_kll_budget(halving->draft->params.k);
    size_t singles = 0;

    for (uint32_t h = 0; h < halving->height; h++)
        singles += halving->count[h] == 1;
    return halving->retained - singles + EXS_MIN(singles, budget / 4) > budget;
}

static void fit_kll(Halving *halving)
{
    ExsDraft *draft = halving->draft;

    /*
     * A long list is swept from the bottom, which is an evenly spaced pick of its entries. A sketch
     * that only just overflowed will overflow again soon, and its small levels are left to fill.
     */
    bool sweep = halving->retained > 2 * (size_t)exs_kll_budget(draft->params.k);

    for (uint32_t h = 0; h < halving->height && is_over_budget(halving); h++) {
        if (halving->count[h] < 2 || !(sweep || is_over_capacity(halving, h)))
            continue;

        bool repays = draft->schedules[h].coin != EXS_COIN_TOSS;
        Joins joins = halve(halving, h, 0);

        /* Uneven weights cancel only in part. */
        if (!repays || !joins.are_even)
            exs_profile_add(&draft->error, EXS_SCRATCH, -INFINITY,
                            EXS_KLL_PAIR_VARIANCE * joins.product / (repays ? 3 : 1));
    }
}

static size_t req_capacity(const ExsDraft *draft, uint32_t h)
{
    return exs_req_capacity(exs_req_shape(draft->params.k, draft->schedules[h].compactions));
}

static bool is_full(const Halving *halving)
{
    size_t capacity = 0;

    for (uint32_t h = 0; h < halving->height; h++)
        capacity += req_capacity(halving->draft, h);
    return halving->retained >= capacity;
}

/* A level may stay over its capacity while the sketch as a whole has room. */
static void fit_req(Halving *halving)
{
    ExsDraft *draft = halving->draft;

    for (uint32_t h = 0; h < halving->height; h++) {
        uint64_t compactions = draft->schedules[h].compactions;

        if (halving->count[h] < req_capacity(draft, h))
            continue;
        if (!is_full(halving))
            break;

        Joins joins = halve(halving, h, exs_req_kept(draft->params.k, compactions));

        draft->schedules[h].compactions = (compactions + 1) & EXS_MAX_COMPACTIONS;
        exs_profile_add(&draft->error, EXS_SCRATCH, joins.first_key,
                        EXS_REQ_COMPACTION_VARIANCE * joins.product);
    }
}

void exs_halve_to_fit(ExsDraft *draft)
{
    ExsEntries *entries = &draft->entries;
    size_t size = entries->size;
    Halving halving = {.draft = draft,
                       .level_of = exs_alloc(EXS_SCRATCH, size),
                       .members = exs_alloc(EXS_SCRATCH, size * sizeof(uint32_t)),
                       .retained = size};

    for (size_t i = 0; i < size; i++) {
        uint8_t h = (uint8_t)(63 - __builtin_clzll(entries->weights[i]));

        halving.level_of[i] = h;
        halving.count[h]++;
    }
    for (uint32_t h = 0; h < EXS_MAX_LEVELS; h++)
        if (halving.count[h] > 0)
            halving.height = h + 1;
    if (draft->params.relative)
        fit_req(&halving);
    else
        fit_kll(&halving);
    if (halving.retained == size)
        return;
    for (size_t i = 0, kept = 0; i < size; i++) {
        entries->keys[kept] = entries->keys[i];
        entries->weights[kept] = entries->weights[i];
        kept += halving.level_of[i] != GONE;
    }
    entries->size = halving.retained;
}
