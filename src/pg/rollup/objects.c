#include "pg/rollup/objects.h"

#include "access/table.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/pg_class.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_trigger.h"
#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "commands/tablecmds.h"
#include "commands/trigger.h"
#include "common/string.h"
#include "storage/lmgr.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "pg/rollup/catalog.h"
#include "pg/rollup/layout.h"
#include "pg/rollup/owner.h"
#include "pg/rollup/query.h"
#include "pg/rollup/text.h"

/* A sketch stays in its row, where it is quickest to read, for as long as the row fits a page. */
#define IN_ROW "toast_tuple_target = 8160"

static char *in_schema(Oid schema, const char *name)
{
    return quote_qualified_identifier(get_namespace_name(schema), name);
}

Oid exs_create_definition(const char *name, Oid schema, const char *query)
{
    name = ChooseRelationName(name, NULL, "query", schema, false);
    exs_run("CREATE VIEW %s AS %s", in_schema(schema, name), query);
    return get_relname_relid(name, schema);
}

static Oid create_table(const ExsRollup *rollup, Oid schema, const char *label, const char *first,
                        const char *options)
{
    char *name = ChooseRelationName(rollup->name, NULL, label, schema, false);
    StringInfo columns = makeStringInfo();

    for (int i = 0; i < rollup->count; i++)
        appendStringInfo(columns, "%s%s", i > 0 ? ", " : first,
                         exs_column_sql(&rollup->columns[i]));
    exs_run("CREATE TABLE %s (%s) USING heap WITH (%s)", in_schema(schema, name), columns->data,
            options);
    return get_relname_relid(name, schema);
}

void exs_create_tables(ExsRollup *rollup, Oid schema)
{
    rollup->of.parts =
        create_table(rollup, schema, "parts",
                     "written_at timestamptz NOT NULL, stage smallint NOT NULL, ", IN_ROW);

    /* Cutting the table short takes a lock that writers would wait for. */
    rollup->of.pending =
        create_table(rollup, schema, "pending", "", IN_ROW ", vacuum_truncate = false");
    exs_run("ALTER TABLE %s REPLICA IDENTITY FULL", exs_relation_sql(rollup->of.pending));
}

void exs_create_indexes(const ExsRollup *rollup)
{
    const char *parts = exs_relation_sql(rollup->of.parts);
    const char *name = get_rel_name(rollup->of.parts);
    Oid schema = get_rel_namespace(rollup->of.parts);
    const char *by_stage =
        quote_identifier(ChooseRelationName(name, NULL, "by_stage", schema, false));

    exs_run("CREATE UNIQUE INDEX %s ON %s (stage, written_at)", by_stage, parts);
    exs_run("ALTER TABLE %s REPLICA IDENTITY USING INDEX %s", parts, by_stage);
    if (rollup->key_count > 0)
        exs_run("CREATE INDEX %s ON %s (%s)",
                quote_identifier(ChooseRelationName(name, NULL, "by_key", schema, false)), parts,
                exs_names_sql(rollup, rollup->key_count));
}

void exs_create_view(ExsRollup *rollup, Oid schema, const char *options, bool replaces)
{
    exs_run("CREATE %sVIEW %s %s AS %s", replaces ? "OR REPLACE " : "",
            in_schema(schema, rollup->name), options, exs_view_sql(rollup));
    rollup->of.view = get_relname_relid(rollup->name, schema);
}

static const char *trigger_name(const ExsRollup *rollup, Oid relation, const char *label)
{
    char *name = makeObjectName("exsketch", rollup->name, label);

    for (int pass = 1; OidIsValid(get_trigger_oid(relation, name, true)); pass++)
        name = makeObjectName("exsketch", rollup->name, psprintf("%s%d", label, pass));
    return quote_identifier(name);
}

/* With `always`, it also fires for logical replication and session_replication_role = replica. */
static void create_trigger(const ExsRollup *rollup, Oid relation, const char *label,
                           const char *event, const char *each, const char *function, bool always)
{
    const char *name = trigger_name(rollup, relation, label);

    exs_run("CREATE TRIGGER %s %s ON %s FOR EACH %s EXECUTE FUNCTION %s()", name, event,
            exs_relation_sql(relation), each, exs_own_function_sql(function));
    if (always)
        exs_run("ALTER TABLE %s ENABLE ALWAYS TRIGGER %s", exs_relation_sql(relation), name);
}

static char *row_condition(const ExsRollup *rollup, const char *function, const char *first,
                           bool old, bool new)
{
    StringInfo arguments = makeStringInfo();
    ListCell *cell;

    foreach (cell, exs_columns_read(rollup)) {
        const char *name =
            quote_identifier(get_attname(rollup->of.source, lfirst_int(cell), false));

        if (old)
            appendStringInfo(arguments, ", OLD.%s", name);
        if (new)
            appendStringInfo(arguments, ", NEW.%s", name);
    }
    return psprintf("ROW WHEN (%s(%s, %s%s))", exs_own_function_sql(function),
                    exs_regclass_sql(rollup->of.view), first, arguments->data);
}

static void create_source_triggers(const ExsRollup *rollup)
{
    const char *append = "exsketch_rollup_append";
    Oid source = rollup->of.source;

    create_trigger(rollup, source, "insert", "AFTER INSERT",
                   row_condition(rollup, "exsketch_rollup_inserted", "NEW.tableoid", false, true),
                   append, true);
    if (exs_columns_read(rollup))
        create_trigger(rollup, source, "update", "AFTER UPDATE",
                       row_condition(rollup, "exsketch_rollup_updated", "OLD.tableoid", true, true),
                       append, false);
    if (get_rel_relkind(source) == RELKIND_PARTITIONED_TABLE)
        create_trigger(
            rollup, source, "move", "AFTER DELETE",
            row_condition(rollup, "exsketch_rollup_deleted", "OLD.tableoid, OLD.ctid", true, false),
            append, true);
}

void exs_create_triggers(const ExsRollup *rollup)
{
    const ExsLayout *of = &rollup->of;
    const char *guard = "exsketch_rollup_guard";

    create_trigger(rollup, of->parts, "guard", "BEFORE INSERT", "STATEMENT", guard, true);
    create_trigger(rollup, of->pending, "guard", "BEFORE INSERT", "STATEMENT", guard, true);
    create_trigger(rollup, of->view, "change", "INSTEAD OF INSERT OR DELETE", "ROW",
                   "exsketch_rollup_change", false);
    create_trigger(rollup, of->view, "append", "AFTER INSERT", "STATEMENT",
                   "exsketch_rollup_append", false);
    if (!rollup->below)
        create_source_triggers(rollup);
}

void exs_change_owner(const ExsLayout *of, Oid owner)
{
    const Oid relations[] = {of->view, of->definition, of->parts, of->pending};

    for (size_t i = 0; i < lengthof(relations); i++)
        ATExecChangeOwner(relations[i], owner, false, AccessExclusiveLock);
    CommandCounterIncrement();
}

static List *with_object(List *objects, Oid catalog, Oid object)
{
    ObjectAddress *address = palloc(sizeof *address);

    *address = exs_address(catalog, object);
    return lappend(objects, address);
}

static List *triggers_of(const ExsLayout *of)
{
    const Oid relations[] = {of->source, of->view, of->parts, of->pending};
    List *objects = NIL;
    ListCell *cell;

    for (size_t i = 0; i < lengthof(relations); i++)
        foreach (cell, exs_triggers_on(of, relations[i]))
            objects = with_object(objects, TriggerRelationId, ((Trigger *)lfirst(cell))->tgoid);
    return objects;
}

/* A user's own index on the parts has another name. */
static List *with_indexes(List *objects, Oid table)
{
    Relation parts = table_open(table, AccessShareLock);
    ListCell *cell;

    foreach (cell, RelationGetIndexList(parts))
        if (pg_str_endswith(get_rel_name(lfirst_oid(cell)), "_by_key") ||
            pg_str_endswith(get_rel_name(lfirst_oid(cell)), "_by_stage"))
            objects = with_object(objects, RelationRelationId, lfirst_oid(cell));
    table_close(parts, NoLock);
    return objects;
}

/* All but the table of parts. */
static List *members_of(const ExsLayout *of)
{
    List *objects = with_indexes(triggers_of(of), of->parts);

    LockRelationOid(of->definition, AccessShareLock);
    objects = with_object(objects, RelationRelationId, of->view);
    objects = with_object(objects, RelationRelationId, of->definition);
    return with_object(objects, RelationRelationId, of->pending);
}

static void drop_all(List *objects)
{
    ObjectAddresses *addresses = new_object_addresses();
    ListCell *cell;

    foreach (cell, objects)
        add_exact_object_address(lfirst(cell), addresses);
    performMultipleDeletions(addresses, DROP_RESTRICT, 0);
    CommandCounterIncrement();
}

void exs_drop_triggers(const ExsLayout *of)
{
    drop_all(triggers_of(of));
}

void exs_drop_objects(const ExsLayout *of)
{
    drop_all(with_object(members_of(of), RelationRelationId, of->parts));
}

/*
 * A DROP TYPE ... CASCADE that comes to a column first, and through it to the whole table, fails.
 * It comes to the newest object first, which is a trigger, and an alter makes those anew.
 */
static void depend_on_columns_types(const ObjectAddress *trigger, Oid table)
{
    Relation parts = table_open(table, AccessShareLock);
    ObjectAddresses *used = new_object_addresses();

    for (int i = 0; i < RelationGetNumberOfAttributes(parts); i++) {
        const FormData_pg_attribute *column = TupleDescAttr(RelationGetDescr(parts), i);
        ObjectAddress type = exs_address(TypeRelationId, column->atttypid);
        ObjectAddress collation = exs_address(CollationRelationId, column->attcollation);

        if (!column->attisdropped)
            add_exact_object_address(&type, used);
        if (!column->attisdropped && OidIsValid(column->attcollation))
            add_exact_object_address(&collation, used);
    }
    record_object_address_dependencies(trigger, used, DEPENDENCY_NORMAL);
    table_close(parts, NoLock);
}

void exs_seal(const ExsLayout *of)
{
    ObjectAddress parts = exs_address(RelationRelationId, of->parts);
    ListCell *cell;

    foreach (cell, members_of(of)) {
        const ObjectAddress *member = lfirst(cell);

        if (exs_is_internal(*member))
            continue;
        recordDependencyOn(member, &parts, DEPENDENCY_INTERNAL);
        if (member->classId == TriggerRelationId)
            depend_on_columns_types(member, of->parts);
    }
    CommandCounterIncrement();
}

void exs_unseal(const ExsLayout *of)
{
    ListCell *cell;

    foreach (cell, members_of(of)) {
        const ObjectAddress *member = lfirst(cell);

        deleteDependencyRecordsForSpecific(member->classId, member->objectId, DEPENDENCY_INTERNAL,
                                           RelationRelationId, of->parts);
    }
    CommandCounterIncrement();
}

void exs_seal_to_view(const ExsLayout *of)
{
    ObjectAddress view = exs_address(RelationRelationId, of->view);
    ListCell *cell;

    exs_unseal(of);
    foreach (cell, with_object(members_of(of), RelationRelationId, of->parts))
        if (memcmp(lfirst(cell), &view, sizeof view) != 0)
            recordDependencyOn(lfirst(cell), &view, DEPENDENCY_INTERNAL);
    CommandCounterIncrement();
}
