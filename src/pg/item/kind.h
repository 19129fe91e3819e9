/* The kinds of item. Values of different kinds are not meant to be compared. */
#ifndef EXS_PG_ITEM_KIND_H
#define EXS_PG_ITEM_KIND_H

#include "pg/compat.h"

/* The numbers are stored twice over: as bits in a CMS, and as tags in the bytes that are hashed. */
typedef enum ExsKind {
    EXS_KIND_NULL = 0, /* as a bit, EXS_ANY_KIND */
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
} ExsKind;

/* The kinds of an item's parts, at any depth, take the upper half of the bits. */
#define EXS_PART_KINDS_SHIFT 32
#define EXS_OUTER_KINDS ((UINT64CONST(1) << EXS_PART_KINDS_SHIFT) - 1)

/* Some part was NULL or empty, so the kinds of the parts may be incomplete. */
#define EXS_MISSING_PART (UINT64CONST(1) << EXS_PART_KINDS_SHIFT)

/* Such as "uuid" or "record of text, number". */
char *exs_describe_kinds(uint64 kinds);

/* Tells how to ask about an item of those kinds. */
char *exs_cast_hint(uint64 kinds);

#endif
