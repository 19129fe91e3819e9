/* Look-ups in the server's catalogs, none of which needs a right or takes a lock. */
#ifndef EXS_PG_ROLLUP_CATALOG_H
#define EXS_PG_ROLLUP_CATALOG_H

#include "pg/compat.h"

#include "catalog/objectaddress.h"

Oid exs_extension(void);
Oid exs_extension_schema(void);

/* The function with exactly these arguments, or InvalidOid. */
Oid exs_exact_function(Oid schema, const char *name, int count, const Oid *types);

/* The same, if it belongs to the extension. */
Oid exs_own_function(const char *name, int count, const Oid *types);

/* The OIDs of the objects in one catalog that depend on an object, or on one column if it says. */
List *exs_dependents(ObjectAddress object, Oid catalog);

/* Whether the object is an internal part of another. */
bool exs_is_internal(ObjectAddress object);

/* The views whose queries name it, oldest first. */
List *exs_dependent_views(ObjectAddress object);

/* InvalidOid if the relation is gone. */
Oid exs_owner_of(Oid relation);

/* With the schema, and quoted. */
char *exs_relation_sql(Oid relation);
char *exs_function_sql(Oid function);

static inline ObjectAddress exs_address(Oid catalog, Oid object)
{
    return (ObjectAddress){catalog, object, 0};
}

#endif
