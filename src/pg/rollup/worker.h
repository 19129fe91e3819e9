/* The background worker that folds a database's rollups, and how writers start it. */
#ifndef EXS_PG_ROLLUP_WORKER_H
#define EXS_PG_ROLLUP_WORKER_H

#include "pg/compat.h"

#include "access/xact.h"

/* A writer reports what it appends, and the events of its transactions. Neither waits or fails. */
void exs_note_pending(Size bytes);
void exs_wake_worker_on(XactEvent event);

/* Has a worker of its own fold the stack that has this rollup at its bottom, and waits for it. */
void exs_fold_in_worker(Oid view);

PGDLLEXPORT void exsketch_fold_worker(Datum database);

#endif
