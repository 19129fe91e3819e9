/* Reading a DataSketches image whose items are of a named type. */
#include "pg/call.h"

#include "utils/builtins.h"

#include "exchange/datasketches/quantile.h"

static ExsImageItems item_type_parameter(FunctionCallInfo fcinfo, bool is_req)
{
    static const struct {
        const char *name;
        ExsImageItems items;
    } types[] = {
        {"float8", {8, false}},
        {"float4", {4, false}},
        {"bigint", {8, true}},
        {"integer", {4, true}},
    };
    const char *range =
        is_req ? "'float4' or 'integer'" : "'float8', 'float4', 'bigint' or 'integer'";
    char *name = TextDatumGetCString(exs_parameter(fcinfo, 1, "item_type", range, (Datum)0));

    for (size_t i = 0; i < lengthof(types); i++)
        if (pg_strcasecmp(name, types[i].name) == 0 && (!is_req || types[i].items.size == 4))
            return types[i].items;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("item_type must be %s, not '%s'", range, name));
    pg_unreachable();
}

static Datum from_typed_image(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    ExsImageItems items = item_type_parameter(fcinfo, family == &exs_req_family);

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));
    ExsSketch sketch = exs_read_datasketches_of(family, bytes.at, bytes.size, items);

    return exs_sketch_datum(&sketch);
}

EXS_FAMILY_FUNCTION(exsketch_kll_deserialize_datasketches_of, from_typed_image, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_req_deserialize_datasketches_of, from_typed_image, exs_req_family);
