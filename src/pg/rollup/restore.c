#include "pg/rollup/restore.h"

#include "catalog/namespace.h"
#include "miscadmin.h"
#include "storage/lock.h"

#include "pg/rollup/rollup.h"

bool exs_is_restoring(void)
{
    return !check_function_bodies && namespace_search_path[0] == '\0';
}

static LOCKTAG mark_of(Oid view)
{
    LOCKTAG tag;

    SET_LOCKTAG_ADVISORY(tag, MyDatabaseId, view, 1, EXS_LOCK_SPACE);
    return tag;
}

/* The two modes conflict with each other, and neither with itself. */
void exs_mark_as_restored(Oid view)
{
    LOCKTAG tag = mark_of(view);

    LockAcquire(&tag, RowExclusiveLock, true, false);
}

bool exs_is_restored_beside(Oid view)
{
    LOCKTAG tag = mark_of(view);

    return exs_is_restoring() &&
           (LockAcquire(&tag, ShareLock, true, true) == LOCKACQUIRE_NOT_AVAIL ||
            !LockRelease(&tag, ShareLock, true));
}
