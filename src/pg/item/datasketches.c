#include "pg/item/datasketches.h"

#include <math.h>

#include "utils/builtins.h"

/* Java's one NaN. */
#define CANONICAL_NAN UINT64CONST(0x7FF8000000000000)

static ExsItem word_item(uint64 word, ExsKind kind, const ExsHash *hash)
{
    word = exs_little_endian(word);
    return (ExsItem){exs_hash_bytes(hash, &word, sizeof word), exs_kinds_of(kind)};
}

static ExsItem float_item(double value, const ExsHash *hash)
{
    /* Adding 0 turns -0 into 0. */
    return word_item(isnan(value) ? CANONICAL_NAN : exs_double_bits(value + 0.0), EXS_KIND_FLOAT,
                     hash);
}

static bool is_plain_bytes(const ExsItemType *type)
{
    bool is_string = type->base == TEXTOID || type->base == VARCHAROID || type->base == BPCHAROID ||
                     type->base == NAMEOID;

    return type->base == BYTEAOID || (is_string && type->kind == EXS_KIND_TEXT);
}

static _Noreturn void refuse(const ExsItemType *type)
{
    if (type->kind == EXS_KIND_COLLATED_TEXT)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
                errmsg("DataSketches' hash cannot follow a nondeterministic collation"),
                errhint("Hash the text as it is spelled, as in item COLLATE \"C\"."));
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
            errmsg("DataSketches' hash is not defined for type %s", format_type_be(type->declared)),
            errhint("Cast the item to what the other side hashed: bigint, float8, text or bytea."));
    pg_unreachable();
}

void exs_check_datasketches_type(const ExsItemType *type)
{
    bool is_number = type->base == INT8OID || type->base == INT4OID || type->base == INT2OID ||
                     type->base == FLOAT8OID || type->base == FLOAT4OID;

    if (!is_number && !is_plain_bytes(type))
        refuse(type);
}

ExsItem exs_datasketches_item(ExsItemType *type, Datum value, const ExsHash *hash)
{
    switch (type->base) {
    case INT8OID:
        return word_item((uint64)DatumGetInt64(value), EXS_KIND_NUMBER, hash);
    case INT4OID:
        return word_item((uint64)DatumGetInt32(value), EXS_KIND_NUMBER, hash);
    case INT2OID:
        return word_item((uint64)DatumGetInt16(value), EXS_KIND_NUMBER, hash);
    case FLOAT8OID:
        return float_item(DatumGetFloat8(value), hash);
    case FLOAT4OID:
        return float_item(DatumGetFloat4(value), hash);
    default:
        exs_check_datasketches_type(type);
    }

    ExsItem item = exs_hash_item(type, value, hash);

    if (item.hash == exs_hash_bytes(hash, "", 0))
        item.hash = 0;
    return item;
}
