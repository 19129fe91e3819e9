/* The SQL functions for other libraries' formats. */
#include "pg/call.h"

#include "utils/builtins.h"

#include "exchange/datasketches/quantile.h"
#include "exchange/exsk/envelope.h"
#include "exchange/hash4j.h"

EXS_SQL_FUNCTION(exsketch_size_bytes)
{
    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    PG_RETURN_INT64((int64)sketch.family->ops->state_size(&sketch));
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

static size_t item_size_parameter(FunctionCallInfo fcinfo, int argument)
{
    const char *range = "'float8' or 'float4'";
    char *name = TextDatumGetCString(exs_parameter(fcinfo, argument, "item_type", range, (Datum)0));

    if (pg_strcasecmp(name, "float8") == 0)
        return 8;
    if (pg_strcasecmp(name, "float4") != 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("item_type must be %s, not '%s'", range, name));
    return 4;
}

EXS_SQL_FUNCTION(exsketch_serialize_datasketches)
{
    /* Only KLL has a choice. */
    size_t item_size = PG_NARGS() > 1 ? item_size_parameter(fcinfo, 1) : 4;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));
    ExsWriter writer = exs_varlena_writer();

    exs_write_datasketches(&writer, &sketch.quantile, item_size);
    return exs_writer_datum(&writer);
}

#define IMPORT_FUNCTION(symbol, read, name)                                                        \
    EXS_SQL_FUNCTION(symbol)                                                                       \
    {                                                                                              \
        ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));                                      \
        ExsSketch sketch = read(&exs_##name##_family, bytes.at, bytes.size);                       \
                                                                                                   \
        return exs_sketch_datum(&sketch);                                                          \
    }

IMPORT_FUNCTION(exsketch_kll_deserialize, exs_read_exsk, kll)
IMPORT_FUNCTION(exsketch_req_deserialize, exs_read_exsk, req)
IMPORT_FUNCTION(exsketch_ull_deserialize, exs_read_exsk, ull)
IMPORT_FUNCTION(exsketch_cms_deserialize, exs_read_exsk, cms)
IMPORT_FUNCTION(exsketch_kll_deserialize_datasketches, exs_read_datasketches, kll)
IMPORT_FUNCTION(exsketch_req_deserialize_datasketches, exs_read_datasketches, req)

EXS_SQL_FUNCTION(exsketch_ull_registers)
{
    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));
    ExsWriter writer = exs_varlena_writer();

    /* hash4j would take the missing bits for updates that were never seen, and count too few. */
    if (sketch.ull.params.max_only)
        exs_fail(EXS_BAD_PARAMETER, "Export it with ull_serialize(), or rebuild it from its items.",
                 "a max-only ull lacks the bits that hash4j's registers need");
    exs_write_bytes(&writer, exs_ull_registers(&sketch.ull),
                    exs_ull_register_count(sketch.ull.params.p));
    return exs_writer_datum(&writer);
}

EXS_SQL_FUNCTION(exsketch_ull_from_registers)
{
    ExsHash hash = {.seed = exs_seed_parameter(fcinfo, 1)};

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));
    ExsSketch sketch = exs_read_registers(bytes.at, bytes.size, hash);

    return exs_sketch_datum(&sketch);
}
