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
    List *relations;
    List *modes;
} Wanted;

static void want(Wanted *wanted, const List *relations, LOCKMODE mode)
{
    ListCell *cell;

    foreach (cell, relations) {
        wanted->relations = lappend_oid(wanted->relations, lfirst_oid(cell));
        wanted->modes = lappend_int(wanted->modes, mode);
    }
}

/* Returns the first that is not free, having let go of the others, or -1. */
static int try_all(Wanted wanted)
{
    for (int i = 0; i < list_length(wanted.relations); i++) {
        if (!ConditionalLockRelationOid(list_nth_oid(wanted.relations, i),
                                        list_nth_int(wanted.modes, i))) {
            for (int taken = 0; taken < i; taken++)
                UnlockRelationOid(list_nth_oid(wanted.relations, taken),
                                  list_nth_int(wanted.modes, taken));
            return i;
        }
    }
    return -1;
}

/* Waiting for one lock while holding another could make a writer the victim of a deadlock. */
static void lock_together(Wanted wanted)
{
    int busy = try_all(wanted);

    for (int tries = 0; busy >= 0 && tries < MOST_TRIES; tries++) {
        Oid relation = list_nth_oid(wanted.relations, busy);
        LOCKMODE mode = list_nth_int(wanted.modes, busy);

        LockRelationOid(relation, mode);
        busy = try_all(wanted);
        UnlockRelationOid(relation, mode);
    }
    for (int i = 0; busy >= 0 && i < list_length(wanted.relations); i++)
        LockRelationOid(list_nth_oid(wanted.relations, i), list_nth_int(wanted.modes, i));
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
    Wanted wanted = {0};

    want(&wanted, find_all_inheritors(table, NoLock, NULL), ShareRowExclusiveLock);
    lock_together(wanted);
    finish_locking(table, ShareRowExclusiveLock);
}

void exs_lock_out(Oid view, const List *views_above)
{
    ExsLayout bottom = exs_lock_stack(view);
    Wanted wanted = {0};

    /* Dropping a trigger keeps readers out too. Anyone can write a view that names a table. */
    LOCKMODE mode = bottom.view == view ? AccessExclusiveLock : ShareRowExclusiveLock;
    bool has_source = EXS_OWNS_RELATION(bottom.source) || exs_triggers_on(&bottom, bottom.source);

    if (has_source)
        want(&wanted, find_all_inheritors(bottom.source, NoLock, NULL), mode);
    want(&wanted, lcons_oid(view, list_copy(views_above)), AccessExclusiveLock);
    want(&wanted, list_make1_oid(bottom.pending), ShareRowExclusiveLock);
    lock_together(wanted);
    if (has_source)
        finish_locking(bottom.source, mode);

    /* Writers have the whole stack in their caches. */
    CacheInvalidateRelcacheByRelid(bottom.pending);
}
