/*
 * What a kept rollup is, and the way of a row through this folder. docs/formats/rollups.md has the
 * objects as they stand in a database.
 *
 *   capture  A trigger's WHEN clause hands over each inserted row. `intake` evaluates the query's
 *            expressions, and `groups` aggregates them by key.
 *   batch    When the statement ends, a row for each key is appended to the pending table. `limits`
 *            and `trial` first refuse what could not be merged later.
 *   fold     A `worker` moves pending rows into the table of `parts`, and on into the rollups that
 *            stand on this one. It merges a key's parts in `tiers`.
 *   The view that users read merges the parts and the pending rows by key.
 *
 * `query` reads a query into these structures, `objects` makes the objects with SQL from `text`,
 * and `layout` and `stack` read them back. `rebuild` and `alter` change a rollup, and `events`
 * keeps its objects together under other people's DDL.
 */
#ifndef EXS_PG_ROLLUP_ROLLUP_H
#define EXS_PG_ROLLUP_ROLLUP_H

#include "pg/compat.h"

#include "nodes/primnodes.h"

typedef enum ExsRole {
    EXS_KEY,
    EXS_VALUE,
    EXS_RAW_ROWS,      /* how many of the source's rows went in */
    EXS_INSERTED_ROWS, /* how many rows of inserted history did */
    EXS_LACKS,         /* true if some of those are missing from one value */
} ExsRole;

#define EXS_NO_COLUMN (-1)

/* The last field of our advisory locks. SQL can take only those with 1 or 2. */
#define EXS_LOCK_SPACE 0x4558

/* A column of both the pending table and the parts. */
typedef struct ExsColumn {
    ExsRole role;
    char *name;
    Oid type;
    int32 typmod;
    Oid collation;
    AttrNumber in_pending;
    AttrNumber in_parts;

    /* For a key or a value. Its Vars are the source's columns, and a value's is an Aggref. */
    Expr *expr;
    char *label;
    int position; /* in the query, from 1; for EXS_LACKS, that of its value */
    int lacks;    /* the index of a value's flag, or EXS_NO_COLUMN */

    Oid merge;          /* the aggregate that merges its values */
    Oid sketch_size;    /* for a sketch: a function that is 0 for an empty one */
    bool adds_up;       /* a count, a sum or a sketch */
    bool takes_weights; /* one row can add any amount */
    bool takes_sketches;

    /* On another rollup: its value from one of that rollup's rows. Var n is column n - 1 there. */
    Expr *from_below;
    int below; /* for a value, the index of the column that it merges */
} ExsColumn;

/* The relations of a rollup, which all have one owner, and the one that it reads. */
typedef struct ExsLayout {
    Oid view;
    Oid definition;
    Oid parts;
    Oid pending;
    Oid source;
    Oid owner;
} ExsLayout;

typedef struct ExsRollup {
    ExsLayout of;
    char *name;
    Expr *where;
    Expr *where_below;

    /* The keys, the values, EXS_RAW_ROWS, EXS_INSERTED_ROWS and the flags, in that order. */
    ExsColumn *columns;
    int count;
    int key_count;
    int query_count;

    struct ExsRollup *below; /* NULL on a table */
    List *above;
} ExsRollup;

/* Has a place for each of a rollup's columns. */
typedef struct ExsRow {
    Datum *values;
    bool *nulls;
} ExsRow;

static inline ExsRow exs_new_row(const ExsRollup *rollup)
{
    return (ExsRow){palloc0(rollup->count * sizeof(Datum)),
                    memset(palloc(rollup->count), true, rollup->count)};
}

static inline int exs_raw_rows_column(const ExsRollup *rollup)
{
    return rollup->query_count;
}

static inline int exs_inserted_rows_column(const ExsRollup *rollup)
{
    return rollup->query_count + 1;
}

static inline int64 exs_count_in(ExsRow row, int column)
{
    return row.nulls[column] ? 0 : DatumGetInt64(row.values[column]);
}

/* The index of the query's column at a position. */
static inline int exs_column_at(const ExsRollup *rollup, int position)
{
    for (int i = 0; i < rollup->query_count; i++)
        if (rollup->columns[i].position == position)
            return i;
    elog(ERROR, "rollup \"%s\" has no column %d", rollup->name, position);
    pg_unreachable();
}

static inline ExsRollup *exs_bottom_of(ExsRollup *rollup)
{
    return rollup->below ? exs_bottom_of(rollup->below) : rollup;
}

#endif
