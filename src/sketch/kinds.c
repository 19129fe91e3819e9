#include "sketch/kinds.h"

#include <stdio.h>

#include "base/error.h"
#include "base/host.h"

#define BIT(kind) (UINT32_C(1) << (kind))
#define ALL_KINDS (BIT(EXS_KIND_FLOAT + 1) - 1)
#define MISSING_PART BIT(EXS_KIND_NULL)

/*
 * No part has a kind of the foreign hashes, which leaves ten bits. An outline sets five of them, so
 * that none covers another, and a union is an or as for the rest.
 */
#define OUTLINE_SHIFT (EXS_PART_KINDS_SHIFT + EXS_KIND_OTHER + 1)
#define OUTLINE_MASK (UINT64_MAX << OUTLINE_SHIFT)
#define OUTLINE_ONES 5

#define COUNT_MASK ((1U << EXS_SHAPE_COUNT_BITS) - 1)

/* A field that has held several kinds, and so rules none out. It has every bit of a field. */
#define MIXED_FIELD ((1U << EXS_SHAPE_FIELD_BITS) - 1)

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
    [EXS_KIND_SMALLINT] = {"smallint", "smallint"},
    [EXS_KIND_INTEGER] = {"integer", "integer"},
    [EXS_KIND_BIGINT] = {"bigint", "bigint"},
    [EXS_KIND_FLOAT] = {"float", "float8"},
};

static uint32_t outer_kinds(ExsKinds kinds)
{
    return (uint32_t)kinds.bits;
}

static uint32_t part_kinds(ExsKinds kinds)
{
    return (uint32_t)((kinds.bits & ~OUTLINE_MASK) >> EXS_PART_KINDS_SHIFT);
}

static uint64_t outlines(ExsKinds kinds)
{
    return kinds.bits & OUTLINE_MASK;
}

uint64_t exs_outline_bits(unsigned outline)
{
    static uint16_t codes[EXS_OUTLINES];

    if (EXS_UNLIKELY(codes[0] == 0))
        for (uint16_t code = 0, count = 0; count < EXS_OUTLINES; code++)
            if (__builtin_popcount(code) == OUTLINE_ONES)
                codes[count++] = code;
    return (uint64_t)codes[outline] << OUTLINE_SHIFT;
}

/* Where there is a shape, this is the one kind that it belongs to. */
static uint32_t kinds_with_parts(ExsKinds kinds)
{
    return outer_kinds(kinds) & EXS_KINDS_WITH_PARTS;
}

static bool is_recorded(ExsKinds kinds)
{
    return !exs_kinds_are_none(kinds) && !exs_kinds_are_unknown(kinds);
}

static bool are_same(ExsKinds a, ExsKinds b)
{
    return a.bits == b.bits && a.shape == b.shape;
}

static size_t field_count(uint64_t shape)
{
    return (size_t)(shape & COUNT_MASK) - 1;
}

static size_t known_fields(uint64_t shape)
{
    return EXS_MIN(field_count(shape), EXS_SHAPE_FIELDS);
}

static unsigned field_at(uint64_t shape, size_t index)
{
    return (shape >> (EXS_SHAPE_COUNT_BITS + EXS_SHAPE_FIELD_BITS * index)) & MIXED_FIELD;
}

static bool is_wildcard(unsigned field)
{
    return field == EXS_KIND_NULL || field == MIXED_FIELD;
}

static bool have_shapes(ExsKinds a, ExsKinds b)
{
    return a.shape != 0 && b.shape != 0 && kinds_with_parts(a) == kinds_with_parts(b);
}

static uint64_t shape_of_union(ExsKinds a, ExsKinds b)
{
    uint64_t shape = a.shape | b.shape;

    if (!kinds_with_parts(a) || !kinds_with_parts(b))
        return shape;
    if (!have_shapes(a, b) || field_count(a.shape) != field_count(b.shape))
        return 0;
    for (size_t i = 0; i < known_fields(shape); i++) {
        unsigned in_a = field_at(a.shape, i);
        unsigned in_b = field_at(b.shape, i);

        if (in_a != in_b && in_a != EXS_KIND_NULL && in_b != EXS_KIND_NULL)
            shape |= exs_shape_field(i, (ExsKind)MIXED_FIELD);
    }
    return shape;
}

ExsKinds exs_kinds_union(ExsKinds a, ExsKinds b)
{
    if (exs_kinds_are_unknown(a) || exs_kinds_are_unknown(b))
        return EXS_UNKNOWN_KINDS;

    uint64_t shape = shape_of_union(a, b);

    return (ExsKinds){(a.bits | b.bits) & (shape != 0 ? UINT64_MAX : ~OUTLINE_MASK), shape};
}

/* The kinds whose items can equal an item of these. Text and uuids are hashed as their bytes. */
static uint32_t able_to_equal(uint32_t kinds)
{
    const uint32_t plain_bytes = BIT(EXS_KIND_TEXT) | BIT(EXS_KIND_UUID);

    return kinds | (kinds & plain_bytes ? BIT(EXS_KIND_BYTEA) : 0) |
           (kinds & BIT(EXS_KIND_BYTEA) ? plain_bytes : 0);
}

static bool outer_kinds_clash(ExsKinds a, ExsKinds b)
{
    uint32_t only_in_b = outer_kinds(b) & ~outer_kinds(a);

    for (uint32_t only_in_a = outer_kinds(a) & ~outer_kinds(b); only_in_a != 0;
         only_in_a &= only_in_a - 1)
        if (only_in_b & ~able_to_equal(BIT(__builtin_ctz(only_in_a))))
            return true;
    return false;
}

static bool shapes_clash(ExsKinds a, ExsKinds b)
{
    if (!have_shapes(a, b))
        return false;
    if (field_count(a.shape) != field_count(b.shape) ||
        ((outlines(a) & ~outlines(b)) && (outlines(b) & ~outlines(a))))
        return true;
    for (size_t i = 0; i < known_fields(a.shape); i++) {
        unsigned in_a = field_at(a.shape, i);
        unsigned in_b = field_at(b.shape, i);

        if (!is_wildcard(in_a) && !is_wildcard(in_b) && !(able_to_equal(BIT(in_a)) & BIT(in_b)))
            return true;
    }
    return false;
}

/* For the parts that a shape doesn't reach. A side with a missing part may have any other. */
static bool has_foreign_part(ExsKinds side, ExsKinds other)
{
    return kinds_with_parts(other) && !(part_kinds(other) & MISSING_PART) &&
           (part_kinds(side) & ~MISSING_PART & ~able_to_equal(part_kinds(other)));
}

static void append(ExsWriter *text, const char *words)
{
    exs_write_bytes(text, words, strlen(words));
}

static const char *as_string(ExsWriter *text)
{
    exs_write_uint(text, 1, 0);
    return (const char *)text->bytes;
}

static void list_kinds(ExsWriter *text, uint32_t kinds, const char *lead)
{
    for (; kinds != 0; kinds &= kinds - 1, lead = ", ") {
        append(text, lead);
        append(text, kind_names[__builtin_ctz(kinds)].name);
    }
}

static void list_fields(ExsWriter *text, uint64_t shape)
{
    char rest[32];

    append(text, " of (");
    for (size_t i = 0; i < known_fields(shape); i++) {
        unsigned field = field_at(shape, i);

        append(text, i > 0 ? ", " : "");
        append(text, field == MIXED_FIELD ? "mixed" : kind_names[field].name);
    }
    if (field_count(shape) > EXS_SHAPE_FIELDS) {
        snprintf(rest, sizeof rest, " and %zu more", field_count(shape) - EXS_SHAPE_FIELDS);
        append(text, rest);
    }
    append(text, ")");
}

/* The kinds of the fields that the shape names. */
static uint32_t field_kinds(uint64_t shape)
{
    uint32_t kinds = 0;

    for (size_t i = 0; i < known_fields(shape); i++)
        if (field_at(shape, i) != MIXED_FIELD)
            kinds |= BIT(field_at(shape, i));
    return kinds;
}

const char *exs_describe_kinds(ExsKinds kinds)
{
    ExsWriter text = {0};

    if (!is_recorded(kinds))
        return exs_kinds_are_none(kinds) ? "none" : "any";
    list_kinds(&text, outer_kinds(kinds), "");
    if (kinds.shape != 0 && outer_kinds(kinds) == BIT(EXS_KIND_RECORD)) {
        list_fields(&text, kinds.shape);
        list_kinds(&text, part_kinds(kinds) & ~MISSING_PART & ~field_kinds(kinds.shape), " with ");
    } else {
        list_kinds(&text, part_kinds(kinds), " of ");
    }
    return as_string(&text);
}

/* For a message that has described `first`, and would seem to repeat itself. */
static const char *describe_second(ExsKinds first, ExsKinds second)
{
    ExsWriter text = {0};
    const char *words = exs_describe_kinds(second);

    append(&text, words);
    if (strcmp(words, exs_describe_kinds(first)) == 0)
        append(&text, ", arranged differently");
    return as_string(&text);
}

/* How to make `given` into an item like those `held`. */
static const char *cast_hint(ExsKinds held, ExsKinds given)
{
    const uint32_t text = BIT(EXS_KIND_TEXT);
    ExsWriter hint = {0};
    const char *cast = NULL;

    for (uint32_t kinds = outer_kinds(held); kinds != 0 && !cast; kinds &= kinds - 1)
        cast = kind_names[__builtin_ctz(kinds)].cast;

    /* The one hash that has a kind for floats takes no numeric. */
    if (outer_kinds(held) == BIT(EXS_KIND_NUMBER) && outer_kinds(given) == BIT(EXS_KIND_FLOAT))
        cast = "bigint";
    if (cast) {
        append(&hint, "Cast the item, as in item::");
        append(&hint, cast);
        append(&hint, ".");
    } else if (outer_kinds(held) & outer_kinds(given) & BIT(EXS_KIND_RECORD)) {
        append(&hint, "Give the fields that the sketch was built from, in their order, and cast "
                      "each to its type.");
    } else {
        append(&hint, "Cast the item, or its parts, to the type and collation that the sketch was "
                      "built from.");
    }
    if ((outer_kinds(given) | part_kinds(given)) & text)
        append(&hint, " A literal or parameter without a type is text.");
    return as_string(&hint);
}

/* A side that has it all was reported when it was mixed. None and unknown are such sides too. */
static bool is_new_mix(ExsKinds a, ExsKinds b, ExsKinds both)
{
    return !are_same(both, a) && !are_same(both, b);
}

static bool never_equal(ExsKinds a, ExsKinds b)
{
    return outer_kinds_clash(a, b) || shapes_clash(a, b) || has_foreign_part(a, b) ||
           has_foreign_part(b, a);
}

static void report_mix(ExsKinds held, ExsKinds more, const char *family, bool is_error,
                       const char *hint)
{
    exs_suspect(EXS_MIXED_KINDS, is_error, hint,
                "the %s holds items of kind %s, which never equal those of kind %s", family,
                exs_describe_kinds(held), describe_second(held, more));
}

ExsKinds exs_kinds_join(ExsKinds held, ExsKinds more, const char *family, bool is_error)
{
    ExsKinds both = exs_kinds_union(held, more);

    if (is_new_mix(held, more, both) && never_equal(held, more))
        report_mix(held, more, family, is_error,
                   "The sketches were built from different types. Build both from items of one.");
    return both;
}

static bool is_text_for_bytea(uint32_t held, uint32_t given)
{
    return (held & BIT(EXS_KIND_BYTEA)) && (given & ~held & BIT(EXS_KIND_TEXT));
}

static bool has_text_for_bytea(ExsKinds held, ExsKinds item)
{
    for (size_t i = 0; have_shapes(held, item) && i < known_fields(held.shape); i++)
        if (is_text_for_bytea(BIT(field_at(held.shape, i)), BIT(field_at(item.shape, i))))
            return true;
    return is_text_for_bytea(outer_kinds(held), outer_kinds(item)) ||
           (!(part_kinds(held) & MISSING_PART) &&
            is_text_for_bytea(part_kinds(held), part_kinds(item)));
}

ExsKinds exs_kinds_join_item(ExsKinds held, ExsKinds item, const char *family, bool is_error)
{
    ExsKinds both = exs_kinds_union(held, item);

    if (!is_new_mix(held, item, both))
        return both;

    /* Text can equal a bytea, and released SQL may rely on that, so there the setting decides. */
    if (never_equal(held, item))
        report_mix(held, item, family, is_error, cast_hint(held, item));
    else if (has_text_for_bytea(held, item))
        exs_suspect(EXS_MIXED_KINDS, false,
                    "A literal or parameter without a type is text. Cast it, as in '\\x01'::bytea, "
                    "or pass real text through convert_to(item, 'UTF8').",
                    "the %s holds items of kind %s, but was given %s", family,
                    exs_describe_kinds(held), describe_second(held, item));
    return both;
}

void exs_kinds_check_question(ExsKinds held, ExsKinds asked, const char *family)
{
    if (exs_kinds_cover(held, asked) || !is_recorded(held) || !is_recorded(asked))
        return;

    /* Stricter than a merge about text and bytea: the literal '\x01' is text, and would give 0. */
    bool has_other_part = !(part_kinds(held) & MISSING_PART) &&
                          (part_kinds(asked) & ~MISSING_PART & ~part_kinds(held));

    if ((outer_kinds(asked) & ~outer_kinds(held)) || has_other_part || shapes_clash(held, asked))
        exs_fail(EXS_BAD_PARAMETER, cast_hint(held, asked),
                 "the %s holds items of kind %s, but was asked about %s", family,
                 exs_describe_kinds(held), describe_second(held, asked));
}

void exs_kinds_check_shared(ExsKinds a, ExsKinds b, const char *family)
{
    if (is_recorded(a) && is_recorded(b) && !(outer_kinds(a) & outer_kinds(b)))
        exs_fail(EXS_BAD_PARAMETER, "Build both sketches from items of one type.",
                 "cannot join a %s of kind %s with a %s of kind %s", family, exs_describe_kinds(a),
                 family, exs_describe_kinds(b));
    exs_kinds_join(a, b, family, false);
}

/*
 * The stored form starts with a varint. 1.0.0 wrote the bits, which are even, or 1 for unknown.
 * That leaves the other odd numbers:
 *
 *   1 + 2k            kind k alone
 *   65 + 2k, shape    kind k, whose parts are of just the kinds of the shape's fields
 *   127, bits, shape  any other with a shape
 */
#define STORED_UNKNOWN 1
#define STORED_WITH_SHAPE 64
#define STORED_IN_FULL 127

static uint64_t bits_implied(unsigned kind, uint64_t shape)
{
    return BIT(kind) | (uint64_t)field_kinds(shape) << EXS_PART_KINDS_SHIFT;
}

void exs_write_kinds(ExsWriter *writer, ExsKinds kinds)
{
    if (!is_recorded(kinds)) {
        exs_write_varint(writer, exs_kinds_are_unknown(kinds) ? STORED_UNKNOWN : 0);
        return;
    }

    unsigned first = (unsigned)__builtin_ctz(outer_kinds(kinds));

    if (kinds.shape == 0) {
        bool is_shorter = kinds.bits == BIT(first) && kinds.bits > STORED_IN_FULL;

        exs_write_varint(writer, is_shorter ? 1 + 2 * first : kinds.bits);
        return;
    }
    if (kinds.bits == bits_implied(first, kinds.shape)) {
        exs_write_varint(writer, STORED_WITH_SHAPE + 1 + 2 * first);
    } else {
        exs_write_varint(writer, STORED_IN_FULL);
        exs_write_varint(writer, kinds.bits);
    }
    exs_write_varint(writer, kinds.shape);
}

static bool is_valid_shape(ExsKinds kinds)
{
    uint32_t owner = kinds_with_parts(kinds);

    if (__builtin_popcount(owner) != 1 || (kinds.shape & COUNT_MASK) == 0 ||
        (owner != BIT(EXS_KIND_RECORD) && field_count(kinds.shape) != 1))
        return false;
    for (size_t i = known_fields(kinds.shape); i < EXS_SHAPE_FIELDS; i++)
        if (field_at(kinds.shape, i) != EXS_KIND_NULL)
            return false;
    return (field_kinds(kinds.shape) & ~part_kinds(kinds)) == 0;
}

ExsKinds exs_read_kinds(ExsReader *reader)
{
    uint64_t code = exs_read_varint(reader);
    ExsKinds kinds = {code, 0};
    bool is_valid = true;

    if (code == STORED_UNKNOWN)
        return EXS_UNKNOWN_KINDS;
    if (code % 2 == 1 && code < STORED_WITH_SHAPE) {
        kinds.bits = BIT(code / 2);
    } else if (code % 2 == 1 && code <= STORED_IN_FULL) {
        kinds.bits = code == STORED_IN_FULL ? exs_read_varint(reader) : 0;
        kinds.shape = exs_read_varint(reader);
        if (code != STORED_IN_FULL)
            kinds.bits = bits_implied((unsigned)(code - STORED_WITH_SHAPE) / 2, kinds.shape);
        is_valid = is_valid_shape(kinds);
    }
    if (!is_valid || exs_kinds_are_unknown(kinds) || (outer_kinds(kinds) & ~ALL_KINDS) ||
        (outlines(kinds) != 0 &&
         (kinds.shape == 0 || __builtin_popcountll(outlines(kinds)) < OUTLINE_ONES)) ||
        (part_kinds(kinds) != 0 && !kinds_with_parts(kinds)))
        exs_reject(reader, "the kinds of item are not valid");
    return kinds;
}
