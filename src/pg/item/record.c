/* Hashing records. Each field is hashed on its own, and the hashes are chained. */
#include "pg/item/hashers.h"
#include "pg/item/item.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"

typedef struct Field {
    int attribute;
    int offset; /* in a plain row without NULLs */
    ExsItemType type;
} Field;

/* One for each row type met, since values of type record can each have other fields. */
typedef struct RowType {
    struct RowType *next;
    Oid oid;
    int32 typmod;
    TypeCacheEntry *entry; /* NULL for an anonymous row type, which never changes */
    uint64 version;
    TupleDesc layout;
    Datum *values;
    bool *nulls;
    bool is_plain;     /* without NULLs, each field has a fixed offset and a sure shortcut */
    uint64 part_kinds; /* of a plain row without NULLs */
    uint64 shape;      /* likewise */
    unsigned outline;  /* likewise */
    int count;         /* without the dropped attributes */
    Field fields[FLEXIBLE_ARRAY_MEMBER];
} RowType;

static void list_fields(RowType *row, const ExsItemType *record)
{
    size_t offset = 0;

    row->is_plain = true;
    row->outline = exs_outline_of(EXS_KIND_RECORD);
    for (int i = 0; i < row->layout->natts; i++) {
        Form_pg_attribute attribute = TupleDescAttr(row->layout, i);
        Field *field = &row->fields[row->count];

        if (attribute->attisdropped) {
            row->is_plain = false;
            continue;
        }
        exs_item_type_init(&field->type, attribute->atttypid, attribute->attcollation,
                           record->context, record->is_strict);
        offset = att_align_nominal(offset, attribute->attalign);
        field->attribute = i;
        field->offset = (int)offset;
        offset += (size_t)Max(attribute->attlen, 0);
        row->is_plain &= attribute->attlen > 0 && field->type.shortcut != EXS_NO_SHORTCUT;
        row->part_kinds |= UINT64CONST(1) << field->type.kind;
        row->outline = exs_outline_with(row->outline, exs_outline_of(field->type.kind));
        row->shape |= exs_shape_field((size_t)row->count++, field->type.kind);
    }
    row->shape |= exs_shape_of((size_t)row->count);
}

static RowType *add_row_type(ExsItemType *record, TupleDesc layout)
{
    MemoryContext caller = MemoryContextSwitchTo(record->context);
    size_t count = (size_t)layout->natts;
    RowType *row = palloc0(sizeof(RowType) + count * sizeof(Field));

    row->layout = CreateTupleDescCopyConstr(layout);
    row->values = palloc(count * sizeof(Datum));
    row->nulls = palloc(count * sizeof(bool));
    MemoryContextSwitchTo(caller);
    list_fields(row, record);

    /* Set last: a call site can outlive an error. */
    row->next = record->cache;
    record->cache = row;
    return row;
}

static pg_noinline RowType *learn_row_type(ExsItemType *record, Oid oid, int32 typmod)
{
    TupleDesc layout = lookup_rowtype_tupdesc(oid, typmod);
    RowType *row = record->cache;

    /* The server forgets a table's row type on every TRUNCATE or ANALYZE, which change no field. */
    while (row &&
           !(row->oid == oid && row->typmod == typmod && equalTupleDescs(row->layout, layout)))
        row = row->next;
    if (!row)
        row = add_row_type(record, layout);
    row->entry = oid == RECORDOID ? NULL : lookup_type_cache(oid, 0);

    /* If the type has changed since the look-up, the next value learns it again. */
    row->version = row->entry && row->entry->tupDesc == layout ? row->entry->tupDesc_identifier : 0;
    row->oid = oid;
    row->typmod = typmod;
    ReleaseTupleDesc(layout);
    return row;
}

/* A named row type can be altered while a call site lives. */
static bool is_current(const RowType *row)
{
    return !row->entry || (row->entry->tupDesc && row->entry->tupDesc_identifier == row->version);
}

static bool is_type_of(const RowType *row, HeapTupleHeader header)
{
    return row->oid == HeapTupleHeaderGetTypeId(header) &&
           row->typmod == HeapTupleHeaderGetTypMod(header) && is_current(row);
}

static pg_noinline uint64 hash_any_row(ExsItemType *type, HeapTupleHeader header,
                                       ExsHashing *hashing)
{
    HeapTupleData tuple = {.t_len = HeapTupleHeaderGetDatumLength(header), .t_data = header};
    RowType *row = type->cache;

    while (row && !is_type_of(row, header))
        row = row->next;
    if (!row)
        row = learn_row_type(type, HeapTupleHeaderGetTypeId(header),
                             HeapTupleHeaderGetTypMod(header));

    uint64 chain = exs_hash_small_term(hashing->hash, EXS_KIND_RECORD, 0, 0);
    uint64 shape = exs_shape_of((size_t)row->count);
    unsigned outline = exs_outline_of(EXS_KIND_RECORD);

    heap_deform_tuple(&tuple, row->layout, row->values, row->nulls);
    for (int i = 0; i < row->count; i++) {
        Field *field = &row->fields[i];
        Datum value = row->values[field->attribute];
        bool is_null = row->nulls[field->attribute];

        chain = exs_hash_pair(hashing->hash, EXS_KIND_RECORD, chain,
                              exs_hash_part(&field->type, value, is_null, hashing));
        shape |= exs_shape_field((size_t)i, exs_part_kind(&field->type, is_null));
        outline = exs_outline_with(outline, exs_part_outline(&field->type, hashing));
    }
    hashing->outline = outline;
    hashing->shape = shape;
    return chain;
}

EXS_INLINE uint64 hash_plain_field(const ExsItemType *type, const char *at, const ExsHash *hash)
{
    if (type->shortcut == EXS_INT4_SHORTCUT || type->shortcut == EXS_INT8_SHORTCUT)
        return exs_hash_integer(hash, type->shortcut == EXS_INT4_SHORTCUT ? *(const int32 *)at
                                                                          : *(const int64 *)at);
    if (type->shortcut == EXS_DATE_SHORTCUT)
        return exs_hash_date(hash, *(const int32 *)at);
    if (type->shortcut == EXS_INSTANT_SHORTCUT)
        return exs_hash_ten(hash, exs_term_head(type->kind), *(const uint64 *)at);
    return exs_hash_short(hash, at, UUID_LEN);
}

EXS_INLINE uint64 hash_plain_row(const RowType *row, const char *data, uint64 seed)
{
    const ExsHash hash = {seed, EXS_XXH3};
    uint64 chain = exs_hash_small_term(&hash, EXS_KIND_RECORD, 0, 0);

    for (const Field *field = row->fields; field < row->fields + row->count; field++)
        chain = exs_hash_pair(&hash, EXS_KIND_RECORD, chain,
                              hash_plain_field(&field->type, data + field->offset, &hash));
    return chain;
}

__attribute__((flatten)) uint64 exs_hash_record(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    HeapTupleHeader header = (HeapTupleHeader)DatumGetPointer(value);
    const RowType *row = type->cache;

    if (!row || !row->is_plain || !is_type_of(row, header) || (header->t_infomask & HEAP_HASNULL) ||
        (int)HeapTupleHeaderGetNatts(header) != row->count || hashing->hash->function != EXS_XXH3)
        return hash_any_row(type, header, hashing);
    hashing->part_kinds |= row->part_kinds;
    hashing->shape = row->shape;
    hashing->outline = row->outline;

    /* The default seed folds into XXH3's constants. */
    const char *data = (const char *)header + header->t_hoff;
    uint64 seed = hashing->hash->seed;

    return seed == 0 ? hash_plain_row(row, data, 0) : hash_plain_row(row, data, seed);
}
