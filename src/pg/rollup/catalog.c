#include "pg/rollup/catalog.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/dependency.h"
#include "catalog/pg_class.h"
#include "catalog/pg_depend.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_rewrite.h"
#include "commands/extension.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

/* A copy of the row, or NULL. Each of these catalogs has its OID first. */
static HeapTuple row_of(Oid catalog, Oid index, Oid object)
{
    Relation table = table_open(catalog, AccessShareLock);
    ScanKeyData key;

    ScanKeyInit(&key, 1, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(object));

    SysScanDesc scan = systable_beginscan(table, index, true, NULL, 1, &key);
    HeapTuple row = heap_copytuple(systable_getnext(scan));

    systable_endscan(scan);
    table_close(table, AccessShareLock);
    return row;
}

Oid exs_extension(void)
{
    return get_extension_oid("exsketch", true);
}

Oid exs_extension_schema(void)
{
    HeapTuple row = row_of(ExtensionRelationId, ExtensionOidIndexId, exs_extension());

    return row ? ((Form_pg_extension)GETSTRUCT(row))->extnamespace : InvalidOid;
}

Oid exs_exact_function(Oid schema, const char *name, int count, const Oid *types)
{
    return GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                           PointerGetDatum(buildoidvector(types, count)), ObjectIdGetDatum(schema));
}

Oid exs_own_function(const char *name, int count, const Oid *types)
{
    Oid function = exs_exact_function(exs_extension_schema(), name, count, types);

    return function && getExtensionOfObject(ProcedureRelationId, function) == exs_extension()
               ? function
               : InvalidOid;
}

List *exs_dependents(ObjectAddress object, Oid catalog)
{
    Relation table = table_open(DependRelationId, AccessShareLock);
    ScanKeyData keys[3];
    List *found = NIL;

    ScanKeyInit(&keys[0], Anum_pg_depend_refclassid, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(object.classId));
    ScanKeyInit(&keys[1], Anum_pg_depend_refobjid, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(object.objectId));
    ScanKeyInit(&keys[2], Anum_pg_depend_refobjsubid, BTEqualStrategyNumber, F_INT4EQ,
                Int32GetDatum(object.objectSubId));

    SysScanDesc scan = systable_beginscan(table, DependReferenceIndexId, true, NULL,
                                          object.objectSubId ? 3 : 2, keys);

    for (HeapTuple row; (row = systable_getnext(scan));) {
        Form_pg_depend link = (Form_pg_depend)GETSTRUCT(row);

        if (link->classid == catalog)
            found = list_append_unique_oid(found, link->objid);
    }
    systable_endscan(scan);
    table_close(table, AccessShareLock);
    return found;
}

bool exs_is_internal(ObjectAddress object)
{
    Relation table = table_open(DependRelationId, AccessShareLock);
    ScanKeyData keys[2];
    bool found = false;

    ScanKeyInit(&keys[0], Anum_pg_depend_classid, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(object.classId));
    ScanKeyInit(&keys[1], Anum_pg_depend_objid, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(object.objectId));

    SysScanDesc scan = systable_beginscan(table, DependDependerIndexId, true, NULL, 2, keys);

    for (HeapTuple row; (row = systable_getnext(scan));)
        found |= ((Form_pg_depend)GETSTRUCT(row))->deptype == DEPENDENCY_INTERNAL;
    systable_endscan(scan);
    table_close(table, AccessShareLock);
    return found;
}

List *exs_dependent_views(ObjectAddress object)
{
    List *views = NIL;
    ListCell *cell;

    foreach (cell, exs_dependents(object, RewriteRelationId)) {
        HeapTuple row = row_of(RewriteRelationId, RewriteOidIndexId, lfirst_oid(cell));
        Oid view = row ? ((Form_pg_rewrite)GETSTRUCT(row))->ev_class : InvalidOid;

        if (view != object.objectId && get_rel_relkind(view) == RELKIND_VIEW)
            views = list_append_unique_oid(views, view);
    }
    list_sort(views, list_oid_cmp);
    return views;
}

Oid exs_owner_of(Oid relation)
{
    HeapTuple row = SearchSysCacheCopy1(RELOID, ObjectIdGetDatum(relation));

    return row ? ((Form_pg_class)GETSTRUCT(row))->relowner : InvalidOid;
}

char *exs_relation_sql(Oid relation)
{
    char *name = get_rel_name(relation);

    if (!name)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
                errmsg("relation with OID %u does not exist", relation));
    return quote_qualified_identifier(get_namespace_name(get_rel_namespace(relation)), name);
}

char *exs_function_sql(Oid function)
{
    return quote_qualified_identifier(get_namespace_name(get_func_namespace(function)),
                                      get_func_name(function));
}
