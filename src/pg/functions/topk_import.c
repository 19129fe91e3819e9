/* The SQL functions that make a topk from another library's counts. */
#include "pg/call.h"

#include "utils/builtins.h"
#include "utils/jsonb.h"

#include "exchange/datasketches/frequent_items.h"
#include "pg/item/text_form.h"
#include "sketch/topk/import.h"

static const char *const topn_hint = "Pass an object of items and their counts, as in {\"a\": 3}.";

static ExsKind item_type_parameter(FunctionCallInfo fcinfo, int argument)
{
    const char *choices = "'text' or 'bigint'";
    char *name = TextDatumGetCString(exs_parameter(fcinfo, argument, "item_type", choices, 0));
    bool is_text = pg_strcasecmp(name, "text") == 0;

    if (!is_text && pg_strcasecmp(name, "bigint") != 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("item_type must be %s, not '%s'", choices, name));
    return is_text ? EXS_KIND_TEXT : EXS_KIND_NUMBER;
}

EXS_SQL_FUNCTION(exsketch_topk_deserialize_datasketches)
{
    ExsKind kind = item_type_parameter(fcinfo, 1);

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsBytes image = exs_datum_bytes(PG_GETARG_DATUM(0));
    ExsSketch sketch = exs_read_frequent_items(image.at, image.size, kind);

    return exs_sketch_datum(&sketch);
}

static uint64 count_of(const JsonbValue *key, const JsonbValue *value)
{
    if (value->type == jbvNumeric) {
        Datum number = NumericGetDatum(value->val.numeric);
        int64 count = DatumGetInt64(DirectFunctionCall1(numeric_int8, number));
        Datum whole = NumericGetDatum(int64_to_numeric(count));

        if (count >= 0 && DatumGetBool(DirectFunctionCall2(numeric_eq, number, whole)))
            return (uint64)count;
    }
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("the count of \"%.*s\" must be a whole number that is not negative",
                   key->val.string.len, key->val.string.val),
            errhint("%s", topn_hint));
    pg_unreachable();
}

/* The list's total is the sum of its counts. */
static ExsTopkList list_of(Jsonb *counts)
{
    if (!JB_ROOT_IS_OBJECT(counts))
        exs_fail(EXS_BAD_PARAMETER, topn_hint, "counts must be a JSON object");
    exs_topk_check_list_size(JB_ROOT_COUNT(counts));

    ExsTopkList list = {.kind = EXS_KIND_TEXT,
                        .entries = palloc(JB_ROOT_COUNT(counts) * sizeof(ExsTopkEntry))};
    JsonbIterator *members = JsonbIteratorInit(&counts->root);
    JsonbValue key;
    JsonbValue value;

    JsonbIteratorNext(&members, &key, true);
    while (JsonbIteratorNext(&members, &key, true) == WJB_KEY) {
        ExsTopkEntry entry = exs_entry_of_string(key.val.string.val, (size_t)key.val.string.len);

        exs_check_interrupts();
        JsonbIteratorNext(&members, &value, true);
        entry.count = count_of(&key, &value);
        list.total += entry.count;
        if (list.total > INT64_MAX)
            exs_topk_reject_total();
        if (entry.count > 0)
            list.entries[list.size++] = entry;
    }
    return list;
}

EXS_SQL_FUNCTION(exsketch_topk_from_jsonb)
{
    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsTopkList list = list_of(PG_GETARG_JSONB_P(0));
    int64 total = PG_ARGISNULL(1) ? (int64)list.total : PG_GETARG_INT64(1);

    if (total < (int64)list.total)
        exs_fail(EXS_BAD_PARAMETER, NULL,
                 "total must be at least the sum of the counts, %llu, not %lld",
                 (unsigned long long)list.total, (long long)total);
    list.doubt = (uint64)total - list.total;
    list.total = (uint64)total;

    ExsSketch sketch = {.family = &exs_topk_family,
                        .topk = exs_topk_from_list(list, &(ExsReader){.what = "counts"})};

    sketch.topk.is_unbounded = PG_ARGISNULL(1);
    return exs_sketch_datum(&sketch);
}
