/* exsketch_fold_rollup(), exsketch_rebuild_rollup() and exsketch_rollups(). */
#include "pg/compat.h"

#include "access/genam.h"
#include "access/relation.h"
#include "access/xact.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_trigger.h"
#include "commands/trigger.h"
#include "nodes/makefuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "storage/lmgr.h"
#include "utils/builtins.h"
#include "utils/snapmgr.h"

#include "pg/rollup/admit.h"
#include "pg/rollup/batch.h"
#include "pg/rollup/call.h"
#include "pg/rollup/fold.h"
#include "pg/rollup/layout.h"
#include "pg/rollup/objects.h"
#include "pg/rollup/rebuild.h"
#include "pg/rollup/stack.h"
#include "pg/rollup/worker.h"

EXS_SQL_FUNCTION(exsketch_fold_rollup)
{
    exs_start_rollup_call(fcinfo, "name", NULL, NULL);
    exs_check_owner(PG_GETARG_OID(0));

    /* From here it would meet other folds, and could make a serializable writer fail. */
    if (IsolationUsesXactSnapshot()) {
        exs_fold_in_worker(exs_bottom_of(exs_load_rollup(PG_GETARG_OID(0)))->of.view);
        PG_RETURN_VOID();
    }

    ExsRollup *rollup = exs_lock_rollup(PG_GETARG_OID(0));
    ExsCaller caller = exs_begin_upkeep(rollup);

    exs_fold(rollup, &(ExsFold){.quiet_since = DT_NOEND, .budget = EXS_NO_BUDGET});
    exs_seal(&rollup->of);
    exs_end_upkeep(caller);
    PG_RETURN_VOID();
}

/* In the caller's time zone. The cast may be the owner's own code. */
static NullableDatum bound_argument(FunctionCallInfo fcinfo, int argument, const ExsRollup *rollup)
{
    if (PG_ARGISNULL(argument))
        return (NullableDatum){0, true};
    if (rollup->key_count == 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("rollup \"%s\" has no key to take a range of", rollup->name),
                errhint("Leave out low and high."));

    const ExsColumn *key = &rollup->columns[0];
    Oid given = get_fn_expr_argtype(fcinfo->flinfo, argument);
    Oid wanted = getBaseType(key->type);
    Const *value = makeConst(given, -1, get_typcollation(given), get_typlen(given),
                             PG_GETARG_DATUM(argument), false, get_typbyval(given));
    Node *cast = coerce_to_target_type(NULL, (Node *)value, given, wanted, -1, COERCION_EXPLICIT,
                                       COERCE_EXPLICIT_CAST, -1);

    if (!cast)
        ereport(ERROR, errcode(ERRCODE_CANNOT_COERCE),
                errmsg("cannot cast type %s to %s, the type of \"%s\"", format_type_be(given),
                       format_type_be(wanted), key->label));

    ExsCaller caller = exs_act_as(rollup->of.owner, true);

    value = (Const *)evaluate_expr((Expr *)cast, wanted, -1, key->collation);
    exs_resume(caller);
    return (NullableDatum){value->constvalue, value->constisnull};
}

EXS_SQL_FUNCTION(exsketch_rebuild_rollup)
{
    exs_start_rollup_call(fcinfo, "name", NULL, NULL);
    exs_check_owner(PG_GETARG_OID(0));
    exs_need_read_committed("exsketch_rebuild_rollup");

    bool force = DatumGetBool(exs_parameter(fcinfo, 3, "force", "true or false", 0));
    ExsRollup *rollup = exs_lock_rollup(PG_GETARG_OID(0));
    ExsRange range = {bound_argument(fcinfo, 1, rollup), bound_argument(fcinfo, 2, rollup), false};

    exs_check_no_batch(rollup);

    /* The snapshot would not hold for a table or a partition that is rewritten after it. */
    LockRelationOid(rollup->of.source, AccessShareLock);
    find_all_inheritors(rollup->of.source, AccessShareLock, NULL);

    ExsCaller caller = exs_begin_upkeep(rollup);
    int64 keys = exs_rebuild(rollup, range, force);

    exs_end_upkeep(caller);
    PG_RETURN_INT64(keys);
}

static int64 rows_in(Relation table)
{
    SysScanDesc scan = systable_beginscan(table, InvalidOid, false, GetActiveSnapshot(), 0, NULL);
    int64 rows = 0;

    while (systable_getnext(scan))
        rows++;
    systable_endscan(scan);
    return rows;
}

static int64 bytes_of(Oid table)
{
    return DatumGetInt64(DirectFunctionCall1(pg_total_relation_size, ObjectIdGetDatum(table)));
}

static void warn_unless_counting(const ExsLayout *of)
{
    ListCell *cell;

    if (get_rel_relkind(of->source) == RELKIND_VIEW)
        return;
    foreach (cell, exs_triggers_on(of, of->source)) {
        const Trigger *trigger = lfirst(cell);

        if (TRIGGER_FOR_INSERT(trigger->tgtype) && trigger->tgenabled != TRIGGER_DISABLED)
            return;
    }
    ereport(WARNING,
            errmsg("rollup \"%s\" is not counting, since its trigger on \"%s\" is disabled or gone",
                   get_rel_name(of->view), get_rel_name(of->source)),
            errhint("Enable the trigger, and rebuild what was missed."));
}

EXS_SQL_FUNCTION(exsketch_rollups)
{
    List *views = exs_rollup_views();
    ListCell *cell;

    exs_start_rows(fcinfo);
    foreach (cell, views) {
        ExsLayout of;

        /* The lock keeps all of it from being dropped. */
        LockRelationOid(lfirst_oid(cell), AccessShareLock);
        if (!exs_read_layout(lfirst_oid(cell), &of))
            continue;

        Relation pending = relation_open(of.pending, AccessShareLock);
        LOCAL_FCINFO(call, 1);

        /* A rollup that is newer than the snapshot has no query there. */
        InitFunctionCallInfoData(*call, NULL, 1, InvalidOid, NULL, NULL);
        call->args[0] = (NullableDatum){ObjectIdGetDatum(of.definition), false};

        Datum query = pg_get_viewdef(call);

        warn_unless_counting(&of);
        exs_add_row(fcinfo,
                    (Datum[]){ObjectIdGetDatum(of.view), ObjectIdGetDatum(of.source), query,
                              Int64GetDatum(rows_in(pending)),
                              Int64GetDatum(bytes_of(of.parts) + bytes_of(of.pending))},
                    (bool[]){false, false, call->isnull, false, false});
        relation_close(pending, AccessShareLock);
    }
    return 0;
}
