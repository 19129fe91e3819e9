/* The rollups that this session has written to, loaded once. */
#ifndef EXS_PG_ROLLUP_CACHE_H
#define EXS_PG_ROLLUP_CACHE_H

#include "pg/rollup/intake.h"

typedef struct ExsCached {
    struct ExsCached *next;
    MemoryContext memory;
    bool is_stale;
    ExsRollup *rollup;
    ExsTrust trust;
    List *relations; /* a change to any of these makes it stale */

    /* Known after the first exs_check_table(). */
    List *tables;  /* the source, or its partitions, that have passed */
    List *columns; /* the source's columns that the triggers hand over, in their order */
    List *types;

    struct ExsBatch *idle;
} ExsCached;

/* Keeps the rollup from being altered or dropped. Both last until the transaction ends. */
ExsCached *exs_rollup_to_write(Oid view);

/* Fails unless the table is the source or a partition of it, with just our triggers for it. */
void exs_check_table(ExsCached *cached, Oid table);

#endif
