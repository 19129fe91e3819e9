/* Reading a rollup's query, and refusing what can't be kept. */
#ifndef EXS_PG_ROLLUP_QUERY_H
#define EXS_PG_ROLLUP_QUERY_H

#include "pg/rollup/rollup.h"

#include "nodes/parsenodes.h"

/* One SELECT, with the caller's search path. */
Query *exs_parse_query(const char *text);

/* The one relation that a query reads, or InvalidOid. */
Oid exs_source_of(const Query *query);

/* Fails unless the query has a form that can be kept. */
void exs_check_clauses(const Query *query);

/* The columns of a query that has passed, without flags. `below` is its source, if that is kept. */
ExsRollup *exs_read_query(const Query *query, const char *name, ExsRollup *below);

/* Gives the value with this index its flag. */
void exs_add_flag(ExsRollup *rollup, int value);

/* The numbers of the source's columns that the query reads. */
List *exs_columns_read(const ExsRollup *rollup);

/* A copy of an expression whose Var n is now numbers[n - 1]. */
Expr *exs_renumber(const Expr *expr, const AttrNumber *numbers);

_Noreturn void exs_refuse_query(const char *cause, const char *way_out);

#endif
