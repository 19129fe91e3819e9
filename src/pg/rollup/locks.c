#include "pg/rollup/locks.h"

#include "access/relation.h"
#include "catalog/pg_inherits.h"
#include "commands/tablecmds.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/acl.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"

#include "pg/rollup/layout.h"
#include "pg/rollup/stack.h"

/* After so many, steady readers and writers are not going to leave a gap. */
#define MOST_TRIES 20

typedef struct Wanted {
    Oid relation;
    LOCKMODE mode;
} Wanted;

static List *want(List *all, const List *relations, LOCKMODE mode)
{
    ListCell *cell;

    foreach (cell, relations) {
        Wanted *wanted = palloc(sizeof *wanted);

        *wanted = (Wanted){lfirst_oid(cell), mode};
        all = lappend(all, wanted);
    }
    return all;
}

/* Returns the first that is not free, having let go of the others, or NULL. */
static const Wanted *try_all(const List *all)
{
    for (int i = 0; i < list_length(all); i++) {
        const Wanted *wanted = list_nth(all, i);

        if (ConditionalLockRelationOid(wanted->relation, wanted->mode))
            continue;
        while (i-- > 0) {
            const Wanted *taken = list_nth(all, i);

            UnlockRelationOid(taken->relation, taken->mode);
        }
        return wanted;
    }
    return NULL;
}

/* Waiting for one lock while holding another could make a writer the victim of a deadlock. */
static void lock_together(const List *all)
{
    const Wanted *busy = try_all(all);
    ListCell *cell;

    for (int tries = 0; busy && tries < MOST_TRIES; tries++) {
        const Wanted *awaited = busy;

        LockRelationOid(awaited->relation, awaited->mode);
        busy = try_all(all);
        UnlockRelationOid(awaited->relation, awaited->mode);
    }
    foreach (cell, busy ? all : NIL)
        LockRelationOid(((Wanted *)lfirst(cell))->relation, ((Wanted *)lfirst(cell))->mode);
}

/* A partition may have come meanwhile. A statement that is running has its triggers already. */
static void finish_locking(Oid table, LOCKMODE mode)
{
    ListCell *cell;

    foreach (cell, find_all_inheritors(table, mode, NULL)) {
        Relation opened = relation_open(lfirst_oid(cell), NoLock);

        CheckTableNotInUse(opened, "change the rollups of");
        relation_close(opened, NoLock);
    }
}

void exs_stop_writers(Oid table)
{
    lock_together(want(NIL, find_all_inheritors(table, NoLock, NULL), ShareRowExclusiveLock));
    finish_locking(table, ShareRowExclusiveLock);
}

void exs_lock_out(Oid view, const List *views_above)
{
    ExsLayout bottom = exs_lock_stack(view);
    List *wanted = NIL;

    /* Dropping a trigger keeps readers out too. Anyone can write a view that names a table. */
    LOCKMODE mode = bottom.view == view ? AccessExclusiveLock : ShareRowExclusiveLock;
    bool has_source = EXS_OWNS_RELATION(bottom.source) || exs_triggers_on(&bottom, bottom.source);

    if (has_source)
        wanted = want(wanted, find_all_inheritors(bottom.source, NoLock, NULL), mode);
    wanted = want(wanted, lcons_oid(view, list_copy(views_above)), AccessExclusiveLock);
    wanted = want(wanted, list_make1_oid(bottom.pending), ShareRowExclusiveLock);
    lock_together(wanted);
    if (has_source)
        finish_locking(bottom.source, mode);

    /* Writers have the whole stack in their caches. */
    CacheInvalidateRelcacheByRelid(bottom.pending);
}
