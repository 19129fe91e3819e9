/*
 * A parallel restore creates a table's triggers after its data. But it doesn't wait for the data
 * of the table's partitions, which the restored rollup has counted already.
 */
#ifndef EXS_PG_ROLLUP_RESTORE_H
#define EXS_PG_ROLLUP_RESTORE_H

#include "pg/compat.h"

/* Whether this session has the settings that every dump starts with. */
bool exs_is_restoring(void);

/* Until this session ends, which a restore's sessions do together. */
void exs_mark_as_restored(Oid view);

/* Whether this session is a restore's, and another has marked the rollup. */
bool exs_is_restored_beside(Oid view);

#endif
