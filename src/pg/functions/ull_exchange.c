/* An UltraLogLog from and to other libraries' bytes. */
#include "pg/call.h"

#include "exchange/datasketches/hll.h"
#include "exchange/hash4j.h"
#include "exchange/hll.h"
#include "sketch/ull/family.h"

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

EXS_SQL_FUNCTION(exsketch_ull_deserialize_hll)
{
    ExsHash hash = exs_hll_hash((int64)exs_seed_parameter(fcinfo, 1));

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));
    ExsSketch sketch = {.family = &exs_ull_family};

    if (!exs_read_hll(bytes.at, bytes.size, hash, &sketch.ull))
        PG_RETURN_NULL();
    return exs_sketch_datum(&sketch);
}

static int32 checked_argument(FunctionCallInfo fcinfo, int argument, const ExsParam *param)
{
    int64 value = exs_param_argument(fcinfo, argument, param);

    exs_check_parameter(param->name, value, param->low, param->high);
    return (int32)value;
}

EXS_SQL_FUNCTION(exsketch_ull_serialize_hll)
{
    static const ExsParam regwidth = {"regwidth", EXS_INTEGER_PARAM, 5, 1, EXS_HLL_MAX_WIDTH, NULL};
    static const ExsParam expthresh = {
        .name = "expthresh", .type = EXS_BIGINT_PARAM, .fallback = -1};
    static const ExsParam sparseon = {"sparseon", EXS_INTEGER_PARAM, 1, 0, 1, NULL};
    ExsHllOptions options = {.regwidth = checked_argument(fcinfo, 1, &regwidth)};

    options.expthresh = exs_param_argument(fcinfo, 2, &expthresh);
    options.sparseon = checked_argument(fcinfo, 3, &sparseon);
    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));
    ExsWriter writer = exs_varlena_writer();

    exs_write_hll(&writer, &sketch.ull, options);
    return exs_writer_datum(&writer);
}

EXS_SQL_FUNCTION(exsketch_ull_deserialize_datasketches)
{
    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));

    return exs_sketch_datum(&(ExsSketch){.family = &exs_ull_family,
                                         .ull = exs_read_datasketches_hll(bytes.at, bytes.size)});
}

EXS_SQL_FUNCTION(exsketch_ull_serialize_datasketches)
{
    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));
    ExsWriter writer = exs_varlena_writer();

    exs_write_datasketches_hll(&writer, &sketch.ull);
    return exs_writer_datum(&writer);
}
