/* Hashing jsonb by its content. */
#include "pg/item/hashers.h"

#include "miscadmin.h"
#include "utils/jsonb.h"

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
        return exs_hash_small_term(hashing->hash, EXS_KIND_BOOLEAN, value->val.boolean, 1);
    case jbvBinary:
        return hash_json_container(value->val.binary.data, hashing);
    default:
        return exs_hash_null(hashing->hash);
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
            content += exs_hash_pair(hashing->hash, EXS_KIND_RECORD, key,
                                     hash_json_value(&value, hashing));
        else if (token == WJB_ELEM)
            content = exs_hash_pair(hashing->hash, EXS_KIND_ARRAY, content,
                                    hash_json_value(&value, hashing));
    }

    uint64 shape = JsonContainerIsScalar(container) ? 0 : JsonContainerIsArray(container) ? 1 : 2;

    return exs_hash_pair(hashing->hash, EXS_KIND_JSONB, shape, content);
}

uint64 exs_hash_jsonb(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    return hash_json_container(&DatumGetJsonbP(value)->root, hashing);
}
