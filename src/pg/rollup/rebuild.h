/* Building a rollup's parts from its source. Call these inside exs_begin_upkeep(). */
#ifndef EXS_PG_ROLLUP_REBUILD_H
#define EXS_PG_ROLLUP_REBUILD_H

#include "pg/rollup/range.h"

/* For a new rollup, whose parts need no index yet. */
void exs_fill(const ExsRollup *rollup);

/* Also rebuilds the keys that those lead to in the rollups above. Returns how many it built here.
 */
int64 exs_rebuild(ExsRollup *rollup, ExsRange range, bool force);

#endif
