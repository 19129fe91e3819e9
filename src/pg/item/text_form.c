#include "pg/datum.h"

#include "catalog/pg_collation.h"
#include "catalog/pg_conversion.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "pgtime.h"
#include "utils/builtins.h"
#include "utils/bytea.h"
#include "utils/date.h"
#include "utils/float.h"
#include "utils/lsyscache.h"
#include "utils/timestamp.h"
#include "utils/uuid.h"

#include "pg/item/text_form.h"

/* A value's size says little about its text's, so a larger one is spelled at once to find out. */
#define MAX_PENDING_SIZE 65536

static const ExsHash item_hash = {.function = EXS_XXH3};

static bool is_ascii(ExsBytes string)
{
    for (size_t i = 0; i < string.size; i++)
        if (IS_HIGHBIT_SET(string.at[i]))
            return false;
    return true;
}

/*
 * By the built-in conversion, whatever the search path is. False if some character has no
 * equivalent. SQL_ASCII says nothing of its bytes, so they are taken as they are.
 */
static bool convert(ExsBytes *string, int from, int to)
{
    if (from == to || from == PG_SQL_ASCII || to == PG_SQL_ASCII || is_ascii(*string))
        return true;

    Oid function = FindDefaultConversion(PG_CATALOG_NAMESPACE, from, to);

    if (!OidIsValid(function))
        return false;

    char *result = palloc(string->size * MAX_CONVERSION_GROWTH + 1);
    Datum done = OidFunctionCall6(function, Int32GetDatum(from), Int32GetDatum(to),
                                  PointerGetDatum(string->at), CStringGetDatum(result),
                                  Int32GetDatum((int32)string->size), BoolGetDatum(true));

    if ((size_t)DatumGetInt32(done) != string->size)
        return false;
    *string = (ExsBytes){(const uint8 *)result, strlen(result)};
    return true;
}

/* The shortest stored form of a value with that text and hash. */
static ExsTopkItem item_of_text(ExsBytes string, uint64 hash)
{
    ExsBytes utf8 = string;

    exs_topk_check_item_size(string.size);
    if (convert(&utf8, GetDatabaseEncoding(), PG_UTF8) && exs_is_utf8(utf8.at, utf8.size)) {
        bool is_hashed_as_text = exs_hash_bytes(&item_hash, utf8.at, utf8.size) == hash;

        return exs_topk_item(is_hashed_as_text ? EXS_TOPK_TEXT : EXS_TOPK_SPELLED, utf8.at,
                             utf8.size);
    }

    uint8 *local = palloc(1 + string.size);

    local[0] = (uint8)GetDatabaseEncoding();
    memcpy(local + 1, string.at, string.size);
    return exs_topk_item(EXS_TOPK_LOCAL, local, 1 + string.size);
}

static uint64 hash_as(Oid type, Datum value)
{
    ExsItemType item_type;

    exs_item_type_init(&item_type, type, C_COLLATION_OID, CurrentMemoryContext, true);
    return exs_hash_item(&item_type, value, &item_hash).hash;
}

ExsTopkEntry exs_entry_of_string(const char *string, size_t size)
{
    if (GetDatabaseEncoding() == PG_UTF8)
        return (ExsTopkEntry){.item = exs_topk_item(EXS_TOPK_TEXT, string, size)};

    uint64 hash = hash_as(TEXTOID, PointerGetDatum(cstring_to_text_with_len(string, (int)size)));

    return (ExsTopkEntry){.hash = hash,
                          .item = item_of_text((ExsBytes){(const uint8 *)string, size}, hash)};
}

static ExsBytes without_trailing(ExsBytes string, char filler)
{
    while (string.size > 0 && string.at[string.size - 1] == (uint8)filler)
        string.size--;
    return string;
}

/* 42 and 42.0 are one item, so they get one spelling, which also casts back to an integer. */
static ExsTopkItem item_of_numeric(ExsBytes digits, uint64 hash)
{
    if (memchr(digits.at, '.', digits.size))
        digits = without_trailing(without_trailing(digits, '0'), '.');

    int64 whole = strtoll((const char *)digits.at, NULL, 10);

    if (exs_hash_integer(&item_hash, whole) == hash)
        return exs_topk_integer(palloc(EXS_TOPK_INTEGER_ROOM), whole);
    return item_of_text(digits, hash);
}

/* An aligned copy. A pending item is a whole Datum, a fixed-length value or a varlena's content. */
static Datum value_of_pending(ExsTopkItem item, int16 length, bool is_by_value)
{
    Datum value = 0;

    if (is_by_value) {
        memcpy(&value, item.bytes, sizeof value);
        return value;
    }
    if (length == -1)
        return PointerGetDatum(cstring_to_text_with_len((const char *)item.bytes, (int)item.size));
    return PointerGetDatum(memcpy(palloc(item.size), item.bytes, item.size));
}

static ExsTopkItem spell(Oid type, FmgrInfo *output, Datum value, uint64 hash)
{
    const char *written = type == BOOLOID ? (DatumGetBool(value) ? "true" : "false")
                                          : OutputFunctionCall(output, value);
    ExsBytes string = {(const uint8 *)written, strlen(written)};

    if (type == NUMERICOID)
        return item_of_numeric(string, hash);
    return item_of_text(type == BPCHAROID ? without_trailing(string, ' ') : string, hash);
}

/* All that the output of a type that can be an item depends on. money can't be one. */
typedef struct OutputSettings {
    int date_style;
    int interval_style;
    int float_digits;
    int bytea_format;
    pg_tz *time_zone;
} OutputSettings;

/*
 * Sets the variables themselves: going through SET for each group would cost more than a small
 * group's rows. Returns what they were.
 */
static OutputSettings exchange_settings(OutputSettings settings)
{
    OutputSettings old = {DateStyle, IntervalStyle, extra_float_digits, bytea_output,
                          session_timezone};

    DateStyle = settings.date_style;
    IntervalStyle = settings.interval_style;
    extra_float_digits = settings.float_digits;
    bytea_output = settings.bytea_format;
    session_timezone = settings.time_zone;
    return old;
}

/* pg_dump's choices, which are read alike under every other, and in UTC. */
static OutputSettings portable_settings(void)
{
    static pg_tz *utc;

    if (!utc)
        utc = pg_tzset("GMT");
    return (OutputSettings){USE_ISO_DATES, INTSTYLE_POSTGRES, 3, BYTEA_OUTPUT_HEX, utc};
}

static void spell_pending(Oid type, ExsTopkEntry *entries, size_t count)
{
    int16 length;
    bool is_by_value;
    char alignment;
    char delimiter;
    Oid parameter;
    Oid function;
    FmgrInfo output;
    size_t bytes = 0;

    get_type_io_data(type, IOFunc_output, &length, &is_by_value, &alignment, &delimiter, &parameter,
                     &function);
    fmgr_info(function, &output);
    for (ExsTopkEntry *entry = entries; entry < entries + count; entry++) {
        CHECK_FOR_INTERRUPTS();
        if (entry->item.form == EXS_TOPK_PENDING)
            entry->item = spell(type, &output, value_of_pending(entry->item, length, is_by_value),
                                entry->hash);

        /* A numeric of a few bytes can have 100 kB of text, so the limit can't wait for the end. */
        bytes += entry->item.size;
        exs_topk_check_bytes(bytes);
    }
}

void exs_spell_items(uint32_t type, ExsTopkEntry *entries, size_t count)
{
    OutputSettings old = exchange_settings(portable_settings());

    PG_TRY();
    {
        spell_pending(type, entries, count);
    }
    PG_FINALLY();
    {
        exchange_settings(old);
    }
    PG_END_TRY();
}

static ExsTopkItem pending_item(const ExsItemType *type, Datum value, uint64 hash, uint8 *room)
{
    int16 length = type->entry->typlen;

    if (type->entry->typbyval)
        return exs_topk_item(EXS_TOPK_PENDING, memcpy(room, &value, sizeof value), sizeof value);
    if (length > 0)
        return exs_topk_item(EXS_TOPK_PENDING, DatumGetPointer(value), (size_t)length);
    if (length == -2)
        return exs_topk_item(EXS_TOPK_PENDING, DatumGetPointer(value),
                             strlen(DatumGetPointer(value)) + 1);

    ExsBytes content = exs_datum_bytes(value);
    ExsTopkEntry entry = {.hash = hash,
                          .item = {content.at, (uint32)content.size, EXS_TOPK_PENDING}};

    if (content.size > MAX_PENDING_SIZE)
        exs_spell_items(type->base, &entry, 1);
    return entry.item;
}

static bool is_whole(double value)
{
    return value >= -0x1p63 && value < 0x1p63 && (double)(int64)value == value;
}

ExsTopkItem exs_item_to_keep(const ExsItemType *type, Datum value, uint64 hash,
                             uint8 room[EXS_TOPK_INTEGER_ROOM])
{
    ExsBytes bytes;
    double real;

    switch (type->base) {
    case INT2OID:
        return exs_topk_integer(room, DatumGetInt16(value));
    case INT4OID:
        return exs_topk_integer(room, DatumGetInt32(value));
    case INT8OID:
        return exs_topk_integer(room, DatumGetInt64(value));
    case OIDOID:
        return exs_topk_integer(room, DatumGetObjectId(value));
    case FLOAT4OID:
    case FLOAT8OID:
        real = type->base == FLOAT4OID ? DatumGetFloat4(value) : DatumGetFloat8(value);
        if (is_whole(real))
            return exs_topk_integer(room, (int64)real);
        break;
    case UUIDOID:
        return exs_topk_item(EXS_TOPK_UUID, DatumGetUUIDP(value)->data, UUID_LEN);
    case BYTEAOID:
        bytes = exs_datum_bytes(value);
        return exs_topk_item(EXS_TOPK_BYTEA, bytes.at, bytes.size);
    case TEXTOID:
    case VARCHAROID:
    case BPCHAROID:
        if (type->kind != EXS_KIND_TEXT || GetDatabaseEncoding() != PG_UTF8)
            break;
        bytes = exs_datum_bytes(value);
        if (type->base == BPCHAROID)
            bytes = without_trailing(bytes, ' ');
        return exs_topk_item(EXS_TOPK_TEXT, bytes.at, bytes.size);
    default:
        break;
    }
    return pending_item(type, value, hash, room);
}

static text *uuid_text(ExsTopkItem item)
{
    pg_uuid_t uuid = {{0}};

    memcpy(uuid.data, item.bytes, Min(item.size, UUID_LEN));
    return cstring_to_text(DatumGetCString(DirectFunctionCall1(uuid_out, UUIDPGetDatum(&uuid))));
}

static text *bytea_text(ExsTopkItem item)
{
    char *hex = palloc(2 + 2 * (size_t)item.size);

    hex[0] = '\\';
    hex[1] = 'x';
    return cstring_to_text_with_len(
        hex, 2 + (int)hex_encode((const char *)item.bytes, item.size, hex + 2));
}

static text *string_text(ExsTopkItem item)
{
    int encoding = GetDatabaseEncoding();
    ExsBytes string = {item.bytes, item.size};
    int source = PG_UTF8;

    if (item.form == EXS_TOPK_LOCAL && item.size > 0) {
        source = item.bytes[0];
        string = (ExsBytes){item.bytes + 1, item.size - 1};
    }
    if (item.form == EXS_TOPK_LOCAL ? source != encoding : !convert(&string, PG_UTF8, encoding))
        ereport(ERROR, errcode(ERRCODE_UNTRANSLATABLE_CHARACTER),
                errmsg("an item of the topk has no equivalent in encoding \"%s\"",
                       GetDatabaseEncodingName()),
                errhint("List the items in a database of encoding \"%s\".",
                        pg_encoding_to_char(source)));
    pg_verify_mbstr(encoding, (const char *)string.at, (int)string.size, false);
    return cstring_to_text_with_len((const char *)string.at, (int)string.size);
}

/* The types that an item of each kind can have come from, as far as its text tells them apart. */
static const Oid source_types[][3] = {
    [EXS_KIND_TEXT] = {TEXTOID, CHAROID},  [EXS_KIND_NUMBER] = {NUMERICOID, FLOAT8OID, FLOAT4OID},
    [EXS_KIND_BOOLEAN] = {BOOLOID},        [EXS_KIND_DATE] = {DATEOID},
    [EXS_KIND_TIME] = {TIMEOID},           [EXS_KIND_TIMETZ] = {TIMETZOID},
    [EXS_KIND_TIMESTAMP] = {TIMESTAMPOID}, [EXS_KIND_TIMESTAMPTZ] = {TIMESTAMPTZOID},
    [EXS_KIND_INTERVAL] = {INTERVALOID},   [EXS_KIND_INET] = {INETOID},
    [EXS_KIND_MACADDR] = {MACADDROID},     [EXS_KIND_MACADDR8] = {MACADDR8OID},
    [EXS_KIND_JSONB] = {JSONBOID},
};

static Datum input_of(Oid type, char *string)
{
    Oid input;
    Oid parameter;

    getTypeInputInfo(type, &input, &parameter);
    return OidInputFunctionCall(input, string, parameter, -1);
}

/* AT TIME ZONE gives any offset, but input takes none beyond 15:59:59. */
static Datum read_timetz(char *string)
{
    char *sign = strpbrk(string, "+-");

    if (!sign)
        return input_of(TIMETZOID, string);

    TimeTzADT *time = palloc(sizeof *time);
    char *next = sign + 1;
    uint64 seconds = strtoull(next, &next, 10) * SECS_PER_HOUR;

    for (uint64 unit = SECS_PER_MINUTE; unit > 0 && *next == ':'; unit /= SECS_PER_MINUTE)
        seconds += strtoull(next + 1, &next, 10) * unit;
    if (*next != '\0' || seconds > (uint64)PG_INT32_MAX + 1)
        return input_of(TIMETZOID, string);
    time->time = DatumGetTimeADT(input_of(TIMEOID, pnstrdup(string, (Size)(sign - string))));
    time->zone = (int32)(*sign == '+' ? 0 - seconds : seconds);
    return TimeTzADTPGetDatum(time);
}

/* Input reads the time's magnitude first, and that of the least is one too many. */
static Datum read_interval(char *string)
{
    static const char least[] = "-2562047788:00:54.775808";
    char *time = strstr(string, least);

    if (!time || strcmp(time, least) != 0)
        return input_of(INTERVALOID, string);

    Interval *interval = DatumGetIntervalP(
        input_of(INTERVALOID, psprintf("%.*s00:00", (int)(time - string), string)));

    interval->time = PG_INT64_MIN;
    return IntervalPGetDatum(interval);
}

/* The server makes and writes a few values that its own input refuses. */
static Datum read_value(Oid type, char *string)
{
    if (type == TIMETZOID)
        return read_timetz(string);
    if (type == INTERVALOID)
        return read_interval(string);

    /* A cast to fewer digits rounds the last timestamp up to this. */
    if ((type == TIMESTAMPOID && strcmp(string, "294277-01-01 00:00:00") == 0) ||
        (type == TIMESTAMPTZOID && strcmp(string, "294277-01-01 00:00:00+00") == 0))
        return TimestampGetDatum(END_TIMESTAMP);
    return input_of(type, string);
}

static bool reads_back(Oid type, char *string, uint64 hash)
{
    /* A "char" is read from the first byte of any text, but written as one byte or as \ooo. */
    if (!OidIsValid(type) || (type == CHAROID && strlen(string) != (string[0] == '\\' ? 4 : 1)))
        return false;
    return hash_as(type, read_value(type, string)) == hash;
}

/* Otherwise altered bytes could list one item's count under another's name. */
static void check_hash(const text *spelling, uint64 hash, ExsKinds kinds)
{
    size_t kind = (size_t)__builtin_ctzll(kinds.bits | UINT64CONST(1) << 63);

    if (kind >= lengthof(source_types) || !OidIsValid(source_types[kind][0]))
        return;

    char *string = text_to_cstring(spelling);

    for (size_t i = 0; i < lengthof(source_types[kind]); i++)
        if (reads_back(source_types[kind][i], string, hash))
            return;
    exs_fail(EXS_BAD_BYTES, NULL, "invalid topk value: an item's text does not match its hash");
}

text *exs_item_text(const ExsTopkEntry *entry, ExsKinds kinds)
{
    ExsTopkItem item = entry->item;

    if (item.form == EXS_TOPK_INTEGER)
        return cstring_to_text(psprintf("%lld", (long long)exs_topk_integer_value(item)));
    if (item.form == EXS_TOPK_UUID)
        return uuid_text(item);
    if (item.form == EXS_TOPK_BYTEA)
        return bytea_text(item);

    text *spelling = string_text(item);

    if (exs_topk_keeps_hash(item.form))
        check_hash(spelling, entry->hash, kinds);
    return spelling;
}
