#include "pg/functions/otlp_fields.h"

#include <math.h>

#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/numeric.h"

#include "pg/functions/quantile_numeric.h"

#define SHOWN_BYTES 40

/* Of a number or a string. */
static char *text_of(const JsonbValue *value)
{
    if (value->type == jbvString)
        return pnstrdup(value->val.string.val, value->val.string.len);
    return numeric_normalize(value->val.numeric);
}

static _Noreturn void refuse(ExsField field, const char *wanted)
{
    const JsonbValue *value = &field.value;

    if (value->type == jbvString || value->type == jbvNumeric) {
        const char *text = text_of(value);
        const char *quote = value->type == jbvString ? "\"" : "";
        int shown = pg_mbcliplen(text, (int)strlen(text), SHOWN_BYTES);

        exs_reject_point(field.owner, "%s must be %s, not %s%.*s%s%s", field.name, wanted, quote,
                         shown, text, text[shown] ? "..." : "", quote);
    }
    exs_reject_point(field.owner, "%s must be %s, not a JSON %s", field.name, wanted,
                     JsonbTypeName(&field.value));
}

ExsField exs_field(ExsField message, const char *name)
{
    ExsField field = {{.type = jbvNull}, name, message.owner};
    const char *key = strrchr(name, '.') ? strrchr(name, '.') + 1 : name;

    if (!exs_is_given(message))
        return field;
    if (message.value.type != jbvBinary || !JsonContainerIsObject(message.value.val.binary.data))
        refuse(message, "an object");
    getKeyJsonValueFromContainer(message.value.val.binary.data, key, (int)strlen(key),
                                 &field.value);
    return field;
}

size_t exs_list_size(ExsField list)
{
    if (!exs_is_given(list))
        return 0;
    if (list.value.type != jbvBinary || !JsonContainerIsArray(list.value.val.binary.data))
        refuse(list, "an array");
    return JsonContainerSize(list.value.val.binary.data);
}

bool exs_next_element(ExsElements *elements)
{
    CHECK_FOR_INTERRUPTS();
    if (!elements->rest) {
        if (exs_list_size(elements->list) == 0)
            return false;
        elements->element = elements->list;
        elements->element.name = psprintf("an element of %s", elements->list.name);
        elements->rest = JsonbIteratorInit(elements->list.value.val.binary.data);
        JsonbIteratorNext(&elements->rest, &elements->element.value, true);
    }
    if (JsonbIteratorNext(&elements->rest, &elements->element.value, true) != WJB_ELEM)
        return false;
    if (!exs_is_given(elements->element))
        exs_reject_point(elements->list.owner, "%s must not contain null", elements->list.name);
    return true;
}

JsonbValue exs_string_field(ExsField field)
{
    static char nothing[] = "";

    if (!exs_is_given(field))
        return (JsonbValue){.type = jbvString, .val.string = {0, nothing}};
    if (field.value.type != jbvString)
        refuse(field, "a string");
    return field.value;
}

/* False unless all of the text is a decimal number, or a word for one that is not finite. */
static bool parse_double(const char *text, double *value)
{
    bool is_word =
        strcmp(text, "NaN") == 0 || strcmp(text, "Infinity") == 0 || strcmp(text, "-Infinity") == 0;
    char *end;

    *value = strtod(text, &end);
    return is_word ||
           (end > text && !*end && !text[strspn(text, "0123456789+-.eE")] && isfinite(*value));
}

static bool parse_integer(const char *text, int64 *value)
{
    char *end;
    double number;

    errno = 0;
    *value = strtoll(text, &end, 10);
    if (errno == 0 && end > text && !*end && !isspace((unsigned char)*text))
        return true;

    /* Such as 5.0 or 1e3. */
    if (!parse_double(text, &number) || !(fabs(number) < 0x1p53) || number != floor(number))
        return false;
    *value = (int64)number;
    return true;
}

static bool read_integer(const JsonbValue *json, int64 *value)
{
    uint64 digits;
    int places;
    bool is_negative;

    /* Nearly all of a payload's numbers are small counts. */
    if (json->type == jbvNumeric &&
        exs_read_short_numeric(NumericGetDatum(json->val.numeric), &digits, &places,
                               &is_negative) &&
        (places == 0 || digits == 0) && digits <= INT64_MAX) {
        *value = is_negative ? -(int64)digits : (int64)digits;
        return true;
    }
    if (json->type != jbvNumeric && json->type != jbvString)
        return false;

    char *text = text_of(json);
    bool is_integer = parse_integer(text, value);

    pfree(text);
    return is_integer;
}

int64 exs_integer_field(ExsField field, int64 low, int64 high)
{
    int64 value = 0;

    if (exs_is_given(field) && (!read_integer(&field.value, &value) || value < low || value > high))
        refuse(field, psprintf("an integer from %lld to %lld", (long long)low, (long long)high));
    return value;
}

double exs_double_field(ExsField field, double fallback)
{
    double value;

    if (!exs_is_given(field))
        return fallback;
    if (field.value.type != jbvNumeric && field.value.type != jbvString)
        refuse(field, "a double");

    char *text = text_of(&field.value);

    if (!parse_double(text, &value))
        refuse(field, "a double");
    pfree(text);
    return value;
}

static JsonbValue *push_attributes(ExsJsonbState *state, ExsField list);

static JsonbValue number_of(Datum numeric)
{
    return (JsonbValue){.type = jbvNumeric, .val.numeric = DatumGetNumeric(numeric)};
}

/* Of an AnyValue that is no list; null if it is empty, or of a kind that is newer than this. */
static JsonbValue scalar_of(ExsField any)
{
    ExsField field;

    if (exs_is_given(field = exs_field(any, "stringValue")) ||
        exs_is_given(field = exs_field(any, "bytesValue")))
        return exs_string_field(field);
    if (exs_is_given(field = exs_field(any, "intValue")))
        return number_of(
            NumericGetDatum(int64_to_numeric(exs_integer_field(field, INT64_MIN, INT64_MAX))));
    if (exs_is_given(field = exs_field(any, "doubleValue"))) {
        if (!isfinite(exs_double_field(field, 0)) || field.value.type == jbvNumeric)
            return field.value;
        return number_of(DirectFunctionCall3(numeric_in, CStringGetDatum(text_of(&field.value)),
                                             ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1)));
    }
    if (exs_is_given(field = exs_field(any, "boolValue")) && field.value.type != jbvBool)
        refuse(field, "true or false");
    return field.value;
}

static void push_any(ExsJsonbState *state, JsonbIteratorToken place, ExsField any)
{
    ExsField array = exs_field(any, "arrayValue");
    ExsField object = exs_field(any, "kvlistValue");

    check_stack_depth();
    if (exs_is_given(object)) {
        push_attributes(state, exs_field(object, "kvlistValue.values"));
    } else if (exs_is_given(array)) {
        pushJsonbValue(state, WJB_BEGIN_ARRAY, NULL);
        for (ExsElements each = {.list = exs_field(array, "arrayValue.values")};
             exs_next_element(&each);)
            push_any(state, WJB_ELEM, each.element);
        pushJsonbValue(state, WJB_END_ARRAY, NULL);
    } else {
        JsonbValue scalar = scalar_of(any);

        pushJsonbValue(state, place, &scalar);
    }
}

static JsonbValue *push_attributes(ExsJsonbState *state, ExsField list)
{
    pushJsonbValue(state, WJB_BEGIN_OBJECT, NULL);
    for (ExsElements each = {.list = list}; exs_next_element(&each);) {
        JsonbValue key = exs_string_field(exs_field(each.element, "attributes.key"));

        pushJsonbValue(state, WJB_KEY, &key);
        push_any(state, WJB_VALUE, exs_field(each.element, "attributes.value"));
    }
    return EXS_END_JSONB_OBJECT(state);
}

Jsonb *exs_attributes_field(ExsField list)
{
    ExsJsonbState state = {0};

    return JsonbValueToJsonb(push_attributes(&state, list));
}
