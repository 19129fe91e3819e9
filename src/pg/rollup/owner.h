/* Running a rollup's query with its owner's rights, from anyone's session. */
#ifndef EXS_PG_ROLLUP_OWNER_H
#define EXS_PG_ROLLUP_OWNER_H

#include "pg/compat.h"

#include "base/error.h"

typedef struct ExsCaller {
    Oid user;
    int security;
    int settings; /* the level to unwind to, or 0 */
} ExsCaller;

/*
 * Restricted, as REFRESH MATERIALIZED VIEW is. `fix_settings` also pins the search path, and undoes
 * any setting afterwards; only what runs no code of a user's may do without. After an error, the
 * abort of the transaction or subtransaction restores the caller.
 */
ExsCaller exs_act_as(Oid owner, bool fix_settings);
void exs_resume(ExsCaller caller);

/* Until exs_resume(). */
void exs_set(const char *name, const char *value);

/* exs_act_as(), with settings under which SQL that is written out reads back the same. */
ExsCaller exs_write_sql_as(Oid owner);

/* Fails unless the current user has the rights of the relation's owner. */
void exs_check_owner(Oid relation);

/* Runs one statement that may write. */
void exs_run(const char *format, ...) EXS_PRINTF(1);

#endif
