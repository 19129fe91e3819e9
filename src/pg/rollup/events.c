/*
 * The extension's two event triggers. They keep a rollup's objects together under DDL that names
 * only one of them, and do nothing in a database without rollups.
 */
#include "pg/compat.h"

#include "access/relation.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/namespace.h"
#include "catalog/pg_trigger.h"
#include "commands/event_trigger.h"
#include "commands/tablecmds.h"
#include "commands/trigger.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "pg/call.h"
#include "pg/rollup/catalog.h"
#include "pg/rollup/layout.h"
#include "pg/rollup/locks.h"
#include "pg/rollup/objects.h"
#include "pg/rollup/owner.h"
#include "pg/rollup/restore.h"

/* InvalidOid unless the caller owns it. The command itself then says what is wrong. */
static Oid own_relation(const RangeVar *name)
{
    Oid relation = RangeVarGetRelid(name, NoLock, true);

    return relation && EXS_OWNS_RELATION(relation) ? relation : InvalidOid;
}

/*
 * The rollup that the relation belongs to, or NULL. A restore makes every object as a superuser,
 * and triggers only once the owners are right. Until then a view could name anyone's tables.
 */
static const ExsLayout *rollup_of(const RangeVar *name)
{
    Oid relation = own_relation(name);
    ListCell *cell;

    foreach (cell, relation ? exs_layouts_around(relation) : NIL) {
        const ExsLayout *of = lfirst(cell);

        if (relation != of->source && exs_triggers_on(of, of->view))
            return of;
    }
    return NULL;
}

/* The rollups above and below that can be reached from this one, and itself. */
static List *stack_of(const ExsLayout *start)
{
    List *stack = list_make1((ExsLayout *)start);
    List *views = list_make1_oid(start->view);
    ListCell *cell;

    for (int i = 0; i < list_length(stack); i++) {
        const ExsLayout *at = list_nth(stack, i);

        foreach (cell, list_concat(exs_layouts_around(at->view), exs_layouts_around(at->source))) {
            ExsLayout *near = lfirst(cell);

            if ((near->source == at->view || near->view == at->source) &&
                near->owner == at->owner && !list_member_oid(views, near->view)) {
                stack = lappend(stack, near);
                views = lappend_oid(views, near->view);
            }
        }
    }
    return stack;
}

static const AlterTableCmd *command_in(const AlterTableStmt *statement, AlterTableType type)
{
    const AlterTableCmd *last = NULL;
    ListCell *cell;

    foreach (cell, statement->cmds)
        if (lfirst_node(AlterTableCmd, cell)->subtype == type)
            last = lfirst(cell);
    return last;
}

/* A view reads its tables with its own owner's rights, so a stack changes hands as a whole. */
static void follow_owner(const AlterTableStmt *statement)
{
    const AlterTableCmd *command = command_in(statement, AT_ChangeOwner);
    const ExsLayout *of = command ? rollup_of(statement->relation) : NULL;
    ListCell *cell;

    foreach (cell, of ? stack_of(of) : NIL)
        exs_change_owner(lfirst(cell), get_rolespec_oid(command->newowner, false));
}

/* The statement then moves its own relation, and checks the right to do so. */
static void follow_schema(const AlterObjectSchemaStmt *statement)
{
    const ExsLayout *of = statement->relation ? rollup_of(statement->relation) : NULL;
    ListCell *cell;

    foreach (cell, of ? list_make4_oid(of->view, of->definition, of->parts, of->pending) : NIL) {
        if (lfirst_oid(cell) == own_relation(statement->relation))
            continue;

        Oid schema = LookupCreationNamespace(statement->newschema);
        Relation relation = relation_open(lfirst_oid(cell), AccessExclusiveLock);

        AlterTableNamespaceInternal(relation, RelationGetNamespace(relation), schema,
                                    new_object_addresses());
        relation_close(relation, NoLock);
        CommandCounterIncrement();
    }
}

/* DROP VIEW takes the rest along. */
static void follow_drop(const DropStmt *statement)
{
    ListCell *cell;

    foreach (cell, statement->objects) {
        const RangeVar *name = makeRangeVarFromNameList(lfirst(cell));
        const ExsLayout *of = rollup_of(name);

        if (of && of->view == own_relation(name)) {
            exs_lock_out(of->view, NIL);
            exs_seal_to_view(of);
        }
    }
}

/*
 * pg_restore --clean drops each object by itself, triggers first. Anyone else meets a rollup that
 * is sealed, also right after pg_upgrade.
 */
static void guard_trigger(const DropStmt *statement)
{
    ListCell *cell;
    List *table = list_copy(linitial(statement->objects));
    const char *trigger = strVal(llast(table));
    Oid relation = own_relation(makeRangeVarFromNameList(list_delete_last(table)));

    foreach (cell,
             relation && strncmp(trigger, "exsketch_", 9) == 0 ? exs_layouts_around(relation) : NIL)
        (exs_is_restoring() ? exs_unseal : exs_seal)(lfirst(cell));
}

static void complete_restored(const CreateTrigStmt *statement)
{
    Oid relation = own_relation(statement->relation);
    ListCell *cell;

    if (!relation || strncmp(strVal(llast(statement->funcname)), "exsketch_rollup_", 16) != 0)
        return;
    foreach (cell, exs_layouts_around(relation)) {
        const ExsLayout *of = lfirst(cell);

        exs_seal(of);
        if (exs_is_restoring() && get_rel_relkind(relation) == RELKIND_PARTITIONED_TABLE &&
            relation == of->source)
            exs_mark_as_restored(of->view);
    }
}

/* After ENABLE TRIGGER, as pg_restore --disable-triggers ends, they would miss replicated rows. */
static void enable_always(const AlterTableStmt *statement)
{
    if (!command_in(statement, AT_EnableTrig) && !command_in(statement, AT_EnableTrigAll) &&
        !command_in(statement, AT_EnableTrigUser))
        return;

    Oid table = own_relation(statement->relation);

    if (!table)
        return;

    Relation opened = relation_open(table, AccessShareLock);
    const TriggerDesc *triggers = CopyTriggerDesc(opened->trigdesc);

    relation_close(opened, NoLock);
    for (int i = 0; triggers && i < triggers->numtriggers; i++) {
        const Trigger *trigger = &triggers->triggers[i];

        if (exs_is_rollup_trigger(trigger) && trigger->tgenabled == TRIGGER_FIRES_ON_ORIGIN &&
            !TRIGGER_FOR_UPDATE(trigger->tgtype))
            exs_run("ALTER TABLE %s%s ENABLE ALWAYS TRIGGER %s",
                    statement->relation->inh ? "" : "ONLY ", exs_relation_sql(table),
                    quote_identifier(trigger->tgname));
    }
}

EXS_SQL_FUNCTION(exsketch_rollup_ddl)
{
    if (!CALLED_AS_EVENT_TRIGGER(fcinfo))
        ereport(ERROR, errcode(ERRCODE_E_R_I_E_EVENT_TRIGGER_PROTOCOL_VIOLATED),
                errmsg("this function is only for the extension's event triggers"));

    const EventTriggerData *event = (EventTriggerData *)fcinfo->context;
    bool is_before = strcmp(event->event, "ddl_command_start") == 0;
    const Node *statement = event->parsetree;

    if (!exs_rollup_views())
        PG_RETURN_VOID();
    if (IsA(statement, AlterTableStmt))
        (is_before ? follow_owner : enable_always)((AlterTableStmt *)statement);
    else if (is_before && IsA(statement, AlterObjectSchemaStmt))
        follow_schema((AlterObjectSchemaStmt *)statement);
    else if (is_before && IsA(statement, DropStmt))
        (event->tag == CMDTAG_DROP_VIEW ? follow_drop : guard_trigger)((DropStmt *)statement);
    else if (!is_before && IsA(statement, CreateTrigStmt))
        complete_restored((CreateTrigStmt *)statement);
    PG_RETURN_VOID();
}
