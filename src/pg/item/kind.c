#include "pg/item/kind.h"

#include "lib/stringinfo.h"

static const struct {
    const char *name;
    const char *cast; /* NULL where no one type stands for the kind */
} kind_names[] = {
    [EXS_KIND_NULL] = {"any", NULL},
    [EXS_KIND_TEXT] = {"text", "text"},
    [EXS_KIND_NUMBER] = {"number", "numeric"},
    [EXS_KIND_UUID] = {"uuid", "uuid"},
    [EXS_KIND_BYTEA] = {"bytea", "bytea"},
    [EXS_KIND_RECORD] = {"record", NULL},
    [EXS_KIND_ARRAY] = {"array", NULL},
    [EXS_KIND_BOOLEAN] = {"boolean", "boolean"},
    [EXS_KIND_DATE] = {"date", "date"},
    [EXS_KIND_TIME] = {"time", "time"},
    [EXS_KIND_TIMETZ] = {"timetz", "timetz"},
    [EXS_KIND_TIMESTAMP] = {"timestamp", "timestamp"},
    [EXS_KIND_TIMESTAMPTZ] = {"timestamptz", "timestamptz"},
    [EXS_KIND_INTERVAL] = {"interval", "interval"},
    [EXS_KIND_INET] = {"inet", "inet"},
    [EXS_KIND_MACADDR] = {"macaddr", "macaddr"},
    [EXS_KIND_MACADDR8] = {"macaddr8", "macaddr8"},
    [EXS_KIND_JSONB] = {"jsonb", "jsonb"},
    [EXS_KIND_RANGE] = {"range", NULL},
    [EXS_KIND_MULTIRANGE] = {"multirange", NULL},
    [EXS_KIND_COLLATED_TEXT] = {"text with a nondeterministic collation", NULL},
    [EXS_KIND_OTHER] = {"other type", NULL},
};

static void list_kinds(StringInfo text, uint64 kinds, const char *lead)
{
    for (size_t kind = 0; kind < lengthof(kind_names); kind++) {
        if ((kinds >> kind) & 1) {
            appendStringInfo(text, "%s%s", lead, kind_names[kind].name);
            lead = ", ";
        }
    }
}

char *exs_describe_kinds(uint64 kinds)
{
    StringInfoData text;

    initStringInfo(&text);
    list_kinds(&text, kinds, "");
    list_kinds(&text, kinds >> EXS_PART_KINDS_SHIFT, " of ");
    return text.len > 0 ? text.data : pstrdup("none");
}

char *exs_cast_hint(uint64 kinds)
{
    for (size_t kind = 0; kind < lengthof(kind_names); kind++)
        if (((kinds >> kind) & 1) && kind_names[kind].cast)
            return psprintf("Cast the item, as in item::%s.", kind_names[kind].cast);
    return pstrdup(
        "Cast the item, or its parts, to the type and collation that the sketch was built from.");
}
