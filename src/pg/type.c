#include "pg/type.h"

#include "lib/stringinfo.h"
#include "utils/builtins.h"

#include "base/memory.h"
#include "exchange/exsk/exsk.h"
#include "exchange/import.h"
#include "exchange/text.h"
#include "pg/host.h"

/* Encoding again leaves one spelling of each sketch, whatever came in. */
static Datum admit(ExsSketch sketch, int32 typmod)
{
    exs_enforce_typmod(&sketch, typmod);
    return exs_sketch_datum(&sketch);
}

typedef struct Parsing {
    FunctionCallInfo fcinfo;
    const ExsFamily *family;
    Datum result;
} Parsing;

static void parse(void *argument)
{
    Parsing *parsing = argument;
    FunctionCallInfo fcinfo = parsing->fcinfo;

    parsing->result =
        admit(exs_import_text(parsing->family, PG_GETARG_CSTRING(0)), PG_GETARG_INT32(2));
}

Datum exs_input(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    Parsing parsing = {fcinfo, family, (Datum)0};
    ExsError failure;

    if (!EXS_WANTS_SOFT_ERROR(fcinfo))
        parse(&parsing);
    else if (!exs_try(parse, &parsing, &failure))
        EXS_SAVE_ERROR(fcinfo, errcode(exs_sqlstate(failure.code)), errmsg("%s", failure.message),
                       failure.hint ? errhint("%s", failure.hint) : 0);
    return parsing.result;
}

Datum exs_receive(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    StringInfo message = (StringInfo)PG_GETARG_POINTER(0);
    const uint8_t *bytes = (const uint8_t *)message->data + message->cursor;
    size_t size = (size_t)(message->len - message->cursor);

    message->cursor = message->len;
    return admit(exs_import(family, bytes, size), PG_GETARG_INT32(2));
}

Datum exs_from_bytea(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));

    return admit(exs_import(family, bytes.at, bytes.size), -1);
}

Datum exs_new(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    ExsParams params = exs_params_argument(fcinfo, 0, family);

    exs_check_params(family, &params);
    return exs_builder_datum(family, family->ops->start(EXS_SCRATCH, family, &params));
}

Datum exs_deserialize(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));

    return admit(exs_read_exsk(family, bytes.at, bytes.size), -1);
}

EXS_SQL_FUNCTION(exsketch_serialize)
{
    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));
    ExsWriter writer = exs_varlena_writer();

    /* Only ull_serialize has a second argument. */
    if (PG_NARGS() > 1 && !PG_ARGISNULL(1))
        exs_write_ull_exsk(&writer, &sketch, PG_GETARG_INT32(1));
    else
        exs_write_exsk(&writer, &sketch);
    return exs_writer_datum(&writer);
}

EXS_SQL_FUNCTION(exsketch_size_bytes)
{
    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    PG_RETURN_INT64((int64)exs_exsk_state_size(&sketch));
}

EXS_SQL_FUNCTION(exsketch_merge)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);
    if (PG_ARGISNULL(0))
        return PG_GETARG_DATUM(1);

    ExsSketch a = exs_datum_sketch(PG_GETARG_DATUM(0));
    ExsSketch b = exs_datum_sketch(PG_GETARG_DATUM(1));

    return exs_builder_datum(a.family, exs_merge_into(EXS_SCRATCH, exs_thaw(&a), &b));
}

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
    for (size_t at = 0; at < stored.size; at += EXS_MEMORY_PIECE) {
        exs_check_interrupts();
        end +=
            hex_encode((const char *)stored.at + at, Min(EXS_MEMORY_PIECE, stored.size - at), end);
    }
    end += hex_encode((const char *)checksum, EXS_CRC_SIZE, end);
    *end = '\0';
    PG_RETURN_CSTRING(text);
}
