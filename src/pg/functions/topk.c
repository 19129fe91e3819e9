/* The SQL functions that make a topk. */
#include "pg/aggregate.h"

#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "utils/array.h"
#include "utils/lsyscache.h"

#include "pg/item/argument.h"
#include "pg/item/text_form.h"
#include "pg/type.h"
#include "pg/window.h"

EXS_FAMILY_FUNCTION(exsketch_topk_in, exs_input, exs_topk_family);
EXS_FAMILY_FUNCTION(exsketch_topk_recv, exs_receive, exs_topk_family);
EXS_FAMILY_FUNCTION(exsketch_topk_from_bytea, exs_from_bytea, exs_topk_family);
EXS_FAMILY_FUNCTION(exsketch_topk_typmod_in, exs_typmod_in, exs_topk_family);
EXS_FAMILY_FUNCTION(exsketch_topk_typmod_out, exs_typmod_out, exs_topk_family);
EXS_FAMILY_FUNCTION(exsketch_topk_new, exs_new, exs_topk_family);
EXS_FAMILY_FUNCTION(exsketch_topk_serial, exs_serial, exs_topk_family);
EXS_FAMILY_FUNCTION(exsketch_topk_deserial, exs_deserial, exs_topk_family);
EXS_FAMILY_FUNCTION(exsketch_topk_combine_rows, exs_combine_rows, exs_topk_family);
EXS_FAMILY_FUNCTION(exsketch_topk_final, exs_final, exs_topk_family);

static pg_noinline void admit(ExsTopkBuilder *builder, uint32 *slot, uint64 hash,
                              const ExsItemType *type, Datum value, uint64 weight)
{
    uint8 room[EXS_TOPK_INTEGER_ROOM];
    ExsTopkItem item = exs_item_to_keep(type, value, hash, room);

    if (item.form == EXS_TOPK_PENDING) {
        builder->spell = exs_spell_items;
        builder->pending_type = type->base;
    }
    exs_topk_admit(builder, slot, hash, item, weight);
}

static void add(ExsTopkBuilder *builder, ExsItemType *type, Datum value, int64 weight)
{
    if (weight <= 0) {
        exs_check_parameter("weight", weight, 0, INT64_MAX);
        return;
    }

    ExsItem item = exs_hash_item(type, value, &(const ExsHash){.function = EXS_XXH3});

    exs_kinds_add(&builder->kinds, item.kinds, "topk", true);

    uint32 *slot = exs_topk_count(builder, item.hash, (uint64)weight);

    if (slot)
        admit(builder, slot, item.hash, type, value, (uint64)weight);
}

EXS_INLINE Datum add_row(FunctionCallInfo fcinfo, bool is_weighted)
{
    ExsTopkBuilder *builder = exs_row_builder(fcinfo, is_weighted ? 3 : 2, &exs_topk_family);

    if (!builder)
        return exs_unchanged(fcinfo);
    add(builder, exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1),
        is_weighted ? PG_GETARG_INT64(2) : 1);
    PG_RETURN_POINTER(builder);
}

EXS_GENERAL_ROW(any_row)
{
    return add_row(fcinfo, false);
}

EXS_GENERAL_ROW(any_weighted_row)
{
    return add_row(fcinfo, true);
}

/* Where most rows are new items, text and integers are worth a short way. */
EXS_INLINE void admit_ordinary(ExsTopkBuilder *builder, uint32 *slot, uint64 hash,
                               const ExsItemType *type, Datum value, uint64 weight)
{
    const uint8 *string = (const uint8 *)DatumGetPointer(value);
    uint8 room[EXS_TOPK_INTEGER_ROOM];
    ExsTopkItem item;

    if (type->shortcut == EXS_BYTES_SHORTCUT && type->base != BYTEAOID &&
        exs_short_size(string) <= EXS_SHORT_HASH_INPUT && GetDatabaseEncoding() == PG_UTF8) {
        item =
            (ExsTopkItem){string + VARHDRSZ_SHORT, (uint32)exs_short_size(string), EXS_TOPK_TEXT};
    } else if (type->base == INT8OID || type->base == INT4OID) {
        item = exs_topk_integer(room, type->base == INT4OID ? DatumGetInt32(value)
                                                            : DatumGetInt64(value));
    } else {
        admit(builder, slot, hash, type, value, weight);
        return;
    }
    exs_topk_admit(builder, slot, hash, item, weight);
}

/* Adds a row whose item has a shortcut to a state that has its kind already. False for others. */
EXS_INLINE bool try_ordinary_row(FunctionCallInfo fcinfo, int first, uint64 weight)
{
    ExsTopkBuilder *builder = (ExsTopkBuilder *)PG_GETARG_POINTER(0);
    ExsItem item;

    if (EXS_UNLIKELY(PG_ARGISNULL(0) || builder->total == 0 ||
                     !exs_has_params(fcinfo, first, (ExsParams){{builder->capacity}}) ||
                     !exs_try_ordinary_item(fcinfo, 0, &item)))
        return false;

    uint32 *slot = exs_topk_count(builder, item.hash, weight);

    if (slot)
        admit_ordinary(builder, slot, item.hash, exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1),
                       weight);
    return true;
}

EXS_ROW_FUNCTION(exsketch_topk_transition)
{
    return try_ordinary_row(fcinfo, 2, 1) ? PG_GETARG_DATUM(0) : any_row(fcinfo);
}

EXS_ROW_FUNCTION(exsketch_topk_weighted_transition)
{
    if (!PG_ARGISNULL(2) && PG_GETARG_INT64(2) > 0 &&
        try_ordinary_row(fcinfo, 3, (uint64)PG_GETARG_INT64(2)))
        return PG_GETARG_DATUM(0);
    return any_weighted_row(fcinfo);
}

EXS_MOVING_FUNCTION(exsketch_topk_moving, exsketch_topk_transition, exs_topk_family);
EXS_MOVING_FUNCTION(exsketch_topk_weighted_moving, exsketch_topk_weighted_transition,
                    exs_topk_family);

EXS_SQL_FUNCTION(exsketch_topk_update)
{
    if (PG_ARGISNULL(1) || PG_ARGISNULL(2))
        return exs_unchanged(fcinfo);

    ExsTopkBuilder *builder = exs_thaw_argument(fcinfo, &exs_topk_family);

    add(builder, exs_item_type(fcinfo, 1), PG_GETARG_DATUM(1), PG_GETARG_INT64(2));
    return exs_builder_datum(&exs_topk_family, builder);
}

typedef struct Elements {
    Datum *values;
    bool *nulls;
    int count;
} Elements;

static Elements elements_of(ArrayType *array)
{
    Elements elements;
    int16 length;
    bool is_by_value;
    char alignment;

    get_typlenbyvalalign(ARR_ELEMTYPE(array), &length, &is_by_value, &alignment);
    deconstruct_array(array, ARR_ELEMTYPE(array), length, is_by_value, alignment, &elements.values,
                      &elements.nulls, &elements.count);
    return elements;
}

EXS_SQL_FUNCTION(exsketch_topk_update_many)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsTopkBuilder *builder = exs_thaw_argument(fcinfo, &exs_topk_family);
    ExsItemType *type = exs_learn_item_type(fcinfo, 1, true);
    Elements items = elements_of(PG_GETARG_ARRAYTYPE_P(1));
    bool is_weighted = !PG_ARGISNULL(2);
    Elements weights = is_weighted ? elements_of(PG_GETARG_ARRAYTYPE_P(2)) : items;

    if (weights.count != items.count)
        exs_fail(EXS_BAD_PARAMETER, NULL, "items has %d elements, but weights has %d", items.count,
                 weights.count);
    for (int i = 0; i < items.count; i++) {
        exs_check_interrupts();
        if (!items.nulls[i] && !weights.nulls[i])
            add(builder, type, items.values[i], is_weighted ? DatumGetInt64(weights.values[i]) : 1);
    }
    return exs_builder_datum(&exs_topk_family, builder);
}

EXS_SQL_FUNCTION(exsketch_topk_downsize)
{
    int64 capacity = exs_param_argument(fcinfo, 1, &exs_topk_family.params[0]);

    exs_check_params(&exs_topk_family, &(ExsParams){{capacity}});
    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    sketch.topk = exs_topk_downsize(&sketch.topk, capacity);
    return exs_sketch_datum(&sketch);
}
