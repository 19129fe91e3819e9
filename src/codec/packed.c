#include "codec/packed.h"

typedef struct Bits {
    uint8_t *out;
    uint64_t pending;
    size_t pending_bits;
} Bits;

EXS_INLINE void append(Bits *bits, uint64_t value, size_t width)
{
    bits->pending |= value << bits->pending_bits;
    bits->pending_bits += width;
    exs_store(bits->out, 8, bits->pending);
    bits->out += bits->pending_bits / 8;
    bits->pending = width == 64 ? 0 : bits->pending >> (bits->pending_bits / 8 * 8);
    bits->pending_bits %= 8;
}

void exs_write_packed(ExsWriter *writer, const uint64_t *values, size_t count, size_t width)
{
    Bits bits = {.out = exs_write_space(writer, (count * width + 7) / 8)};
    size_t i = 0;

    /* Each append waits for the one before, so narrow integers go four at a time. */
    for (; 4 * width <= EXS_MAX_UNALIGNED_WIDTH && i + 4 <= count; i += 4)
        append(&bits,
               values[i] | values[i + 1] << width | values[i + 2] << 2 * width |
                   values[i + 3] << 3 * width,
               4 * width);
    for (; i < count; i++)
        append(&bits, values[i], width);
}

void exs_write_block(ExsWriter *writer, const uint64_t *values, size_t count)
{
    uint64_t all = 0;

    for (size_t i = 0; i < count; i++)
        all |= values[i];
    exs_write_uint(writer, 1, exs_packed_width(all));
    exs_write_packed(writer, values, count, exs_packed_width(all));
}

void exs_read_packed(ExsReader *reader, uint64_t *values, size_t count, size_t width)
{
    if (width > EXS_MAX_UNALIGNED_WIDTH && width != 64)
        exs_reject(reader, "a block cannot be %zu bits wide", width);

    size_t size = (count * width + 7) / 8;
    const uint8_t *bytes = exs_read_bytes(reader, size);
    uint64_t mask = width == 64 ? UINT64_MAX : (UINT64_C(1) << width) - 1;
    uint8_t padded[8 * (EXS_BLOCK + 1)];

    /* The loads below reach up to eight bytes past the block. */
    if (exs_remaining(reader) < 8) {
        memcpy(padded, bytes, size);
        memset(padded + size, 0, 8);
        bytes = padded;
    }
#pragma GCC unroll 4
    for (size_t i = 0, bit = 0; i < count; i++, bit += width)
        values[i] = (exs_load(bytes + bit / 8, 8) >> (bit % 8)) & mask;
}

void exs_read_block(ExsReader *reader, uint64_t *values, size_t count)
{
    exs_read_packed(reader, values, count, exs_read_uint(reader, 1));
}

size_t exs_read_entry_count(ExsReader *reader, uint64_t limit)
{
    uint64_t count = exs_read_field(reader, "the number of entries", EXS_VARINT, 0, limit);

    /* Every kind of entry has two blocks, and a block takes at least a byte. */
    if ((count + EXS_BLOCK - 1) / EXS_BLOCK * 2 > exs_remaining(reader))
        exs_reject(reader, "truncated: %llu entries cannot fit in %zu bytes",
                   (unsigned long long)count, exs_remaining(reader));
    return count;
}
