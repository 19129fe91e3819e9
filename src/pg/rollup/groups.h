/*
 * A hash table of keys, with the states of a rollup's aggregates. It calls their functions as the
 * executor does, but needs no plan, which a statement of one row could not afford.
 */
#ifndef EXS_PG_ROLLUP_GROUPS_H
#define EXS_PG_ROLLUP_GROUPS_H

#include "pg/rollup/rollup.h"

typedef enum ExsGrouping {
    EXS_BUILDING, /* the query's own aggregates, over the source's rows */
    EXS_MERGING,
    EXS_MERGING_SKETCHES, /* the other columns stay NULL */
    EXS_KEYS_ONLY,
} ExsGrouping;

typedef struct ExsGroup {
    struct ExsGroup *next; /* in the order of their making */
    ExsRow row;            /* the keys, and then states */
    bool is_marked;        /* for the caller */
} ExsGroup;

typedef struct ExsGroups ExsGroups;

/* All of its memory is under the current context. */
ExsGroups *exs_new_groups(const ExsRollup *rollup, ExsGrouping grouping);
void exs_clear_groups(ExsGroups *groups);

ExsGroup *exs_first_group(const ExsGroups *groups);

/* Whether they have outgrown maintenance_work_mem. Cheap enough for each row. */
bool exs_groups_are_full(ExsGroups *groups);

/* The group of the row's keys. NULL if there is none, and none is to be made. */
ExsGroup *exs_find_group(ExsGroups *groups, ExsRow row, bool make);

/* Where the arguments of a column's aggregate go, for exs_advance(). */
NullableDatum *exs_arguments_of(ExsGroups *groups, int column);

/* These leave garbage in the current context. */
void exs_advance(ExsGroups *groups, ExsGroup *group, int column);
void exs_merge_row(ExsGroups *groups, ExsGroup *group, ExsRow row);
ExsRow exs_finish_group(ExsGroups *groups, const ExsGroup *group);

#endif
