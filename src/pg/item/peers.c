#include "pg/item/peers.h"

#include "utils/builtins.h"

#define CONVERT(call) "Convert it with " call ", and merge the results."
#define NO_IMPORT "It is a sketch that exsketch cannot convert. Build from the raw rows."

/* By name, since an extension may be in any schema and has no fixed OIDs. */
static const struct {
    const char *name;
    const char *hint;
} peer_types[] = {
    {"hll", CONVERT("ull_deserialize_hll(hll_send(h))")},
    {"hll_hashval", "Pass the item itself, or use ull_hll_agg() to meet converted sketches."},
    {"tdigest", CONVERT("req_deserialize_tdigest(tdigest_send(d))")},
    {"hll_sketch", CONVERT("ull_deserialize_datasketches(s::bytea)")},
    {"theta_sketch", CONVERT("theta_deserialize_datasketches(s::bytea)")},
    {"kll_float_sketch", CONVERT("kll_deserialize_datasketches(s::bytea)")},
    {"kll_double_sketch", CONVERT("kll_deserialize_datasketches(s::bytea)")},
    {"req_float_sketch", CONVERT("req_deserialize_datasketches(s::bytea)")},
    {"frequent_strings_sketch", CONVERT("topk_deserialize_datasketches(s::bytea)")},
    {"cpc_sketch", NO_IMPORT},
    {"aod_sketch", NO_IMPORT},
    {"quantiles_double_sketch", NO_IMPORT},
    {"hyperloglog", NO_IMPORT}, /* these two are the Timescale toolkit's */
    {"uddsketch", NO_IMPORT},
};

const char *exs_hint_for_peer(Oid type, const char *otherwise)
{
    const char *dot = strrchr(format_type_extended(type, -1, FORMAT_TYPE_FORCE_QUALIFY), '.');

    for (size_t i = 0; dot && i < lengthof(peer_types); i++)
        if (strcmp(dot + 1, peer_types[i].name) == 0)
            return peer_types[i].hint;
    return otherwise;
}
