#include "pg/rollup/owner.h"

#include "catalog/objectaddress.h"
#include "catalog/pg_class.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"

void exs_set(const char *name, const char *value)
{
    set_config_option(name, value, PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);
}

ExsCaller exs_act_as(Oid owner, bool fix_settings)
{
    ExsCaller caller = {0};

    GetUserIdAndSecContext(&caller.user, &caller.security);
    SetUserIdAndSecContext(owner, caller.security | SECURITY_LOCAL_USERID_CHANGE |
                                      SECURITY_RESTRICTED_OPERATION);
    if (fix_settings) {
        caller.settings = NewGUCNestLevel();
        exs_set("search_path", "pg_catalog, pg_temp");
    }
    return caller;
}

ExsCaller exs_write_sql_as(Oid owner)
{
    ExsCaller caller = exs_act_as(owner, true);

    exs_set("datestyle", "ISO");
    exs_set("intervalstyle", "postgres");
    exs_set("extra_float_digits", "3");
    exs_set("array_nulls", "on");
    exs_set("transform_null_equals", "off");
    return caller;
}

void exs_resume(ExsCaller caller)
{
    if (caller.settings)
        AtEOXact_GUC(false, caller.settings);
    SetUserIdAndSecContext(caller.user, caller.security);
}

void exs_check_owner(Oid relation)
{
    if (!EXS_OWNS_RELATION(relation))
        aclcheck_error(ACLCHECK_NOT_OWNER, get_relkind_objtype(get_rel_relkind(relation)),
                       get_rel_name(relation));
}

void exs_run(const char *format, ...)
{
    StringInfoData sql;

    initStringInfo(&sql);
    for (int needed = 1; needed > 0; enlargeStringInfo(&sql, needed)) {
        va_list arguments;

        va_start(arguments, format);
        needed = appendStringInfoVA(&sql, format, arguments);
        va_end(arguments);
    }
    SPI_connect();
    if (SPI_execute(sql.data, false, 0) < 0)
        elog(ERROR, "could not run: %s", sql.data);
    SPI_finish();
}
