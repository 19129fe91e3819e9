/* Evaluating a rollup's expressions on a row of its source. Results are in the current context. */
#ifndef EXS_PG_ROLLUP_INTAKE_H
#define EXS_PG_ROLLUP_INTAKE_H

#include "pg/rollup/groups.h"

typedef struct ExsIntake ExsIntake;

/* For a table, whose rows come as the columns with these numbers. */
ExsIntake *exs_table_intake(const ExsRollup *rollup, const List *columns);
void exs_take_row(ExsIntake *intake, const NullableDatum *values, ExsGroups *groups);

/* For a rollup on another. False if WHERE leaves the row out. `row` lasts until the next call. */
ExsIntake *exs_stacked_intake(const ExsRollup *rollup);
bool exs_pass_up(ExsIntake *intake, ExsRow below, ExsRow *row);

/* What the expressions of a rollup, and of those on it, may depend on. */
typedef enum ExsTrust {
    EXS_BUILT_IN,   /* nothing that can change */
    EXS_USER_TYPES, /* definitions that can change between statements */
    EXS_USER_CODE,  /* also the settings, which that code may change */
} ExsTrust;

ExsTrust exs_trust_in(const ExsRollup *rollup);

#endif
