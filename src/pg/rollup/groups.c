#include "pg/rollup/groups.h"

#include "access/htup_details.h"
#include "catalog/pg_aggregate.h"
#include "common/hashfn.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "parser/parse_agg.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/sortsupport.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

/* How one column is grouped by, or aggregated. */
typedef struct Column {
    int16 length; /* of a key or a state */
    bool by_value;

    SortSupportData order;
    FmgrInfo *hash; /* NULL for a type that has none */

    FunctionCallInfo step; /* NULL for a column that stays NULL */
    FunctionCallInfo final;
    NullableDatum start;
} Column;

typedef struct Slot {
    const ExsRow *row;
    ExsGroup *group;
    uint32 hash;
    char status;
} Slot;

struct ExsGroups {
    const ExsRollup *rollup;
    Column *columns;
    AggState *node;       /* tells the functions where their states live */
    MemoryContext memory; /* of the groups, their states and the table */
    struct table_hash *table;
    ExsGroup *first;
    ExsGroup *last;
    ExsGroup *recent; /* rows often come in the order of their keys */
    unsigned checks;
};

static bool same_keys(ExsGroups *groups, const ExsRow *a, const ExsRow *b)
{
    for (int i = 0; i < groups->rollup->key_count; i++)
        if (ApplySortComparator(a->values[i], a->nulls[i], b->values[i], b->nulls[i],
                                &groups->columns[i].order) != 0)
            return false;
    return true;
}

static uint32 hash_keys(const ExsGroups *groups, const ExsRow *row)
{
    uint32 hash = 0;

    for (int i = 0; i < groups->rollup->key_count; i++) {
        const Column *key = &groups->columns[i];

        if (key->hash && !row->nulls[i])
            hash = hash_combine(hash, DatumGetUInt32(FunctionCall1Coll(
                                          key->hash, key->order.ssup_collation, row->values[i])));
    }
    return murmurhash32(hash);
}

#define SH_PREFIX table
#define SH_ELEMENT_TYPE Slot
#define SH_KEY_TYPE const ExsRow *
#define SH_KEY row
#define SH_HASH_KEY(table, key) hash_keys((table)->private_data, key)
#define SH_EQUAL(table, a, b) same_keys((table)->private_data, a, b)
#define SH_STORE_HASH
#define SH_GET_HASH(table, slot) ((slot)->hash)
#define SH_SCOPE static inline pg_attribute_unused()
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

static void prepare_key(Column *key, const ExsColumn *column)
{
    TypeCacheEntry *type =
        lookup_type_cache(column->type, TYPECACHE_LT_OPR | TYPECACHE_HASH_PROC_FINFO);

    key->length = type->typlen;
    key->by_value = type->typbyval;
    key->hash = OidIsValid(type->hash_proc) ? &type->hash_proc_finfo : NULL;
    key->order.ssup_cxt = CurrentMemoryContext;
    key->order.ssup_collation = column->collation;
    PrepareSortSupportFromOrderingOp(type->lt_opr, &key->order);
}

static FunctionCallInfo prepare_call(ExsGroups *groups, Oid function, int count, Oid collation)
{
    FunctionCallInfo call = palloc0(SizeForFunctionCallInfo(count));
    FmgrInfo *info = palloc(sizeof *info);

    fmgr_info(function, info);
    InitFunctionCallInfoData(*call, info, count, collation, (Node *)groups->node, NULL);
    return call;
}

static void prepare_aggregate(ExsGroups *groups, Column *column, Oid aggregate, List *arguments,
                              Oid collation)
{
    HeapTuple row = SearchSysCacheCopy1(AGGFNOID, ObjectIdGetDatum(aggregate));
    Form_pg_aggregate form = (Form_pg_aggregate)GETSTRUCT(row);
    int count = list_length(arguments);
    Oid types[FUNC_MAX_ARGS];
    Expr *expr;

    for (int i = 0; i < count; i++)
        types[i] = list_nth_oid(arguments, i);

    Oid state = resolve_aggregate_transtype(aggregate, form->aggtranstype, types, count);
    Datum start =
        SysCacheGetAttr(AGGFNOID, row, Anum_pg_aggregate_agginitval, &column->start.isnull);

    get_typlenbyval(state, &column->length, &column->by_value);
    if (!column->start.isnull) {
        Oid input;
        Oid parameter;

        getTypeInputInfo(state, &input, &parameter);
        column->start.value =
            OidInputFunctionCall(input, TextDatumGetCString(start), parameter, -1);
    }
    column->step = prepare_call(groups, form->aggtransfn, count + 1, collation);
    build_aggregate_transfn_expr(types, count, 0, false, state, collation, form->aggtransfn,
                                 InvalidOid, &expr, NULL);
    fmgr_info_set_expr((Node *)expr, column->step->flinfo);
    if (OidIsValid(form->aggfinalfn))
        column->final = prepare_call(groups, form->aggfinalfn, 1, collation);
}

static void prepare_value(ExsGroups *groups, Column *value, const ExsColumn *column,
                          ExsGrouping grouping)
{
    const Aggref *call = (Aggref *)column->expr;

    value->start.isnull = true;
    if (grouping == EXS_KEYS_ONLY || (grouping == EXS_MERGING_SKETCHES && !column->sketch_size))
        return;
    if (grouping == EXS_BUILDING) {
        if (column->role == EXS_VALUE)
            prepare_aggregate(groups, value, call->aggfnoid, call->aggargtypes, call->inputcollid);
        else if (column->role == EXS_RAW_ROWS)
            prepare_aggregate(groups, value, F_COUNT_, NIL, InvalidOid);
    } else if (column->merge == F_SUM_INT8) {
        /* That aggregate would give a numeric. */
        get_typlenbyval(column->type, &value->length, &value->by_value);
        value->step = prepare_call(groups, F_INT8PL, 2, InvalidOid);
    } else {
        prepare_aggregate(groups, value, column->merge, list_make1_oid(column->type),
                          column->collation);
    }
}

ExsGroups *exs_new_groups(const ExsRollup *rollup, ExsGrouping grouping)
{
    ExsGroups *groups = palloc0(sizeof *groups);

    groups->rollup = rollup;
    groups->columns = palloc0(rollup->count * sizeof(Column));
    groups->node = makeNode(AggState);
    groups->node->curaggcontext = CreateStandaloneExprContext();
    groups->memory = groups->node->curaggcontext->ecxt_per_tuple_memory;
    for (int i = 0; i < rollup->count; i++) {
        if (i < rollup->key_count)
            prepare_key(&groups->columns[i], &rollup->columns[i]);
        else
            prepare_value(groups, &groups->columns[i], &rollup->columns[i], grouping);
    }
    return groups;
}

void exs_clear_groups(ExsGroups *groups)
{
    ReScanExprContext(groups->node->curaggcontext);
    groups->table = NULL;
    groups->first = groups->last = groups->recent = NULL;
    groups->checks = 0;
}

ExsGroup *exs_first_group(const ExsGroups *groups)
{
    return groups->first;
}

bool exs_groups_are_full(ExsGroups *groups)
{
    return ++groups->checks % 16 == 0 &&
           MemoryContextMemAllocated(groups->memory, true) > (Size)maintenance_work_mem * 1024;
}

static Datum keep(const ExsGroups *groups, const Column *column, Datum value)
{
    if (column->by_value)
        return value;
    if (column->length == -1)
        value = PointerGetDatum(PG_DETOAST_DATUM_PACKED(value));

    MemoryContext caller = MemoryContextSwitchTo(groups->memory);

    value = datumCopy(value, false, column->length);
    MemoryContextSwitchTo(caller);
    return value;
}

static ExsGroup *make_group(ExsGroups *groups, ExsRow row)
{
    int count = groups->rollup->count;
    ExsGroup *group =
        MemoryContextAlloc(groups->memory, sizeof *group + count * (sizeof(Datum) + sizeof(bool)));
    Datum *values = (Datum *)(group + 1);

    *group = (ExsGroup){.row = {values, (bool *)(values + count)}};
    for (int i = 0; i < count; i++) {
        const Column *column = &groups->columns[i];
        NullableDatum first = i < groups->rollup->key_count
                                  ? (NullableDatum){row.values[i], row.nulls[i]}
                                  : column->start;

        group->row.nulls[i] = first.isnull;
        values[i] = first.isnull ? 0 : keep(groups, column, first.value);
    }
    *(groups->last ? &groups->last->next : &groups->first) = group;
    return groups->last = group;
}

static ExsGroup *look_up(ExsGroups *groups, ExsRow row, bool make)
{
    bool found;

    if (!groups->table) {
        groups->table = table_create(groups->memory, 16, groups);
        table_insert(groups->table, &groups->first->row, &found)->group = groups->first;
    }
    if (!make) {
        const Slot *slot = table_lookup(groups->table, &row);

        return slot ? slot->group : NULL;
    }

    Slot *slot = table_insert(groups->table, &row, &found);

    if (!found) {
        slot->group = make_group(groups, row);
        slot->row = &slot->group->row;
    }
    return slot->group;
}

ExsGroup *exs_find_group(ExsGroups *groups, ExsRow row, bool make)
{
    ExsGroup *group = groups->recent;

    if (!group)
        group = make ? make_group(groups, row) : NULL;
    else if (!same_keys(groups, &group->row, &row))
        group = look_up(groups, row, make);
    if (group)
        groups->recent = group;
    return group;
}

NullableDatum *exs_arguments_of(ExsGroups *groups, int column)
{
    return &groups->columns[column].step->args[1];
}

void exs_advance(ExsGroups *groups, ExsGroup *group, int column)
{
    const Column *how = &groups->columns[column];
    FunctionCallInfo call = how->step;
    Datum *state = &group->row.values[column];
    bool *is_null = &group->row.nulls[column];

    if (call->flinfo->fn_strict) {
        for (int i = 1; i < call->nargs; i++)
            if (call->args[i].isnull)
                return;
        if (*is_null) {
            *state = keep(groups, how, call->args[1].value);
            *is_null = false;
            return;
        }
    }
    call->args[0] = (NullableDatum){*state, *is_null};
    call->isnull = false;

    Datum next = FunctionCallInvoke(call);

    if (!how->by_value && !call->isnull && next != *state) {
        next = keep(groups, how, next);
        if (!*is_null)
            pfree(DatumGetPointer(*state));
    }
    *state = next;
    *is_null = call->isnull;
}

void exs_merge_row(ExsGroups *groups, ExsGroup *group, ExsRow row)
{
    for (int i = groups->rollup->key_count; i < groups->rollup->count; i++) {
        if (groups->columns[i].step && !row.nulls[i]) {
            *exs_arguments_of(groups, i) = (NullableDatum){row.values[i], false};
            exs_advance(groups, group, i);
        }
    }
}

ExsRow exs_finish_group(ExsGroups *groups, const ExsGroup *group)
{
    ExsRow row = exs_new_row(groups->rollup);

    for (int i = 0; i < groups->rollup->count; i++) {
        FunctionCallInfo call = groups->columns[i].final;

        row.values[i] = group->row.values[i];
        row.nulls[i] = group->row.nulls[i];
        if (call && !row.nulls[i]) {
            call->args[0] = (NullableDatum){row.values[i], false};
            call->isnull = false;
            row.values[i] = FunctionCallInvoke(call);
            row.nulls[i] = call->isnull;
        }
    }
    return row;
}
