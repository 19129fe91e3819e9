/* Chooses how a type is hashed. */
#include "pg/item/item.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "pg/item/hashers.h"
#include "pg/item/peers.h"
#include "pg/item/suspect.h"

static const struct {
    Oid type;
    ExsKind kind;
    ExsHashValue *hash_value;
} known_types[] = {
    {INT2OID, EXS_KIND_NUMBER, exs_hash_number},
    {INT4OID, EXS_KIND_NUMBER, exs_hash_number},
    {INT8OID, EXS_KIND_NUMBER, exs_hash_number},
    {OIDOID, EXS_KIND_NUMBER, exs_hash_number},
    {FLOAT4OID, EXS_KIND_NUMBER, exs_hash_number},
    {FLOAT8OID, EXS_KIND_NUMBER, exs_hash_number},
    {NUMERICOID, EXS_KIND_NUMBER, exs_hash_number},
    {TEXTOID, EXS_KIND_TEXT, exs_hash_string},
    {VARCHAROID, EXS_KIND_TEXT, exs_hash_string},
    {BPCHAROID, EXS_KIND_TEXT, exs_hash_string},
    {NAMEOID, EXS_KIND_TEXT, exs_hash_string},
    {CHAROID, EXS_KIND_TEXT, exs_hash_string},
    {UNKNOWNOID, EXS_KIND_TEXT, exs_hash_string}, /* a literal inside ROW(...) */
    {BYTEAOID, EXS_KIND_BYTEA, exs_hash_raw},
    {UUIDOID, EXS_KIND_UUID, exs_hash_raw},
    {BOOLOID, EXS_KIND_BOOLEAN, exs_hash_tagged},
    {DATEOID, EXS_KIND_DATE, exs_hash_tagged},
    {TIMEOID, EXS_KIND_TIME, exs_hash_tagged},
    {TIMESTAMPOID, EXS_KIND_TIMESTAMP, exs_hash_tagged},
    {TIMESTAMPTZOID, EXS_KIND_TIMESTAMPTZ, exs_hash_tagged},
    {MACADDROID, EXS_KIND_MACADDR, exs_hash_tagged},
    {MACADDR8OID, EXS_KIND_MACADDR8, exs_hash_tagged},
    {PG_LSNOID, EXS_KIND_OTHER, exs_hash_tagged}, /* the server would fold these two to 32 bits */
    {XID8OID, EXS_KIND_OTHER, exs_hash_tagged},
    {TIMETZOID, EXS_KIND_TIMETZ, exs_hash_timetz},
    {INTERVALOID, EXS_KIND_INTERVAL, exs_hash_interval},
    {INETOID, EXS_KIND_INET, exs_hash_inet},
    {CIDROID, EXS_KIND_INET, exs_hash_inet},
    {JSONBOID, EXS_KIND_JSONB, exs_hash_jsonb},
};

static void use(ExsItemType *type, ExsKind kind, ExsHashValue *hash_value)
{
    type->kind = kind;
    type->hash_value = hash_value;
}

/* Cast to text, another extension's sketches would be counted, and not their items. */
static const char *hint_for_unhashable(Oid type)
{
    const char *cast = type == JSONOID ? "jsonb" : type == CASHOID ? "numeric" : "text";

    return exs_hint_for_peer(type,
                             psprintf("Cast the item to a type that can, as in item::%s.", cast));
}

static void use_own_hash_function(ExsItemType *type)
{
    TypeCacheEntry *entry =
        lookup_type_cache(type->base, TYPECACHE_HASH_OPFAMILY | TYPECACHE_HASH_EXTENDED_PROC);

    /* aclitem, regclass and its like are hashed by OID, which a dump and restore changes. */
    if (!OidIsValid(entry->hash_extended_proc) || entry->hash_opintype == OIDOID ||
        type->base == ACLITEMOID)
        ereport(
            ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
            errmsg("items of type %s cannot be hashed faithfully", format_type_be(type->declared)),
            errhint("%s", hint_for_unhashable(type->base)));

    FmgrInfo *function = MemoryContextAlloc(type->context, sizeof *function);

    fmgr_info_cxt(entry->hash_extended_proc, function, type->context);
    type->cache = function;
    use(type, EXS_KIND_OTHER, exs_hash_by_type);
}

static void choose_hasher(ExsItemType *type)
{
    for (size_t i = 0; i < lengthof(known_types); i++) {
        if (known_types[i].type == type->base) {
            use(type, known_types[i].kind, known_types[i].hash_value);
            return;
        }
    }
    if (type->entry->typtype == TYPTYPE_ENUM)
        use(type, EXS_KIND_TEXT, exs_hash_enum);
    else if (type->entry->typtype == TYPTYPE_COMPOSITE || type->base == RECORDOID)
        use(type, EXS_KIND_RECORD, exs_hash_record);
    else if (type->entry->typtype == TYPTYPE_RANGE)
        use(type, EXS_KIND_RANGE, exs_hash_range);
    else if (type->entry->typtype == TYPTYPE_MULTIRANGE)
        use(type, EXS_KIND_MULTIRANGE, exs_hash_multirange);
    else if (type_is_array(type->base))
        use(type, EXS_KIND_ARRAY, exs_hash_array);
    else
        use_own_hash_function(type);
}

static ExsShortcut shortcut_for(const ExsItemType *type)
{
    switch (type->base) {
    case INT8OID:
        return EXS_INT8_SHORTCUT;
    case INT4OID:
        return EXS_INT4_SHORTCUT;
    case TEXTOID:
    case VARCHAROID:
        return type->kind == EXS_KIND_TEXT && exs_text_is_utf8() ? EXS_BYTES_SHORTCUT
                                                                 : EXS_NO_SHORTCUT;
    case BYTEAOID:
        return EXS_BYTES_SHORTCUT;
    case UUIDOID:
        return EXS_UUID_SHORTCUT;
    case TIMESTAMPOID:
    case TIMESTAMPTZOID:
    case TIMEOID:
        return EXS_INSTANT_SHORTCUT;
    case DATEOID:
        return EXS_DATE_SHORTCUT;
    case INETOID:
    case CIDROID:
        return EXS_INET_SHORTCUT;
    case NUMERICOID:
        return EXS_NUMERIC_SHORTCUT;
    default:
        return EXS_NO_SHORTCUT;
    }
}

void exs_item_type_init(ExsItemType *type, Oid declared, Oid collation, MemoryContext context,
                        bool is_strict)
{
    Oid base = getBaseType(declared);
    ExsItemType made = {
        .declared = declared,
        .base = base,
        .collation = collation,
        .is_strict = is_strict,
        .entry = lookup_type_cache(base, 0),
        .context = context,
    };

    choose_hasher(&made);
    if (made.hash_value == exs_hash_string && OidIsValid(collation) &&
        !get_collation_isdeterministic(collation))
        made.kind = EXS_KIND_COLLATED_TEXT;
    exs_judge_item_type(&made);
    made.shortcut = made.is_suspect ? EXS_NO_SHORTCUT : shortcut_for(&made);

    /* Set last: a call site can outlive an error. */
    *type = made;
}

/* The others are read where they lie, even behind a one-byte header. */
static bool needs_alignment(const ExsItemType *type)
{
    const uint32 kinds = EXS_KINDS_WITH_PARTS | 1U << EXS_KIND_JSONB | 1U << EXS_KIND_OTHER;

    return (kinds >> type->kind) & 1;
}

/* One value can have a million parts, so each copy is freed at once. */
static pg_noinline uint64 hash_copy(ExsItemType *type, struct varlena *value, ExsHashing *hashing)
{
    struct varlena *copy = pg_detoast_datum(value);
    uint64 result = type->hash_value(type, PointerGetDatum(copy), hashing);

    pfree(copy);
    return result;
}

EXS_INLINE uint64 hash_in_place_or_copy(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    struct varlena *bytes = (struct varlena *)DatumGetPointer(value);

    if (EXS_UNLIKELY(type->is_suspect))
        exs_report_suspect_item(type);
    if (type->entry->typlen == -1 && VARATT_IS_EXTENDED(bytes) &&
        (VARATT_IS_EXTERNAL(bytes) || VARATT_IS_COMPRESSED(bytes) || needs_alignment(type)))
        return hash_copy(type, bytes, hashing);
    return type->hash_value(type, value, hashing);
}

uint64 exs_hash_value(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    check_stack_depth();
    CHECK_FOR_INTERRUPTS();
    return hash_in_place_or_copy(type, value, hashing);
}

static pg_noinline __attribute__((flatten)) uint64 hash_by_shortcut(ExsItemType *type, Datum value,
                                                                    ExsHashing *hashing)
{
    const ExsHash *hash = hashing->hash;
    uint64 result;

    if (hash->function == EXS_XXH3 && exs_try_shortcut(type, value, hash->seed, &result))
        return result;
    return hash_in_place_or_copy(type, value, hashing);
}

uint64 exs_hash_whole(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    const char *bytes = DatumGetPointer(value);

    if (type->shortcut == EXS_NO_SHORTCUT)
        return hash_in_place_or_copy(type, value, hashing);
    if (type->shortcut == EXS_BYTES_SHORTCUT && !VARATT_IS_EXTERNAL(bytes) &&
        !VARATT_IS_COMPRESSED(bytes))
        return exs_hash_bytes(hashing->hash, VARDATA_ANY(bytes), VARSIZE_ANY_EXHDR(bytes));
    return hash_by_shortcut(type, value, hashing);
}
