#include "pg/item/datasketches.h"

#include <math.h>

#include "utils/builtins.h"

/* Java's one NaN. */
#define CANONICAL_NAN UINT64CONST(0x7FF8000000000000)

static ExsItem float_item(double value, uint64 seed)
{
    /* Adding 0 turns -0 into 0. */
    uint64 bits = isnan(value) ? CANONICAL_NAN : exs_double_bits(value + 0.0);

    return (ExsItem){exs_datasketches_word(bits, seed), exs_kinds_of(EXS_KIND_FLOAT)};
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

ExsItem exs_datasketches_item(ExsItemType *type, Datum value, const ExsHash *hash)
{
    ExsItem item = {.kinds = exs_kinds_of(EXS_KIND_NUMBER)};

    if (exs_try_datasketches_integer(type, value, hash->seed, &item.hash))
        return item;
    if (type->base == INT2OID) {
        item.hash = exs_datasketches_word((uint64)DatumGetInt16(value), hash->seed);
        return item;
    }
    if (type->base == FLOAT4OID || type->base == FLOAT8OID)
        return float_item(type->base == FLOAT4OID ? DatumGetFloat4(value) : DatumGetFloat8(value),
                          hash->seed);
    if (!is_plain_bytes(type))
        refuse(type);
    item = exs_hash_item(type, value, hash);
    if (item.hash == exs_murmur3("", 0, hash->seed))
        item.hash = 0;
    return item;
}
