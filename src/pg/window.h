/*
 * Sliding windows: the moving form of every aggregate.
 */
#ifndef EXS_PG_WINDOW_H
#define EXS_PG_WINDOW_H

#include "pg/call.h"

/* Adds a row to the frame, by way of the builder that the plain transition makes of it alone. */
Datum exs_window_add_row(FunctionCallInfo fcinfo, PGFunction transition, const ExsFamily *family);

/* The moving transition that goes with a plain one, whose state is a builder of the family. */
#define EXS_MOVING_FUNCTION(name, transition, family)                                              \
    EXS_SQL_FUNCTION(name)                                                                         \
    {                                                                                              \
        return exs_window_add_row(fcinfo, transition, &(family));                                  \
    }                                                                                              \
    extern int exs_takes_a_semicolon

/*
 * Adds a stored sketch, for an aggregate that merges by another table than its type's. `null`,
 * which lasts, names that table and is merged in place of a NULL.
 */
Datum exs_window_add_operand(FunctionCallInfo fcinfo, const ExsSketch *null);

/* Calls a plain final function on the frame's builder, or on NULL if it holds nothing. */
Datum exs_window_final(FunctionCallInfo fcinfo, PGFunction final, bool is_strict);

#define EXS_MOVING_FINAL(name, final, is_strict)                                                   \
    EXS_SQL_FUNCTION(name)                                                                         \
    {                                                                                              \
        return exs_window_final(fcinfo, final, is_strict);                                         \
    }                                                                                              \
    extern int exs_takes_a_semicolon

#endif
