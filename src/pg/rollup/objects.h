/* Making and dropping a rollup's objects. What writes SQL is called inside exs_write_sql_as(). */
#ifndef EXS_PG_ROLLUP_OBJECTS_H
#define EXS_PG_ROLLUP_OBJECTS_H

#include "pg/rollup/rollup.h"

/* The view that holds the query. Its text is read with the caller's own settings. */
Oid exs_create_definition(const char *name, Oid schema, const char *query);

void exs_create_tables(ExsRollup *rollup, Oid schema);
void exs_create_indexes(const ExsRollup *rollup);

/* Makes the view, or replaces it. `options` is a WITH clause, or empty. */
void exs_create_view(ExsRollup *rollup, Oid schema, const char *options, bool replaces);

void exs_create_triggers(const ExsRollup *rollup);
void exs_drop_triggers(const ExsLayout *of);

/* With the checks of ALTER TABLE ... OWNER TO. */
void exs_change_owner(const ExsLayout *of, Oid owner);

/*
 * Makes each object an internal part of the table of parts, so that the server drops all of them or
 * none. A dump doesn't keep that, so it is done again after a restore.
 */
void exs_seal(const ExsLayout *of);
void exs_unseal(const ExsLayout *of);

/* Makes them parts of the view instead, just before it is dropped. A dump could not order that. */
void exs_seal_to_view(const ExsLayout *of);

void exs_drop_objects(const ExsLayout *of);

#endif
