/* What a row must keep to, so that no later fold or read fails on its size. */
#ifndef EXS_PG_ROLLUP_LIMITS_H
#define EXS_PG_ROLLUP_LIMITS_H

#include "pg/rollup/rollup.h"

/* The keys must fit into an index. */
void exs_check_keys(const ExsRollup *rollup, ExsRow row);

/* The share of its type's range that a sum or a sketch's count may take. */
#define EXS_SHARE_OF_A_STATEMENT (1.0 / 1024)
#define EXS_SHARE_OF_A_BUILD (1.0 / 2)

void exs_check_totals(const ExsRollup *rollup, ExsRow row, double share);

#endif
