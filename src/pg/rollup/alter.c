/* exsketch_alter_rollup(): the tables keep the columns that stay, and the views are made anew. */
#include "pg/compat.h"

#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/pg_class.h"
#include "utils/builtins.h"

#include "pg/rollup/admit.h"
#include "pg/rollup/batch.h"
#include "pg/rollup/call.h"
#include "pg/rollup/catalog.h"
#include "pg/rollup/locks.h"
#include "pg/rollup/objects.h"
#include "pg/rollup/owner.h"
#include "pg/rollup/query.h"
#include "pg/rollup/stack.h"
#include "pg/rollup/succession.h"
#include "pg/rollup/text.h"

typedef struct Change {
    ExsRollup *old;
    ExsRollup *new;
    int *from;      /* for each of the new query's columns, the old one's index or EXS_NO_COLUMN */
    bool *stays;    /* for each of the old query's */
    bool only_adds; /* at the end, so that the view can be replaced in place */
} Change;

static _Noreturn void refuse_change(const ExsRollup *rollup, const char *what)
{
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("the %s of rollup \"%s\" cannot change", what, rollup->name),
            errhint("Create another rollup, and insert this one's history into it."));
    pg_unreachable();
}

/* An aggregate is known by what it computes, so it can get another name. */
static int same_value(const Change *change, const ExsColumn *column)
{
    for (int i = change->old->key_count; i < change->old->query_count; i++)
        if (!change->stays[i] && equal(change->old->columns[i].expr, column->expr))
            return i;
    return EXS_NO_COLUMN;
}

static Change compare(ExsRollup *old, ExsRollup *new)
{
    Change change = {old, new, palloc(new->query_count * sizeof(int)),
                     palloc0(old->query_count * sizeof(bool)), true};
    int kept = 0;

    if (!equal(old->where, new->where))
        refuse_change(old, "WHERE");
    if (old->key_count != new->key_count)
        refuse_change(old, "keys");
    for (int i = 0; i < new->query_count; i++) {
        int from = change.from[i] = i < new->key_count ? i : same_value(&change, &new->columns[i]);

        if (i < new->key_count && !equal(old->columns[i].expr, new->columns[i].expr))
            refuse_change(old, "keys");
        if (from == EXS_NO_COLUMN || old->columns[from].lacks != EXS_NO_COLUMN)
            exs_add_flag(new, i);
        if (from != EXS_NO_COLUMN) {
            change.stays[from] = true;
            kept += old->columns[from].position == new->columns[i].position;
        }
    }
    change.only_adds = kept == old->query_count;
    return change;
}

static void check_unread(const ExsRollup *old, const ExsColumn *column)
{
    List *readers =
        exs_dependent_views((ObjectAddress){RelationRelationId, old->of.view, column->position});

    if (readers)
        ereport(ERROR, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                errmsg("cannot drop column \"%s\" of rollup \"%s\", because view %s reads it",
                       column->label, old->name, exs_relation_sql(linitial_oid(readers))),
                errhint("Change that view, or the rollup that it belongs to, first."));
    ereport(NOTICE, errmsg("rollup \"%s\" drops its column \"%s\", with the history in it",
                           old->name, column->label));
}

static void rename_column(Oid relation, const char *from, const char *to)
{
    exs_run("ALTER TABLE %s RENAME %s TO %s", exs_relation_sql(relation), quote_identifier(from),
            quote_identifier(to));
}

static char *aside(const char *name)
{
    return psprintf("exsketch_old_%s", name);
}

/* Views on the rollup follow a renamed column by themselves. */
static void rename_in_view(const Change *change)
{
    const ExsRollup *old = change->old;

    for (int i = 0; i < old->query_count; i++)
        rename_column(old->of.view, get_attname(old->of.view, old->columns[i].position, false),
                      aside(old->columns[i].name));
    for (int i = 0; i < change->new->query_count; i++)
        if (change->from[i] != EXS_NO_COLUMN)
            rename_column(old->of.view, aside(old->columns[change->from[i]].name),
                          change->new->columns[i].label);
}

/* Each row that is there lacks a new column. A default says so without rewriting the table. */
static void change_table(const Change *change, Oid table)
{
    const ExsColumn *olds = change->old->columns;
    const ExsColumn *news = change->new->columns;
    const char *name = exs_relation_sql(table);

    for (int i = 0; i < change->old->count; i++)
        if (olds[i].position)
            rename_column(table, olds[i].name, aside(olds[i].name));
    for (int i = 0; i < change->new->query_count; i++) {
        const char *flag = news[i].lacks == EXS_NO_COLUMN ? NULL : news[news[i].lacks].name;

        if (change->from[i] == EXS_NO_COLUMN) {
            exs_run("ALTER TABLE %s ADD %s, ADD %s boolean DEFAULT true", name,
                    exs_column_sql(&news[i]), flag);
            exs_run("ALTER TABLE %s ALTER %s DROP DEFAULT", name, flag);
            continue;
        }
        rename_column(table, aside(olds[change->from[i]].name), news[i].name);
        if (flag)
            rename_column(table, aside(olds[olds[change->from[i]].lacks].name), flag);
    }
}

static void drop_leftovers(const ExsRollup *old, Oid table)
{
    for (int i = 0; i < old->count; i++)
        if (get_attnum(table, aside(old->columns[i].name)))
            exs_run("ALTER TABLE %s DROP %s", exs_relation_sql(table), aside(old->columns[i].name));
}

static void replace_definition(Oid old, Oid new)
{
    const char *name = quote_identifier(get_rel_name(old));

    exs_run("DROP VIEW %s", exs_relation_sql(old));
    exs_run("ALTER VIEW %s RENAME TO %s", exs_relation_sql(new), name);
}

static void apply(const Change *change)
{
    const ExsLayout *of = &change->old->of;
    ExsRollup *new = change->new;
    Oid schema = get_rel_namespace(of->view);
    const char *options = exs_view_options_sql(of->view);

    exs_unseal(of);
    exs_drop_triggers(of);
    rename_in_view(change);
    change_table(change, of->parts);
    change_table(change, of->pending);
    if (!change->only_adds)
        exs_step_aside(of->view);
    exs_create_view(new, schema, options, change->only_adds);
    exs_change_owner(&new->of, of->owner);
    if (!change->only_adds)
        exs_succeed(of->view, new->of.view);
    replace_definition(of->definition, new->of.definition);
    drop_leftovers(change->old, of->parts);
    drop_leftovers(change->old, of->pending);
    exs_create_triggers(new);
    exs_seal(&new->of);
}

static List *views_above(ExsRollup *rollup)
{
    List *views = NIL;
    ListCell *cell;

    for_each_from (cell, exs_rollups_from(rollup), 1)
        views = lappend_oid(views, ((ExsRollup *)lfirst(cell))->of.view);
    return views;
}

EXS_SQL_FUNCTION(exsketch_alter_rollup)
{
    exs_start_rollup_call(fcinfo, "name", "query", NULL);
    exs_check_owner(PG_GETARG_OID(0));
    exs_need_read_committed("exsketch_alter_rollup");

    const char *sql = text_to_cstring(PG_GETARG_TEXT_PP(1));
    ExsRollup *old = exs_lock_rollup(PG_GETARG_OID(0));
    const Query *query = exs_parse_query(sql);

    exs_check_no_batch(old);
    exs_check_clauses(query);
    if (exs_source_of(query) != old->of.source)
        refuse_change(old, "source");

    ExsRollup *new = exs_read_query(query, old->name, old->below);
    Change change = compare(old, new);

    new->of = old->of;
    exs_admit_expressions(new);
    exs_lock_out(old->of.view, views_above(old));
    for (int i = 0; i < old->query_count; i++)
        if (!change.stays[i])
            check_unread(old, &old->columns[i]);
    new->of.definition =
        exs_create_definition(old->name, get_rel_namespace(old->of.definition), sql);

    ExsCaller caller = exs_write_sql_as(GetUserId());

    apply(&change);
    exs_resume(caller);
    PG_RETURN_OID(new->of.view);
}
