/* Keeping writers and readers out while a rollup's objects change. */
#ifndef EXS_PG_ROLLUP_LOCKS_H
#define EXS_PG_ROLLUP_LOCKS_H

#include "pg/rollup/rollup.h"

/* For a table that the caller owns, with its partitions. Readers go on. */
void exs_stop_writers(Oid table);

/* Takes the stack's lock, and then keeps out the stack's writers and the readers of these views. */
void exs_lock_out(Oid view, const List *views_above);

#endif
