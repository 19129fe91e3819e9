#include "sketch/topk/item.h"

#include "sketch/hash.h"

#define UUID_SIZE 16

/* Takes any bytes, since stored values are decoded without being validated. */
int64_t exs_topk_integer_value(ExsTopkItem item)
{
    uint64_t value = item.size > 0 && item.bytes[0] < 0x80 ? UINT64_MAX : 0;

    for (size_t i = 1; i < item.size; i++)
        value = value << 8 | item.bytes[i];
    return (int64_t)value;
}

void exs_topk_check_item_size(size_t size)
{
    if (size > EXS_TOPK_MAX_ITEM_SIZE)
        exs_fail(EXS_OVER_LIMIT, "Count a digest or a prefix of it, such as md5(item).",
                 "an item of %zu bytes is over the limit of %zu for a topk", size,
                 EXS_TOPK_MAX_ITEM_SIZE);
}

ExsTopkItem exs_topk_item(ExsTopkForm form, const void *bytes, size_t size)
{
    exs_topk_check_item_size(size);
    return (ExsTopkItem){bytes, (uint32_t)size, form};
}

uint64_t exs_topk_hash_of(ExsTopkItem item)
{
    const ExsHash hash = {.function = EXS_XXH3};

    if (item.form == EXS_TOPK_INTEGER)
        return exs_hash_integer(&hash, exs_topk_integer_value(item));
    return exs_hash_short(&hash, item.bytes, item.size);
}

size_t exs_topk_shared_prefix(ExsTopkItem a, ExsTopkItem b)
{
    size_t limit = EXS_MIN(a.size, b.size);
    size_t shared = 0;

    for (; shared + 8 <= limit; shared += 8) {
        uint64_t difference = exs_load(a.bytes + shared, 8) ^ exs_load(b.bytes + shared, 8);

        if (difference != 0)
            return shared + (size_t)__builtin_ctzll(difference) / 8;
    }

    size_t rest = limit - shared;
    uint64_t difference =
        exs_load_few(a.bytes + shared, rest) ^ exs_load_few(b.bytes + shared, rest);

    return shared + (size_t)__builtin_ctzll(difference | UINT64_C(1) << 8 * rest) / 8;
}

int exs_topk_compare_items(ExsTopkItem a, ExsTopkItem b)
{
    if (a.form != b.form)
        return a.form < b.form ? -1 : 1;

    size_t shared = exs_topk_shared_prefix(a, b);

    if (shared < a.size && shared < b.size)
        return a.bytes[shared] - b.bytes[shared];
    return (a.size > b.size) - (a.size < b.size);
}

/* The size of the character that starts with a byte above 0x7F, or 0 if it is ill-formed. */
static size_t character_size(const uint8_t *bytes, size_t size)
{
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    uint32_t code = bytes[0] & (0x7FU >> length);

    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8 || length > size)
        return 0;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3F);
    }

    bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;

    return code < least[length] || code > 0x10FFFF || is_surrogate ? 0 : length;
}

bool exs_is_utf8(const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size;) {
        size_t length = bytes[at] < 0x80 ? bytes[at] != 0 : character_size(bytes + at, size - at);

        if (length == 0)
            return false;
        at += length;
    }
    return true;
}

const char *exs_topk_item_fault(ExsTopkItem item)
{
    uint8_t room[EXS_TOPK_INTEGER_ROOM];

    switch (item.form) {
    case EXS_TOPK_TEXT:
    case EXS_TOPK_SPELLED:
        return exs_is_utf8(item.bytes, item.size) ? NULL : "is not valid UTF-8 text";
    case EXS_TOPK_INTEGER:
        return exs_topk_compare_items(item, exs_topk_integer(room, exs_topk_integer_value(item)))
                   ? "is not an integer in its shortest form"
                   : NULL;
    case EXS_TOPK_UUID:
        return item.size == UUID_SIZE ? NULL : "is not the 16 bytes of a uuid";
    case EXS_TOPK_LOCAL:
        return item.size < 2 || memchr(item.bytes + 1, 0, item.size - 1)
                   ? "is not text in any encoding"
                   : NULL;
    default:
        return NULL;
    }
}
