/*
 * Which of a key's parts to merge.
 *
 * Each merge of a kll, req or topk adds to its error. Merging new rows into a key's one part would
 * let that grow without end, and rewrite the part each time. So parts are merged when together they
 * weigh several times the heaviest of them: a row meets few merges, and the early ones hardly
 * count.
 *
 * But one part is quickest to read, so a key that has gone quiet is merged whole. It may wake again
 * and again, so its stage counts those merges, and each must wait longer, until there are no more.
 */
#ifndef EXS_PG_ROLLUP_TIERS_H
#define EXS_PG_ROLLUP_TIERS_H

#include "pg/rollup/parts.h"

typedef struct ExsChoice {
    List *parts; /* lightest first */
    int count;   /* how many of those to merge */
    int stage;   /* of what comes of them */
} ExsChoice;

ExsChoice exs_choose_parts(const ExsRollup *rollup, List *parts, bool is_quiet);

#endif
