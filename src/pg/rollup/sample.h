/* What a rollup's query makes of an invented row. */
#ifndef EXS_PG_ROLLUP_SAMPLE_H
#define EXS_PG_ROLLUP_SAMPLE_H

#include "pg/rollup/rollup.h"

/*
 * Each sketch has the parameters, hash and kind of item that the source's rows will give it, or is
 * NULL where those are not known. All else is NULL. Fails where every row would.
 */
ExsRow exs_sample_row(const ExsRollup *rollup);

#endif
