/* What makes the four families column types: input and output, casts, and equality. */
#include "pg/typmod.h"

#include "common/hashfn.h"
#include "lib/stringinfo.h"
#include "utils/builtins.h"

#include "exchange/text.h"
#include "sketch/stored.h"

/* Encoding again leaves one spelling of each sketch, whatever came in. */
static Datum admit(ExsSketch sketch, int32 typmod)
{
    exs_enforce_typmod(&sketch, typmod);
    return exs_sketch_datum(&sketch);
}

static Datum parse(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    return admit(exs_import_text(family, PG_GETARG_CSTRING(0)), PG_GETARG_INT32(2));
}

/* Parsing holds nothing but memory, so its errors can be caught without a subtransaction. */
static Datum parse_softly(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    MemoryContext caller = CurrentMemoryContext;
    volatile Datum result = (Datum)0;

    PG_TRY();
    {
        result = parse(fcinfo, family);
    }
    PG_CATCH();
    {
        int sqlstate = geterrcode();

        MemoryContextSwitchTo(caller);
        if (ERRCODE_TO_CATEGORY(sqlstate) != ERRCODE_DATA_EXCEPTION &&
            sqlstate != ERRCODE_PROGRAM_LIMIT_EXCEEDED)
            PG_RE_THROW();

        ErrorData *error = CopyErrorData();

        FlushErrorState();
        EXS_SAVE_ERROR(fcinfo, errcode(sqlstate), errmsg("%s", error->message),
                       error->hint ? errhint("%s", error->hint) : 0);
    }
    PG_END_TRY();
    return result;
}

static Datum input(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    return EXS_WANTS_SOFT_ERROR(fcinfo) ? parse_softly(fcinfo, family) : parse(fcinfo, family);
}

static Datum receive(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    StringInfo message = (StringInfo)PG_GETARG_POINTER(0);
    const uint8_t *bytes = (const uint8_t *)message->data + message->cursor;
    size_t size = (size_t)(message->len - message->cursor);

    message->cursor = message->len;
    return admit(exs_import(family, bytes, size), PG_GETARG_INT32(2));
}

static Datum from_bytea(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));

    return admit(exs_import(family, bytes.at, bytes.size), -1);
}

/* These can't learn their family from a stored value. */
#define TYPE_FUNCTIONS(name)                                                                       \
    EXS_SQL_FUNCTION(exsketch_##name##_in)                                                         \
    {                                                                                              \
        return input(fcinfo, &exs_##name##_family);                                                \
    }                                                                                              \
    EXS_SQL_FUNCTION(exsketch_##name##_recv)                                                       \
    {                                                                                              \
        return receive(fcinfo, &exs_##name##_family);                                              \
    }                                                                                              \
    EXS_SQL_FUNCTION(exsketch_##name##_from_bytea)                                                 \
    {                                                                                              \
        return from_bytea(fcinfo, &exs_##name##_family);                                           \
    }                                                                                              \
    EXS_SQL_FUNCTION(exsketch_##name##_typmod_in)                                                  \
    {                                                                                              \
        PG_RETURN_INT32(exs_parse_typmod(&exs_##name##_family, PG_GETARG_ARRAYTYPE_P(0)));         \
    }                                                                                              \
    EXS_SQL_FUNCTION(exsketch_##name##_typmod_out)                                                 \
    {                                                                                              \
        PG_RETURN_CSTRING(exs_format_typmod(&exs_##name##_family, PG_GETARG_INT32(0)));            \
    }

TYPE_FUNCTIONS(kll)
TYPE_FUNCTIONS(req)
TYPE_FUNCTIONS(ull)
TYPE_FUNCTIONS(cms)

EXS_SQL_FUNCTION(exsketch_send)
{
    ExsBytes stored = exs_datum_bytes(PG_GETARG_DATUM(0));
    ExsWriter writer = exs_varlena_writer();

    exs_write_bytes(&writer, stored.at, stored.size);
    exs_write_checksum(&writer, VARHDRSZ);
    return exs_writer_datum(&writer);
}

EXS_SQL_FUNCTION(exsketch_out)
{
    ExsBytes stored = exs_datum_bytes(PG_GETARG_DATUM(0));
    uint8_t checksum[EXS_CRC_SIZE];
    char *text = palloc(2 * (stored.size + EXS_CRC_SIZE) + sizeof "\\x");
    char *end = text;

    exs_store(checksum, EXS_CRC_SIZE, exs_crc32c(stored.at, stored.size));
    *end++ = '\\';
    *end++ = 'x';
    end += hex_encode((const char *)stored.at, stored.size, end);
    end += hex_encode((const char *)checksum, EXS_CRC_SIZE, end);
    *end = '\0';
    PG_RETURN_CSTRING(text);
}

/* An index calls its operators many times in one memory context, so copies are freed. */
static bool are_equal(FunctionCallInfo fcinfo)
{
    bytea *a = PG_GETARG_BYTEA_PP(0);
    bytea *b = PG_GETARG_BYTEA_PP(1);
    ExsReader left = exs_stored_content((const uint8_t *)VARDATA_ANY(a), VARSIZE_ANY_EXHDR(a));
    ExsReader right = exs_stored_content((const uint8_t *)VARDATA_ANY(b), VARSIZE_ANY_EXHDR(b));
    bool equal = memcmp(VARDATA_ANY(a), VARDATA_ANY(b), EXS_STORED_HEADER_SIZE) == 0 &&
                 exs_remaining(&left) == exs_remaining(&right) &&
                 memcmp(left.at, right.at, exs_remaining(&left)) == 0;

    PG_FREE_IF_COPY(a, 0);
    PG_FREE_IF_COPY(b, 1);
    return equal;
}

EXS_SQL_FUNCTION(exsketch_eq)
{
    PG_RETURN_BOOL(are_equal(fcinfo));
}

EXS_SQL_FUNCTION(exsketch_ne)
{
    PG_RETURN_BOOL(!are_equal(fcinfo));
}

static uint64 hash_content(FunctionCallInfo fcinfo, uint64 seed)
{
    bytea *value = PG_GETARG_BYTEA_PP(0);
    ExsReader content =
        exs_stored_content((const uint8_t *)VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value));
    uint64 hash = hash_bytes_extended(content.at, (int)exs_remaining(&content), seed);

    PG_FREE_IF_COPY(value, 0);
    return hash;
}

EXS_SQL_FUNCTION(exsketch_hash_value)
{
    PG_RETURN_UINT32((uint32)hash_content(fcinfo, 0));
}

EXS_SQL_FUNCTION(exsketch_hash_value_extended)
{
    PG_RETURN_UINT64(hash_content(fcinfo, (uint64)PG_GETARG_INT64(1)));
}
