/* Reading and writing the rows of the pending table and of the parts. No right is checked. */
#ifndef EXS_PG_ROLLUP_TABLE_H
#define EXS_PG_ROLLUP_TABLE_H

#include "pg/rollup/rollup.h"

#include "access/genam.h"
#include "nodes/execnodes.h"

typedef struct ExsTable {
    const ExsRollup *rollup;
    Relation relation;
    bool is_parts;
    ExsRow tuple;          /* in the table's own order */
    ResultRelInfo *target; /* made for the first row, if there are indexes */
    EState *state;
    TupleTableSlot *slot;
    MemoryContext memory;
} ExsTable;

/* The lock stays until the transaction ends. */
ExsTable *exs_open_table(const ExsRollup *rollup, Oid table, LOCKMODE lock);
void exs_close_table(ExsTable *table);

/* The row points into the tuple. `table->tuple` then has all of the tuple's columns. */
ExsRow exs_read_tuple(ExsTable *table, HeapTuple tuple);

/* Columns that are not the rollup's come from `table->tuple`. Returns about the bytes written. */
Size exs_insert_row(ExsTable *table, ExsRow row);

/* False if this command has deleted it already. */
bool exs_delete_row(ExsTable *table, ItemPointer place);

#endif
