#include "pg/rollup/tiers.h"

#include "utils/timestamp.h"

#define GROWTH_WHILE_BUSY 6
#define GROWTH_WHILE_QUIET 3

/* Sketches of so few rows are exact at the default parameters. */
#define LIGHT_PART 512

/* From this stage on, a key must be quiet for a minute, then for 8, and then for 64. */
#define WAITING_STAGE 3
#define LAST_STAGE 6

static int lighter_first(const ListCell *a, const ListCell *b)
{
    const ExsPart *left = lfirst(a);
    const ExsPart *right = lfirst(b);

    return (left->weight > right->weight) - (left->weight < right->weight);
}

static int count_that_grows(const List *parts, int growth, bool takes_all_loose)
{
    double total = 0;
    int count = 0;

    for (int i = 0; i < list_length(parts); i++) {
        const ExsPart *part = list_nth(parts, i);

        total += part->weight;
        if (total >= growth * part->weight || (takes_all_loose && part->stage == EXS_LOOSE))
            count = i + 1;
    }
    return count;
}

static bool has_waited(int stage, TimestampTz newest)
{
    return stage < WAITING_STAGE ||
           (stage < LAST_STAGE &&
            GetCurrentTimestamp() - newest >= USECS_PER_MINUTE << 3 * (stage - WAITING_STAGE));
}

ExsChoice exs_choose_parts(const ExsRollup *rollup, List *parts, bool is_quiet)
{
    int stage = EXS_FIRST_STAGE;
    TimestampTz newest = DT_NOBEGIN;
    ListCell *cell;

    foreach (cell, parts) {
        ExsPart *part = lfirst(cell);

        /* History doesn't say how many rows it stands for. */
        part->weight =
            (double)exs_count_in(part->row, exs_raw_rows_column(rollup)) +
            (double)exs_count_in(part->row, exs_inserted_rows_column(rollup)) * LIGHT_PART;
        stage = Max(stage, part->stage);
        newest = Max(newest, part->written_at);
    }
    list_sort(parts, lighter_first);

    int all = list_length(parts);

    if (is_quiet && ((ExsPart *)llast(parts))->weight < LIGHT_PART)
        return (ExsChoice){parts, all, stage};
    if (is_quiet && has_waited(stage, newest))
        return (ExsChoice){parts, all, stage + 1};

    /* A key that will never be merged whole is left with no loose part to come back to. */
    bool is_final = is_quiet && stage >= LAST_STAGE;
    int count =
        count_that_grows(parts, is_quiet ? GROWTH_WHILE_QUIET : GROWTH_WHILE_BUSY, is_final);

    return (ExsChoice){parts, count, count == all || is_final ? stage : EXS_LOOSE};
}
