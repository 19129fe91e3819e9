#include "pg/item/hll.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "pg/item/peers.h"
#include "sketch/hash.h"

/* What the hll_hash_* function of each type takes, or else hll_hash_any. */
static const struct {
    Oid type;
    ExsKind kind;
    ExsHllBytes bytes;
    uint32 size;
    Oid send;
} known_types[] = {
    {BOOLOID, EXS_KIND_BOOLEAN, EXS_HLL_DATUM, 1, InvalidOid},
    {CHAROID, EXS_KIND_TEXT, EXS_HLL_DATUM, 1, InvalidOid},
    {INT2OID, EXS_KIND_SMALLINT, EXS_HLL_DATUM, 2, InvalidOid},
    {INT4OID, EXS_KIND_INTEGER, EXS_HLL_DATUM, 4, InvalidOid},
    {INT8OID, EXS_KIND_BIGINT, EXS_HLL_DATUM, 8, InvalidOid},
    {OIDOID, EXS_KIND_INTEGER, EXS_HLL_DATUM, 4, InvalidOid},
    {FLOAT4OID, EXS_KIND_NUMBER, EXS_HLL_DATUM, 4, InvalidOid},
    {FLOAT8OID, EXS_KIND_NUMBER, EXS_HLL_DATUM, 8, InvalidOid},
    {DATEOID, EXS_KIND_DATE, EXS_HLL_DATUM, 4, InvalidOid},
    {TIMEOID, EXS_KIND_TIME, EXS_HLL_DATUM, 8, InvalidOid},
    {TIMESTAMPOID, EXS_KIND_TIMESTAMP, EXS_HLL_DATUM, 8, InvalidOid},
    {TIMESTAMPTZOID, EXS_KIND_TIMESTAMPTZ, EXS_HLL_DATUM, 8, InvalidOid},
    {TEXTOID, EXS_KIND_TEXT, EXS_HLL_VARLENA, 0, InvalidOid},
    {VARCHAROID, EXS_KIND_TEXT, EXS_HLL_VARLENA, 0, InvalidOid},
    {BYTEAOID, EXS_KIND_BYTEA, EXS_HLL_VARLENA, 0, InvalidOid},
    {UUIDOID, EXS_KIND_UUID, EXS_HLL_FIXED, 16, InvalidOid},
    {MACADDROID, EXS_KIND_MACADDR, EXS_HLL_FIXED, 6, InvalidOid},
    {INTERVALOID, EXS_KIND_INTERVAL, EXS_HLL_SENT, 0, F_INTERVAL_SEND},
    {TIMETZOID, EXS_KIND_TIMETZ, EXS_HLL_SENT, 0, F_TIMETZ_SEND},
};

/* By name, since its extension may be in any schema and has no fixed OIDs. */
static bool is_hashval(Oid type)
{
    HeapTuple tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type));

    if (!HeapTupleIsValid(tuple))
        elog(ERROR, "cache lookup failed for type %u", type);

    Form_pg_type form = (Form_pg_type)GETSTRUCT(tuple);
    bool matches =
        form->typbyval && form->typlen == 8 && strcmp(NameStr(form->typname), "hll_hashval") == 0;

    ReleaseSysCache(tuple);
    return matches;
}

static const char *hint_for_refused(Oid type)
{
    return exs_hint_for_peer(
        type, psprintf("Cast the item to the type that the old sketches hashed, as in item::%s, "
                       "or pass hll_hash_any(item).",
                       type == NUMERICOID ? "bigint" : "text"));
}

static ExsHllType describe(Oid declared)
{
    Oid base = getBaseType(declared);

    for (size_t i = 0; i < lengthof(known_types); i++)
        if (known_types[i].type == base)
            return (ExsHllType){known_types[i].bytes, known_types[i].size, known_types[i].send,
                                exs_kinds_of(known_types[i].kind)};
    if (!is_hashval(base))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
                errmsg("postgresql-hll has no portable hash for items of type %s",
                       format_type_be(declared)),
                errhint("%s", hint_for_refused(base)));
    return (ExsHllType){.bytes = EXS_HLL_HASHED, .kinds = EXS_UNKNOWN_KINDS};
}

ExsHllType *exs_learn_hll_type(FunctionCallInfo fcinfo, bool is_array)
{
    Oid declared = get_fn_expr_argtype(fcinfo->flinfo, 1);

    if (!OidIsValid(declared))
        ereport(ERROR, errcode(ERRCODE_INDETERMINATE_DATATYPE),
                errmsg("could not determine the type of the item"));

    ExsHllType described = describe(is_array ? get_base_element_type(declared) : declared);
    ExsHllType *type = MemoryContextAlloc(fcinfo->flinfo->fn_mcxt, sizeof *type);

    *type = described;
    exs_call_site(fcinfo)->own = type;
    return type;
}

static uint64 hash_varlena(struct varlena *value, uint32 seed)
{
    bool is_toasted = VARATT_IS_EXTERNAL(value) || VARATT_IS_COMPRESSED(value);
    struct varlena *plain = is_toasted ? pg_detoast_datum_packed(value) : value;
    uint64 hash = exs_murmur3(VARDATA_ANY(plain), VARSIZE_ANY_EXHDR(plain), seed);

    if (plain != value)
        pfree(plain);
    return hash;
}

static uint64 own_hash(const ExsHllType *type, Datum value, uint32 seed)
{
    uint8_t low_first[8];
    bytea *sent;
    uint64 hash;

    switch (type->bytes) {
    case EXS_HLL_DATUM:
        exs_store(low_first, 8, type->size == 8 ? DatumGetUInt64(value) : DatumGetUInt32(value));
        return exs_murmur3(low_first, type->size, seed);
    case EXS_HLL_FIXED:
        return exs_murmur3(DatumGetPointer(value), type->size, seed);
    case EXS_HLL_VARLENA:
        return hash_varlena((struct varlena *)DatumGetPointer(value), seed);
    case EXS_HLL_SENT:
        sent = OidSendFunctionCall(type->send, value);
        hash = hash_varlena(sent, seed);
        pfree(sent);
        return hash;
    default:
        return DatumGetUInt64(value);
    }
}

uint64 exs_hash_as_hll(const ExsHllType *type, Datum value, uint64 seed)
{
    return exs_reverse_bits(own_hash(type, value, (uint32)seed));
}
