/* Hashing values that have parts. Each part is hashed on its own, and the hashes are chained. */
#include "pg/item/hashers.h"

#include "access/htup_details.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/jsonb.h"
#include "utils/lsyscache.h"
#include "utils/multirangetypes.h"
#include "utils/rangetypes.h"

/* Inverted, because a bytea in the same place can spell any term. */
static uint64 hash_null(const ExsHashing *hashing)
{
    return ~exs_hash_term(hashing, EXS_KIND_NULL, "", 0);
}

/* A NULL or empty value doesn't show what kinds of part its like may have. */
static void note_missing_part(ExsHashing *hashing, bool is_missing)
{
    hashing->part_kinds |= (uint64)is_missing << EXS_KIND_NULL;
}

static uint64 hash_part(ExsItemType *type, Datum value, bool is_null, ExsHashing *hashing)
{
    check_stack_depth();
    CHECK_FOR_INTERRUPTS();
    note_missing_part(hashing, is_null);
    if (is_null)
        return hash_null(hashing);
    hashing->part_kinds |= UINT64CONST(1) << type->kind;
    return type->hash_value(type, value, hashing);
}

/* The type of the parts, where all have the same. */
static ExsItemType *part_type(ExsItemType *whole, Oid type, Oid collation)
{
    if (!whole->cache)
        whole->cache = MemoryContextAllocZero(whole->context, sizeof(ExsItemType));

    ExsItemType *part = whole->cache;

    if (part->declared != type)
        exs_item_type_init(part, type, collation, whole->context);
    return part;
}

uint64 exs_hash_array(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    ArrayType *array = DatumGetArrayTypeP(value);
    ExsItemType *element = part_type(type, ARR_ELEMTYPE(array), type->collation);
    ArrayMetaState layout = {.element_type = ARR_ELEMTYPE(array),
                             .typlen = element->entry->typlen,
                             .typbyval = element->entry->typbyval,
                             .typalign = element->entry->typalign};
    ArrayIterator elements = array_create_iterator(array, 0, &layout);
    uint64 chain = exs_hash_pair(hashing, EXS_KIND_ARRAY, 0, (uint64)ARR_NDIM(array));
    Datum part;
    bool is_null;

    for (int i = 0; i < ARR_NDIM(array); i++) {
        uint64 extent = (uint64)(uint32)ARR_LBOUND(array)[i] << 32 | (uint32)ARR_DIMS(array)[i];

        chain = exs_hash_pair(hashing, EXS_KIND_ARRAY, chain, extent);
    }
    note_missing_part(hashing, ARR_NDIM(array) == 0);
    while (array_iterate(elements, &part, &is_null))
        chain = exs_hash_pair(hashing, EXS_KIND_ARRAY, chain,
                              hash_part(element, part, is_null, hashing));
    array_free_iterator(elements);
    return chain;
}

/* One for each row type met, since values of type record can each have other fields. */
typedef struct Fields {
    struct Fields *next;
    Oid row_type;
    int32 row_typmod;
    int count;
    Datum *values;
    bool *nulls;
    ExsItemType types[FLEXIBLE_ARRAY_MEMBER];
} Fields;

static Fields *fields_for(ExsItemType *type, TupleDesc layout)
{
    size_t count = (size_t)layout->natts;
    Fields *fields;

    for (fields = type->cache; fields; fields = fields->next)
        if (fields->row_type == layout->tdtypeid && fields->row_typmod == layout->tdtypmod &&
            fields->count == layout->natts)
            return fields;
    fields = MemoryContextAllocZero(type->context, sizeof(Fields) + count * sizeof(ExsItemType));
    fields->next = type->cache;
    fields->row_type = layout->tdtypeid;
    fields->row_typmod = layout->tdtypmod;
    fields->count = layout->natts;
    fields->values = MemoryContextAlloc(type->context, count * sizeof(Datum));
    fields->nulls = MemoryContextAlloc(type->context, count * sizeof(bool));
    type->cache = fields;
    return fields;
}

/* A row type can be altered while a call site lives, so its fields are checked for every value. */
uint64 exs_hash_record(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    HeapTupleHeader header = DatumGetHeapTupleHeader(value);
    TupleDesc layout =
        lookup_rowtype_tupdesc(HeapTupleHeaderGetTypeId(header), HeapTupleHeaderGetTypMod(header));
    HeapTupleData tuple = {.t_len = HeapTupleHeaderGetDatumLength(header), .t_data = header};
    Fields *fields = fields_for(type, layout);
    uint64 chain = exs_hash_term(hashing, EXS_KIND_RECORD, "", 0);

    heap_deform_tuple(&tuple, layout, fields->values, fields->nulls);
    for (int i = 0; i < layout->natts; i++) {
        Form_pg_attribute attribute = TupleDescAttr(layout, i);
        ExsItemType *field = &fields->types[i];

        if (attribute->attisdropped)
            continue;
        if (field->declared != attribute->atttypid || field->collation != attribute->attcollation)
            exs_item_type_init(field, attribute->atttypid, attribute->attcollation, type->context);
        chain = exs_hash_pair(hashing, EXS_KIND_RECORD, chain,
                              hash_part(field, fields->values[i], fields->nulls[i], hashing));
    }
    ReleaseTupleDesc(layout);
    return chain;
}

static uint64 hash_bounds(ExsItemType *type, TypeCacheEntry *range, const RangeBound *lower,
                          const RangeBound *upper, ExsHashing *hashing)
{
    ExsItemType *bound = part_type(type, range->rngelemtype->type_id, range->rng_collation);
    uint64 chain = (uint64)lower->inclusive | (uint64)upper->inclusive << 1;

    chain = exs_hash_pair(hashing, EXS_KIND_RANGE, chain,
                          hash_part(bound, lower->val, lower->infinite, hashing));
    return exs_hash_pair(hashing, EXS_KIND_RANGE, chain,
                         hash_part(bound, upper->val, upper->infinite, hashing));
}

uint64 exs_hash_range(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    TypeCacheEntry *range = lookup_type_cache(type->base, TYPECACHE_RANGE_INFO);
    RangeBound lower;
    RangeBound upper;
    bool is_empty;

    range_deserialize(range, DatumGetRangeTypeP(value), &lower, &upper, &is_empty);
    note_missing_part(hashing, is_empty);
    if (is_empty)
        return exs_hash_term(hashing, EXS_KIND_RANGE, "", 0);
    return hash_bounds(type, range, &lower, &upper, hashing);
}

uint64 exs_hash_multirange(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    TypeCacheEntry *range = lookup_type_cache(type->base, TYPECACHE_MULTIRANGE_INFO)->rngtype;
    const MultirangeType *ranges = DatumGetMultirangeTypeP(value);
    uint64 chain = exs_hash_term(hashing, EXS_KIND_MULTIRANGE, "", 0);

    note_missing_part(hashing, ranges->rangeCount == 0);
    for (uint32 i = 0; i < ranges->rangeCount; i++) {
        RangeBound lower;
        RangeBound upper;

        multirange_get_bounds(range, ranges, i, &lower, &upper);
        chain = exs_hash_pair(hashing, EXS_KIND_MULTIRANGE, chain,
                              hash_bounds(type, range, &lower, &upper, hashing));
    }
    return chain;
}

static uint64 hash_json_container(JsonbContainer *container, const ExsHashing *hashing);

static uint64 hash_json_value(const JsonbValue *value, const ExsHashing *hashing)
{
    CHECK_FOR_INTERRUPTS();
    switch (value->type) {
    case jbvString:
        return exs_hash_as_utf8(value->val.string.val, (size_t)value->val.string.len, hashing);
    case jbvNumeric:
        return exs_hash_numeric(PointerGetDatum(value->val.numeric), hashing);
    case jbvBool:
        return exs_hash_term(hashing, EXS_KIND_BOOLEAN, &(uint8){value->val.boolean}, 1);
    case jbvBinary:
        return hash_json_container(value->val.binary.data, hashing);
    default:
        return hash_null(hashing);
    }
}

/* An object's members are summed, because their stored order depends on the database's encoding. */
static uint64 hash_json_container(JsonbContainer *container, const ExsHashing *hashing)
{
    JsonbIterator *iterator = JsonbIteratorInit(container);
    JsonbIteratorToken token;
    JsonbValue value;
    uint64 key = 0;
    uint64 content = 0;

    check_stack_depth();
    while ((token = JsonbIteratorNext(&iterator, &value, true)) != WJB_DONE) {
        if (token == WJB_KEY)
            key = hash_json_value(&value, hashing);
        else if (token == WJB_VALUE)
            content +=
                exs_hash_pair(hashing, EXS_KIND_RECORD, key, hash_json_value(&value, hashing));
        else if (token == WJB_ELEM)
            content =
                exs_hash_pair(hashing, EXS_KIND_ARRAY, content, hash_json_value(&value, hashing));
    }

    uint64 shape = JsonContainerIsScalar(container) ? 0 : JsonContainerIsArray(container) ? 1 : 2;

    return exs_hash_pair(hashing, EXS_KIND_JSONB, shape, content);
}

uint64 exs_hash_jsonb(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    return hash_json_container(&DatumGetJsonbP(value)->root, hashing);
}
