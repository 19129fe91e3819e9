#include "pg/rollup/stack.h"

#include "catalog/pg_class.h"
#include "miscadmin.h"
#include "storage/lock.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"

#include "pg/rollup/catalog.h"
#include "pg/rollup/layout.h"
#include "pg/rollup/query.h"

void exs_damaged(const ExsRollup *rollup, const char *lacks)
{
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("rollup \"%s\" lacks %s", rollup->name, lacks),
            errhint("Undo the change to its objects, or drop it with exsketch_drop_rollup()."));
    pg_unreachable();
}

static AttrNumber column_number(const ExsRollup *rollup, Oid table, const ExsColumn *column)
{
    AttrNumber number = get_attnum(table, column->name);

    if (number <= 0 || get_atttype(table, number) != column->type)
        exs_damaged(rollup, psprintf("its column %s in \"%s\"", column->name, get_rel_name(table)));
    return number;
}

void exs_bind_columns(ExsRollup *rollup)
{
    for (int i = 0; i < rollup->count; i++) {
        ExsColumn *column = &rollup->columns[i];

        column->in_pending = column_number(rollup, rollup->of.pending, column);
        column->in_parts = column_number(rollup, rollup->of.parts, column);
    }
}

static ExsRollup *load_upward(const ExsLayout *layout, ExsRollup *below)
{
    const Query *query = exs_query_of(layout->definition);
    const char *name = get_rel_name(layout->view);
    ListCell *cell;

    check_stack_depth();
    if (!query || !name)
        return NULL; /* dropped just now */
    exs_check_clauses(query);

    ExsRollup *rollup = exs_read_query(query, name, below);

    rollup->of = *layout;
    for (int i = rollup->key_count; i < rollup->query_count; i++)
        if (get_attnum(layout->pending, psprintf("%s_lacks", rollup->columns[i].name)))
            exs_add_flag(rollup, i);
    exs_bind_columns(rollup);

    /* A stranger's view must not get its expressions run by our writers and folds. */
    foreach (cell, exs_dependent_views(exs_address(RelationRelationId, layout->pending))) {
        Oid view = lfirst_oid(cell);
        ExsLayout upper;
        ExsRollup *above;

        if (view != layout->view && exs_owner_of(view) == layout->owner &&
            exs_read_layout(view, &upper) && upper.source == layout->view &&
            (above = load_upward(&upper, rollup)))
            rollup->above = lappend(rollup->above, above);
    }
    return rollup;
}

static _Noreturn void not_a_rollup(Oid view)
{
    ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
            errmsg("%s is not a kept rollup", exs_relation_sql(view)),
            errhint("exsketch_rollups() lists them."));
    pg_unreachable();
}

ExsLayout exs_layout_of(Oid view)
{
    ExsLayout layout;

    if (!exs_read_layout(view, &layout))
        not_a_rollup(view);
    return layout;
}

static ExsLayout bottom_layout(Oid view)
{
    ExsLayout layout = exs_layout_of(view);

    check_stack_depth();
    return get_rel_relkind(layout.source) == RELKIND_VIEW &&
                   exs_owner_of(layout.source) == layout.owner
               ? bottom_layout(layout.source)
               : layout;
}

List *exs_rollups_from(ExsRollup *rollup)
{
    List *all = list_make1(rollup);

    for (int i = 0; i < list_length(all); i++)
        all = list_concat(all, ((ExsRollup *)list_nth(all, i))->above);
    return all;
}

ExsRollup *exs_load_rollup(Oid view)
{
    ExsLayout layout = bottom_layout(view);
    ExsRollup *bottom = load_upward(&layout, NULL);
    ListCell *cell;

    foreach (cell, bottom ? exs_rollups_from(bottom) : NIL)
        if (((ExsRollup *)lfirst(cell))->of.view == view)
            return lfirst(cell);
    not_a_rollup(view);
}

/* A lock on the table would make a fold and a vacuum wait for each other. */
static bool lock_stack(Oid view, bool wait)
{
    LOCKTAG tag;

    SET_LOCKTAG_ADVISORY(tag, MyDatabaseId, bottom_layout(view).parts, 0, EXS_LOCK_SPACE);
    if (LockAcquire(&tag, ExclusiveLock, false, !wait) == LOCKACQUIRE_NOT_AVAIL)
        return false;
    AcceptInvalidationMessages();
    return true;
}

ExsLayout exs_lock_stack(Oid view)
{
    lock_stack(view, true);
    return bottom_layout(view);
}

bool exs_try_to_lock_stack(Oid view)
{
    return lock_stack(view, false);
}

ExsRollup *exs_lock_rollup(Oid view)
{
    lock_stack(view, true);
    return exs_load_rollup(view);
}
