/* Hashing strings and enum labels as UTF-8. */
#include "pg/datum.h"

#include "catalog/pg_conversion.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "utils/builtins.h"
#include "utils/hsearch.h"
#include "utils/inval.h"
#include "utils/memutils.h"
#include "utils/syscache.h"

#include "pg/item/hashers.h"
#include "pg/item/item.h"

/* SQL_ASCII says nothing of its bytes above 127, so they are taken as they are. */
bool exs_text_is_utf8(void)
{
    return GetDatabaseEncoding() == PG_UTF8 || GetDatabaseEncoding() == PG_SQL_ASCII;
}

/* The built-in conversion, whatever the search path and the client's encoding are, or NULL. */
static FmgrInfo *conversion_to_utf8(void)
{
    static FmgrInfo conversion;

    if (!OidIsValid(conversion.fn_oid)) {
        Oid function = FindDefaultConversion(PG_CATALOG_NAMESPACE, GetDatabaseEncoding(), PG_UTF8);

        if (!OidIsValid(function))
            return NULL;
        fmgr_info_cxt(function, &conversion, TopMemoryContext);
    }
    return &conversion;
}

/* False if some character has no UTF-8 form. */
static bool convert_to_utf8(const char *text, size_t size, char *utf8)
{
    FmgrInfo *conversion = conversion_to_utf8();
    const Datum stop_without_error = BoolGetDatum(true);

    if (!conversion)
        return false;

    Datum converted =
        FunctionCall6(conversion, Int32GetDatum(GetDatabaseEncoding()), Int32GetDatum(PG_UTF8),
                      CStringGetDatum(text), CStringGetDatum(utf8), Int32GetDatum((int32)size),
                      stop_without_error);

    return DatumGetInt32(converted) == (int32)size;
}

/* The same bytes in another encoding are other text. */
static uint64 hash_with_encoding(const char *text, size_t size, const ExsHash *hash)
{
    const char *encoding = GetDatabaseEncodingName();

    return exs_hash_pair(hash, EXS_KIND_TEXT, exs_hash_bytes(hash, encoding, strlen(encoding)),
                         exs_hash_bytes(hash, text, size));
}

static bool is_ascii(const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (IS_HIGHBIT_SET(text[i]))
            return false;
    return true;
}

uint64 exs_hash_as_utf8(const char *text, size_t size, const ExsHashing *hashing)
{
    if (exs_text_is_utf8() || is_ascii(text, size))
        return exs_hash_bytes(hashing->hash, text, size);

    char on_stack[1024];
    size_t room = size * MAX_CONVERSION_GROWTH + 1;
    char *utf8 =
        room <= sizeof on_stack ? on_stack : MemoryContextAllocHuge(CurrentMemoryContext, room);
    uint64 hash = convert_to_utf8(text, size, utf8)
                      ? exs_hash_bytes(hashing->hash, utf8, strlen(utf8))
                      : hash_with_encoding(text, size, hashing->hash);

    if (utf8 != on_stack)
        pfree(utf8);
    return hash;
}

static ExsBytes characters_of(const ExsItemType *type, Datum value)
{
    if (type->base == NAMEOID || type->base == UNKNOWNOID)
        return (ExsBytes){(const uint8 *)DatumGetPointer(value), strlen(DatumGetPointer(value))};

    ExsBytes bytes = exs_datum_bytes(value);

    while (type->base == BPCHAROID && bytes.size > 0 && bytes.at[bytes.size - 1] == ' ')
        bytes.size--;
    return bytes;
}

uint64 exs_hash_string(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    if (type->base == CHAROID) {
        char byte = DatumGetChar(value);

        return exs_hash_bytes(hashing->hash, &byte, byte != '\0');
    }

    ExsBytes bytes = characters_of(type, value);

    if (type->kind == EXS_KIND_TEXT)
        return exs_hash_as_utf8((const char *)bytes.at, bytes.size, hashing);

    /* Only the collation knows which strings are equal. */
    text *string = cstring_to_text_with_len((const char *)bytes.at, (int)bytes.size);
    Datum own = DirectFunctionCall2Coll(hashtextextended, type->collation, PointerGetDatum(string),
                                        Int64GetDatum(0));

    pfree(string);
    return exs_hash_pair(hashing->hash, EXS_KIND_COLLATED_TEXT, DatumGetUInt64(own), 0);
}

typedef struct Label {
    Oid value;
    uint64 generation;
    NameData text;
} Label;

/* Moves on when any label is renamed, which makes every remembered one stale. */
static uint64 label_generation = 1;

static void forget_labels(Datum argument, int cache, uint32 hash)
{
    label_generation++;
}

void exs_watch_enum_labels(void)
{
    CacheRegisterSyscacheCallback(ENUMOID, forget_labels, (Datum)0);
}

uint64 exs_hash_enum(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    Oid oid = DatumGetObjectId(value);
    bool found;

    if (!type->cache) {
        HASHCTL options = {
            .keysize = sizeof(Oid), .entrysize = sizeof(Label), .hcxt = type->context};

        type->cache = hash_create("exsketch enum labels", 16, &options,
                                  HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);
    }

    Label *label = hash_search(type->cache, &oid, HASH_ENTER, &found);

    if (!found || label->generation != label_generation) {
        uint64 generation = label_generation;

        label->generation = 0;
        namestrcpy(&label->text, DatumGetCString(DirectFunctionCall1(enum_out, value)));
        label->generation = generation;
    }
    return exs_hash_as_utf8(NameStr(label->text), strlen(NameStr(label->text)), hashing);
}
