/* The table of parts: finding a key's parts, and adding one. */
#ifndef EXS_PG_ROLLUP_PARTS_H
#define EXS_PG_ROLLUP_PARTS_H

#include "pg/rollup/table.h"

#include "datatype/timestamp.h"

/* A part of stage 0 is loose: its key may yet be merged into one. tiers.h has the later stages. */
#define EXS_LOOSE 0
#define EXS_FIRST_STAGE 1

typedef struct ExsPart {
    ExsRow row;
    ItemPointerData place;
    int stage;
    TimestampTz written_at;
    double weight; /* for the caller */
} ExsPart;

typedef struct ExsParts {
    ExsTable *table;
    int stage; /* indexes in the table's tuple */
    int written_at;
    Relation by_key;
    ScanKey equal_keys;
} ExsParts;

ExsParts *exs_open_parts(const ExsRollup *rollup, LOCKMODE lock);
void exs_close_parts(ExsParts *parts);

/* The parts with the row's keys that the active snapshot sees. */
List *exs_parts_of(ExsParts *parts, ExsRow keys);

/* Those that a snapshot sees, in a way that can't make a serializable transaction fail. */
List *exs_peek_at_parts(ExsParts *parts, ExsRow keys, Snapshot snapshot);

/* Calls `take` with each loose part, oldest first, until it returns false. */
void exs_each_loose_part(ExsParts *parts, bool (*take)(const ExsPart *part, void *argument),
                         void *argument);

/* Only under the stack's lock. */
void exs_add_part(ExsParts *parts, ExsRow row, int stage);

#endif
