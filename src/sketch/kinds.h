/*
 * The kinds of item that a sketch has seen. Items of different kinds never count as one, so a
 * mixed sketch or a question of another kind is nearly always a missing cast. The record guards
 * a sketch but is no part of its content: equality, order and a sketch's hash value ignore it.
 */
#ifndef EXS_SKETCH_KINDS_H
#define EXS_SKETCH_KINDS_H

#include "codec/bytes.h"

/* The numbers are stored twice over: in a sketch's kinds, and as tags in the hashed bytes. */
typedef enum ExsKind {
    EXS_KIND_NULL = 0, /* a part that is NULL or empty, and so could be of any kind */
    EXS_KIND_TEXT = 1,
    EXS_KIND_NUMBER = 2,
    EXS_KIND_UUID = 3,
    EXS_KIND_BYTEA = 4,
    EXS_KIND_RECORD = 5,
    EXS_KIND_ARRAY = 6,
    EXS_KIND_BOOLEAN = 7,
    EXS_KIND_DATE = 8,
    EXS_KIND_TIME = 9,
    EXS_KIND_TIMETZ = 10,
    EXS_KIND_TIMESTAMP = 11,
    EXS_KIND_TIMESTAMPTZ = 12,
    EXS_KIND_INTERVAL = 13,
    EXS_KIND_INET = 14,
    EXS_KIND_MACADDR = 15,
    EXS_KIND_MACADDR8 = 16,
    EXS_KIND_JSONB = 17,
    EXS_KIND_RANGE = 18,
    EXS_KIND_MULTIRANGE = 19,
    EXS_KIND_COLLATED_TEXT = 20,
    EXS_KIND_OTHER = 21,

    /* Only under postgresql-hll's hash, where integers of different widths are different items. */
    EXS_KIND_SMALLINT = 22,
    EXS_KIND_INTEGER = 23,
    EXS_KIND_BIGINT = 24,

    /* Only under the hash of DataSketches, where a float never equals an integer. */
    EXS_KIND_FLOAT = 25,
} ExsKind;

/* Of one item or of many. All zero means none yet. */
typedef struct ExsKinds {
    uint64_t bits;  /* k for an item of kind k, 32 + k for a part at any depth, then outlines */
    uint64_t shape; /* the fields that all items with parts agree on, or 0 */
} ExsKinds;

#define EXS_NO_KINDS ((ExsKinds){0, 0})

/* Of hashed input, and of a sketch that has items but no record. It absorbs all other kinds. */
#define EXS_UNKNOWN_KINDS ((ExsKinds){UINT64_MAX, 0})

#define EXS_PART_KINDS_SHIFT 32
#define EXS_KINDS_WITH_PARTS                                                                       \
    (1U << EXS_KIND_RECORD | 1U << EXS_KIND_ARRAY | 1U << EXS_KIND_RANGE |                         \
     1U << EXS_KIND_MULTIRANGE)

/* A prime. */
#define EXS_OUTLINES 251

/* A shape is the number of fields plus 1, then the kind of each of the first fields. */
#define EXS_SHAPE_COUNT_BITS 9
#define EXS_SHAPE_FIELD_BITS 5
#define EXS_SHAPE_FIELDS 11

/* Of an item without parts. */
EXS_INLINE ExsKinds exs_kinds_of(ExsKind kind)
{
    return (ExsKinds){UINT64_C(1) << kind, 0};
}

/* That many fields, all NULL. An array or a range has one, which stands for all of its parts. */
EXS_INLINE uint64_t exs_shape_of(size_t fields)
{
    return EXS_MIN(fields + 1, (1U << EXS_SHAPE_COUNT_BITS) - 1);
}

/* To be or-ed into a shape. */
EXS_INLINE uint64_t exs_shape_field(size_t index, ExsKind kind)
{
    if (index >= EXS_SHAPE_FIELDS)
        return 0;
    return (uint64_t)kind << (EXS_SHAPE_COUNT_BITS + EXS_SHAPE_FIELD_BITS * index);
}

EXS_INLINE bool exs_kind_has_parts(ExsKind kind)
{
    return (EXS_KINDS_WITH_PARTS >> kind) & 1;
}

/*
 * An outline is a checksum of the kinds of all of a value's parts, in their order, for those that
 * a shape doesn't reach. It starts from the value's own kind. Kinds that can be equal start alike.
 */
EXS_INLINE unsigned exs_outline_of(ExsKind kind)
{
    return kind == EXS_KIND_UUID || kind == EXS_KIND_BYTEA ? EXS_KIND_TEXT : kind;
}

/* The powers of 6 run through all remainders, so one wrong kind, or two swapped, always show. */
EXS_INLINE unsigned exs_outline_with(unsigned outline, unsigned next_part)
{
    return (6 * outline + next_part) % EXS_OUTLINES;
}

/* The bits that stand for an outline. */
uint64_t exs_outline_bits(unsigned outline);

/* Of any item. `parts` has bit k for a part of kind k. A missing part leaves the outline open. */
EXS_INLINE ExsKinds exs_kinds_of_item(ExsKind kind, uint64_t parts, uint64_t shape,
                                      unsigned outline)
{
    ExsKinds kinds = {exs_kinds_of(kind).bits | parts << EXS_PART_KINDS_SHIFT, shape};
    bool is_wide = shape % (1U << EXS_SHAPE_COUNT_BITS) > exs_shape_of(EXS_SHAPE_FIELDS);

    if ((is_wide || (parts & EXS_KINDS_WITH_PARTS)) && !(parts & 1U << EXS_KIND_NULL))
        kinds.bits |= exs_outline_bits(outline);
    return kinds;
}

EXS_INLINE bool exs_kinds_are_none(ExsKinds kinds)
{
    return kinds.bits == 0;
}

EXS_INLINE bool exs_kinds_are_unknown(ExsKinds kinds)
{
    return kinds.bits & 1;
}

/* If true, `more` adds nothing. A record with a NULL field can add nothing and still give false. */
EXS_INLINE bool exs_kinds_cover(ExsKinds held, ExsKinds more)
{
    return (more.bits & ~held.bits) == 0 && (held.shape == more.shape || held.shape == 0);
}

/* Commutative, associative and idempotent. It reports nothing. */
ExsKinds exs_kinds_union(ExsKinds a, ExsKinds b);

/*
 * The union with another sketch's kinds, and with an item's. It is suspect if it is the first to
 * bring together kinds that can never be equal, and then fails under any setting if `is_error`.
 * `family` is the type's name.
 */
ExsKinds exs_kinds_join(ExsKinds held, ExsKinds more, const char *family, bool is_error);
ExsKinds exs_kinds_join_item(ExsKinds held, ExsKinds item, const char *family, bool is_error);

/* The two in place, without a call where nothing is new. Call them before the sketch is changed. */
EXS_INLINE void exs_kinds_merge(ExsKinds *held, ExsKinds more, const char *family, bool is_error)
{
    if (EXS_UNLIKELY(!exs_kinds_cover(*held, more)))
        *held = exs_kinds_join(*held, more, family, is_error);
}

EXS_INLINE void exs_kinds_add(ExsKinds *held, ExsKinds item, const char *family, bool is_error)
{
    if (EXS_UNLIKELY(!exs_kinds_cover(*held, item)))
        *held = exs_kinds_join_item(*held, item, family, is_error);
}

/* Fails if the sketch has items, but none of the kind and shape that it is asked about. */
void exs_kinds_check_question(ExsKinds held, ExsKinds asked, const char *family);

/* For the size of a join: fails if no kind is on both sides, and else reports as a merge does. */
void exs_kinds_check_shared(ExsKinds a, ExsKinds b, const char *family);

/* Such as "none", "any", "uuid" or "record of (date, text)". In scratch memory, and fit for JSON.
 */
const char *exs_describe_kinds(ExsKinds kinds);

/*
 * One byte for none, unknown or one kind without parts, and at most 21. The reader also takes the
 * varint of bits that 1.0.0 wrote in a CMS, so that field needs no flag.
 */
void exs_write_kinds(ExsWriter *writer, ExsKinds kinds);
ExsKinds exs_read_kinds(ExsReader *reader);

#endif
