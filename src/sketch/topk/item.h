/*
 * An item as a topk keeps it. Where it can, a topk keeps the bytes that an item's hash is made
 * from and not the hash, which saves eight bytes and leaves no way for the two to disagree.
 */
#ifndef EXS_SKETCH_TOPK_ITEM_H
#define EXS_SKETCH_TOPK_ITEM_H

#include "codec/bytes.h"

#define EXS_TOPK_MAX_ITEM_SIZE ((size_t)1 << 20)

/* The numbers are stored. */
typedef enum ExsTopkForm {
    EXS_TOPK_TEXT,    /* UTF-8 */
    EXS_TOPK_INTEGER, /* see exs_topk_integer() */
    EXS_TOPK_UUID,
    EXS_TOPK_BYTEA,
    EXS_TOPK_SPELLED, /* the UTF-8 text of any other value; its hash is kept too */
    EXS_TOPK_LOCAL,   /* the same for text with no UTF-8 form, after a byte for its encoding */
    EXS_TOPK_PENDING, /* in a builder only: the host's own bytes, to be spelled if they are kept */
} ExsTopkForm;

typedef struct ExsTopkItem {
    const uint8_t *bytes;
    uint32_t size;
    ExsTopkForm form;
} ExsTopkItem;

#define EXS_TOPK_INTEGER_ROOM 9

/*
 * A byte that is 0x80 plus the length, or for a negative number 0x7F minus it, and then that many
 * low bytes of the number, big-endian. Compared as bytes, these are in the order of the numbers.
 */
EXS_INLINE ExsTopkItem exs_topk_integer(uint8_t room[EXS_TOPK_INTEGER_ROOM], int64_t value)
{
    uint64_t sign = value < 0 ? UINT64_MAX : 0;
    uint32_t length = (uint32_t)(exs_bit_width((uint64_t)value ^ sign) + 7) / 8;

    room[0] = (uint8_t)((0x80 + length) ^ sign);
    exs_store(room + 1, 8, __builtin_bswap64((uint64_t)value << ((64 - 8 * length) & 63)));
    return (ExsTopkItem){room, 1 + length, EXS_TOPK_INTEGER};
}

int64_t exs_topk_integer_value(ExsTopkItem item);

void exs_topk_check_item_size(size_t size);

/* Checks the size. */
ExsTopkItem exs_topk_item(ExsTopkForm form, const void *bytes, size_t size);

static inline bool exs_topk_keeps_hash(ExsTopkForm form)
{
    return form >= EXS_TOPK_SPELLED;
}

/* Of an item whose hash is not kept. */
uint64_t exs_topk_hash_of(ExsTopkItem item);

/* Up to seven bytes, by overlapping loads: a loop over so few would mispredict its end. */
EXS_INLINE uint64_t exs_load_few(const uint8_t *at, size_t size)
{
    if (size >= 4)
        return exs_load(at, 4) | exs_load(at + size - 4, 4) << 8 * (size - 4);
    if (size == 0)
        return 0;
    return at[0] | (uint64_t)at[size / 2] << 8 * (size / 2) |
           (uint64_t)at[size - 1] << 8 * (size - 1);
}

/* By form, and then by bytes. */
int exs_topk_compare_items(ExsTopkItem a, ExsTopkItem b);

size_t exs_topk_shared_prefix(ExsTopkItem a, ExsTopkItem b);

/* Well-formed, and without a zero byte, which SQL's text can't hold. */
bool exs_is_utf8(const uint8_t *bytes, size_t size);

/* What is wrong with the item, as the end of a sentence, or NULL. */
const char *exs_topk_item_fault(ExsTopkItem item);

#endif
