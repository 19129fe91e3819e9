/* The SQL functions that make a Count-Min sketch. */
#include "pg/aggregate.h"

#include "utils/array.h"

#include "pg/item/argument.h"
#include "pg/type.h"
#include "pg/window.h"
#include "sketch/cms/tally.h"

EXS_FAMILY_FUNCTION(exsketch_cms_in, exs_input, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_recv, exs_receive, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_from_bytea, exs_from_bytea, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_typmod_in, exs_typmod_in, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_typmod_out, exs_typmod_out, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_new, exs_new, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_deserialize, exs_deserialize, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_serial, exs_serial, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_deserial, exs_deserial, exs_cms_family);
EXS_FAMILY_FUNCTION(exsketch_cms_final, exs_final, exs_cms_family);

typedef enum Input {
    ITEMS,
    WEIGHTED_ITEMS,
    HASHES,
} Input;

/* The second argument. */
EXS_INLINE ExsItem item_argument(FunctionCallInfo fcinfo, const ExsCmsParams *params, Input input)
{
    if (input == HASHES)
        return (ExsItem){(uint64)PG_GETARG_INT64(1), EXS_UNKNOWN_KINDS};
    return exs_hash_item(exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1), &params->hash);
}

EXS_INLINE int64 increment_argument(FunctionCallInfo fcinfo, Input input)
{
    return input == ITEMS ? 1 : PG_GETARG_INT64(2);
}

_Static_assert(MAXIMUM_ALIGNOF >= sizeof(void *),
               "a pointer's low bits tell a tally from a builder");

/* A roster takes 32 KB, which so many groups have spent on being builders. */
#define GROUPS_BEFORE_ROSTER 128

/* What a transition keeps at its call site, which lasts as long as any of its groups. */
typedef struct Groups {
    size_t started;
    ExsRoster *roster;
} Groups;

static void note_new_group(FunctionCallInfo fcinfo, const ExsCmsBuilder *builder)
{
    ExsCallSite *site = exs_call_site(fcinfo);

    /* A sliding window merges into its state, which a tally can't take. */
    if (site->moving_arena)
        return;
    if (!site->own)
        site->own = MemoryContextAllocZero(fcinfo->flinfo->fn_mcxt, sizeof(Groups));

    Groups *groups = site->own;

    if (!groups->roster && ++groups->started >= GROUPS_BEFORE_ROSTER && builder->total > 0)
        groups->roster =
            exs_roster_create((ExsArena *)fcinfo->flinfo->fn_mcxt, builder->params, builder->kinds);
}

/* For a group that is new or a tally. NULL if the row must go to a builder. */
EXS_INLINE void *tally_row(FunctionCallInfo fcinfo, ExsTally *tally, Input input)
{
    const Groups *groups = exs_call_site(fcinfo)->own;
    ExsRoster *roster = groups ? groups->roster : NULL;

    if (!roster ||
        !exs_has_params(fcinfo, input == ITEMS ? 2 : 3, exs_cms_param_values(&roster->params)))
        return NULL;
    if (PG_ARGISNULL(1) || (input != ITEMS && (PG_ARGISNULL(2) || PG_GETARG_INT64(2) == 0)))
        return tally;

    ExsItem item = item_argument(fcinfo, &roster->params, input);
    int64 increment = increment_argument(fcinfo, input);

    if (item.kinds.bits != roster->kinds.bits || item.kinds.shape != roster->kinds.shape ||
        increment < 0)
        return NULL;
    return tally ? exs_tally_add(tally, item.hash, increment)
                 : exs_tally_start(exs_aggregate_arena(fcinfo), roster, item.hash, increment);
}

EXS_INLINE Datum add_row(FunctionCallInfo fcinfo, Input input)
{
    void *state = exs_state(fcinfo);

    if (!state || exs_tally_class(state)) {
        void *tallied = tally_row(fcinfo, state, input);

        if (tallied)
            PG_RETURN_POINTER(tallied);
        if (state)
            fcinfo->args[0].value = PointerGetDatum(exs_tally_to_builder(state));
    }

    ExsCmsBuilder *builder = exs_row_builder(fcinfo, input == ITEMS ? 2 : 3, &exs_cms_family);

    if (!builder)
        return exs_unchanged(fcinfo);

    ExsItem item = item_argument(fcinfo, &builder->params, input);

    exs_cms_add(builder, item.hash, item.kinds, increment_argument(fcinfo, input));
    if (!state)
        note_new_group(fcinfo, builder);
    PG_RETURN_POINTER(builder);
}

EXS_GENERAL_ROW(any_row)
{
    return add_row(fcinfo, ITEMS);
}

/* For a row that is hashed and checked already: a new item, or the end of a batch. */
static pg_noinline Datum add_hash(FunctionCallInfo fcinfo, void *state, uint64 hash)
{
    exs_waiting_suspicions = 0;
    if (exs_tally_class(state))
        state = exs_tally_add(state, hash, 1);
    else
        exs_cms_add_one(state, hash);
    if (exs_waiting_suspicions)
        exs_report_suspicions(fcinfo);
    PG_RETURN_POINTER(state);
}

/* An ordinary item is of the kind that the group's first row has recorded. */
EXS_INLINE Datum count_item(FunctionCallInfo fcinfo, void *state, uint64 seed)
{
    ExsItem item;

    if (EXS_UNLIKELY(!exs_try_ordinary_item(fcinfo, seed, &item)))
        return any_row(fcinfo);

    /* The call site's roster is the tally's, and is at hand before the tally comes from memory. */
    const Groups *groups = ((ExsCallSite *)fcinfo->flinfo->fn_extra)->own;

    if (EXS_UNLIKELY(exs_tally_class(state)
                         ? !exs_tally_try_add_one(state, groups->roster, item.hash)
                         : !exs_cms_try_add_one(state, item.hash)))
        return add_hash(fcinfo, state, item.hash);
    PG_RETURN_POINTER(state);
}

static pg_noinline __attribute__((flatten)) Datum row_with_params(FunctionCallInfo fcinfo)
{
    void *state = PG_GETARG_POINTER(0);
    const ExsCmsParams *params = exs_cms_state_params(state);

    if (EXS_UNLIKELY(!exs_has_params(fcinfo, 2, exs_cms_param_values(params))))
        return any_row(fcinfo);
    return count_item(fcinfo, state, params->hash.seed);
}

/* With the default seed, the hash need not wait for the state. */
EXS_ROW_FUNCTION(exsketch_cms_transition)
{
    if (EXS_UNLIKELY(PG_ARGISNULL(0)))
        return any_row(fcinfo);
    if (PG_NARGS() > 2)
        return row_with_params(fcinfo);
    return count_item(fcinfo, PG_GETARG_POINTER(0), 0);
}

EXS_SQL_FUNCTION(exsketch_cms_weighted_transition)
{
    return add_row(fcinfo, WEIGHTED_ITEMS);
}

EXS_SQL_FUNCTION(exsketch_cms_hashed_transition)
{
    return add_row(fcinfo, HASHES);
}

EXS_MOVING_FUNCTION(exsketch_cms_moving, exsketch_cms_transition, exs_cms_family);
EXS_MOVING_FUNCTION(exsketch_cms_weighted_moving, exsketch_cms_weighted_transition, exs_cms_family);
EXS_MOVING_FUNCTION(exsketch_cms_hashed_moving, exsketch_cms_hashed_transition, exs_cms_family);

static ExsCmsBuilder *thaw(FunctionCallInfo fcinfo, Input input)
{
    ExsCmsBuilder *builder = exs_thaw_argument(fcinfo, &exs_cms_family);

    if (input != HASHES)
        exs_hash_check_computable(&builder->params.hash);
    return builder;
}

static Datum update(FunctionCallInfo fcinfo, Input input)
{
    if (PG_ARGISNULL(1) || PG_ARGISNULL(2))
        return exs_unchanged(fcinfo);

    ExsCmsBuilder *builder = thaw(fcinfo, input);
    ExsItem item = item_argument(fcinfo, &builder->params, input);

    exs_cms_add(builder, item.hash, item.kinds, increment_argument(fcinfo, input));
    return exs_builder_datum(&exs_cms_family, builder);
}

EXS_SQL_FUNCTION(exsketch_cms_update)
{
    return update(fcinfo, WEIGHTED_ITEMS);
}

EXS_SQL_FUNCTION(exsketch_cms_update_hashed)
{
    return update(fcinfo, HASHES);
}

static int length_of(ArrayType *array)
{
    return ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
}

/* NULL if every item counts once. */
static ArrayIterator iterate_increments(FunctionCallInfo fcinfo, ArrayType *items)
{
    if (PG_ARGISNULL(2))
        return NULL;

    ArrayType *increments = PG_GETARG_ARRAYTYPE_P(2);

    if (length_of(increments) != length_of(items))
        exs_fail(EXS_BAD_PARAMETER, NULL, "items has %d elements, but increments has %d",
                 length_of(items), length_of(increments));
    return array_create_iterator(increments, 0, NULL);
}

EXS_SQL_FUNCTION(exsketch_cms_update_many)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsCmsBuilder *builder = thaw(fcinfo, WEIGHTED_ITEMS);
    ExsItemType *type = exs_learn_item_type(fcinfo, 1, true);
    ArrayType *array = PG_GETARG_ARRAYTYPE_P(1);
    ArrayIterator items = array_create_iterator(array, 0, NULL);
    ArrayIterator increments = iterate_increments(fcinfo, array);
    Datum value;
    Datum increment = Int64GetDatum(1);
    bool no_value;
    bool no_increment = false;

    while (array_iterate(items, &value, &no_value)) {
        exs_check_interrupts();
        if (increments)
            array_iterate(increments, &increment, &no_increment);
        if (no_value || no_increment)
            continue;

        ExsItem item = exs_hash_item(type, value, &builder->params.hash);

        exs_cms_add(builder, item.hash, item.kinds, DatumGetInt64(increment));
    }
    return exs_builder_datum(&exs_cms_family, builder);
}

EXS_SQL_FUNCTION(exsketch_cms_downsize)
{
    int64 width = exs_param_argument(fcinfo, 1, &exs_cms_family.params[0]);
    int64 depth = exs_param_argument(fcinfo, 2, &exs_cms_family.params[1]);

    if (PG_ARGISNULL(0)) {
        exs_cms_params(width, depth, EXS_CMS_DEFAULT_COUNTER_BITS);
        PG_RETURN_NULL();
    }

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    sketch.cms = exs_cms_downsize(&sketch.cms, width, depth);
    return exs_sketch_datum(&sketch);
}
