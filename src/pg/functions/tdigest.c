/* kll_deserialize_tdigest and req_deserialize_tdigest. */
#include "pg/call.h"

#include "exchange/tdigest.h"

static Datum from_tdigest(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    int64 k = exs_param_argument(fcinfo, 1, &family->params[0]);

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    bytea *data = PG_GETARG_BYTEA_PP(0);
    ExsSketch sketch =
        exs_read_tdigest(family, (const uint8 *)VARDATA_ANY(data), VARSIZE_ANY_EXHDR(data), k);

    return exs_sketch_datum(&sketch);
}

EXS_FAMILY_FUNCTION(exsketch_kll_deserialize_tdigest, from_tdigest, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_req_deserialize_tdigest, from_tdigest, exs_req_family);
