/*
 * Putting a new view in the place of an old one, since the server can't drop or move a view's
 * columns. Call these inside exs_write_sql_as().
 */
#ifndef EXS_PG_ROLLUP_SUCCESSION_H
#define EXS_PG_ROLLUP_SUCCESSION_H

#include "pg/compat.h"

/* The view's WITH clause, or an empty string. */
const char *exs_view_options_sql(Oid view);

/* Frees the view's name. */
void exs_step_aside(Oid view);

/* Hands over the grants, the comments and the views that read it, by column name, and drops it. */
void exs_succeed(Oid old, Oid new);

#endif
