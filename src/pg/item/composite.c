/* Hashing arrays and ranges. Each part is hashed on its own, and the hashes are chained. */
#include "pg/item/hashers.h"
#include "pg/item/item.h"

#include "miscadmin.h"
#include "utils/array.h"
#include "utils/multirangetypes.h"
#include "utils/rangetypes.h"

/* Out of line, as these loops gain little from a copy of every shortcut. */
static uint64 hash_part(ExsItemType *type, Datum value, bool is_null, ExsHashing *hashing)
{
    CHECK_FOR_INTERRUPTS();
    return exs_hash_part(type, value, is_null, hashing);
}

/* A value whose parts are all NULL or absent is one item under any type, so it shows no kind. */
static uint64 shape_for(const ExsItemType *part, bool has_part)
{
    return exs_shape_of(1) | exs_shape_field(0, exs_part_kind(part, !has_part));
}

/* The last part stands for all. */
static void note_outline(const ExsItemType *whole, const ExsItemType *part, ExsHashing *hashing)
{
    hashing->outline =
        exs_outline_with(exs_outline_of(whole->kind), exs_part_outline(part, hashing));
}

static void note_if_empty(ExsHashing *hashing, bool is_empty)
{
    hashing->part_kinds |= (uint64)is_empty << EXS_KIND_NULL;
}

/* The type of the parts, where all have the same. */
static ExsItemType *part_type(ExsItemType *whole, Oid type, Oid collation)
{
    if (!whole->cache)
        whole->cache = MemoryContextAllocZero(whole->context, sizeof(ExsItemType));

    ExsItemType *part = whole->cache;

    if (part->declared != type)
        exs_item_type_init(part, type, collation, whole->context, whole->is_strict);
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
    uint64 chain = exs_hash_pair(hashing->hash, EXS_KIND_ARRAY, 0, (uint64)ARR_NDIM(array));
    Datum part;
    bool is_null;
    bool has_part = false;

    for (int i = 0; i < ARR_NDIM(array); i++) {
        uint64 extent = (uint64)(uint32)ARR_LBOUND(array)[i] << 32 | (uint32)ARR_DIMS(array)[i];

        chain = exs_hash_pair(hashing->hash, EXS_KIND_ARRAY, chain, extent);
    }
    note_if_empty(hashing, ARR_NDIM(array) == 0);
    while (array_iterate(elements, &part, &is_null)) {
        has_part |= !is_null;
        chain = exs_hash_pair(hashing->hash, EXS_KIND_ARRAY, chain,
                              hash_part(element, part, is_null, hashing));
    }
    hashing->shape = shape_for(element, has_part);
    note_outline(type, element, hashing);
    array_free_iterator(elements);
    return chain;
}

static ExsItemType *bound_type(ExsItemType *whole, const TypeCacheEntry *range)
{
    return part_type(whole, range->rngelemtype->type_id, range->rng_collation);
}

static uint64 hash_bounds(ExsItemType *bound, const RangeBound *lower, const RangeBound *upper,
                          ExsHashing *hashing)
{
    uint64 chain = (uint64)lower->inclusive | (uint64)upper->inclusive << 1;

    chain = exs_hash_pair(hashing->hash, EXS_KIND_RANGE, chain,
                          hash_part(bound, lower->val, lower->infinite, hashing));
    return exs_hash_pair(hashing->hash, EXS_KIND_RANGE, chain,
                         hash_part(bound, upper->val, upper->infinite, hashing));
}

uint64 exs_hash_range(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    TypeCacheEntry *range = lookup_type_cache(type->base, TYPECACHE_RANGE_INFO);
    RangeBound lower;
    RangeBound upper;
    bool is_empty;

    range_deserialize(range, DatumGetRangeTypeP(value), &lower, &upper, &is_empty);
    note_if_empty(hashing, is_empty);
    if (is_empty) {
        hashing->shape = exs_shape_of(1);
        return exs_hash_small_term(hashing->hash, EXS_KIND_RANGE, 0, 0);
    }

    ExsItemType *bound = bound_type(type, range);
    uint64 result = hash_bounds(bound, &lower, &upper, hashing);

    hashing->shape = shape_for(bound, !lower.infinite || !upper.infinite);
    note_outline(type, bound, hashing);
    return result;
}

uint64 exs_hash_multirange(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    TypeCacheEntry *range = lookup_type_cache(type->base, TYPECACHE_MULTIRANGE_INFO)->rngtype;
    const MultirangeType *ranges = DatumGetMultirangeTypeP(value);
    uint64 chain = exs_hash_small_term(hashing->hash, EXS_KIND_MULTIRANGE, 0, 0);
    uint64 shape = exs_shape_of(1);

    note_if_empty(hashing, ranges->rangeCount == 0);
    for (uint32 i = 0; i < ranges->rangeCount; i++) {
        ExsItemType *bound = bound_type(type, range);
        RangeBound lower;
        RangeBound upper;

        multirange_get_bounds(range, ranges, i, &lower, &upper);
        shape |= shape_for(bound, !lower.infinite || !upper.infinite);
        chain = exs_hash_pair(hashing->hash, EXS_KIND_MULTIRANGE, chain,
                              hash_bounds(bound, &lower, &upper, hashing));
        note_outline(type, bound, hashing);
    }
    hashing->shape = shape;
    return chain;
}
