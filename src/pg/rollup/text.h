/* The SQL of a rollup's tables, its view and its builds. Call these inside exs_write_sql_as(). */
#ifndef EXS_PG_ROLLUP_TEXT_H
#define EXS_PG_ROLLUP_TEXT_H

#include "pg/rollup/range.h"

/* As in CREATE TABLE. */
char *exs_column_sql(const ExsColumn *column);

/* The names of the first columns, with commas. */
char *exs_names_sql(const ExsRollup *rollup, int count);

/* The query of the view that users read. */
char *exs_view_sql(const ExsRollup *rollup);

/* The rollup's rows for a range, with all columns, from its table or from the parts below it. */
char *exs_build_sql(const ExsRollup *rollup, ExsRange range);

/* A condition on either of the rollup's tables. */
char *exs_in_range_sql(const ExsRollup *rollup, ExsRange range);

char *exs_regclass_sql(Oid relation);

/* With the extension's schema. */
char *exs_own_function_sql(const char *name);

#endif
