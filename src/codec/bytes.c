#include "codec/bytes.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/memory.h"

/* Room for a checksum after a large value, so that it doesn't double the buffer. */
#define SLACK 64

void exs_reject(const ExsReader *reader, const char *format, ...)
{
    char reason[192];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    exs_fail(EXS_BAD_BYTES, NULL, "invalid %s: %s", reader->what, reason);
}

uint64_t exs_read_long_varint(ExsReader *reader)
{
    uint64_t value = 0;

    for (int shift = 0;; shift += 7) {
        uint64_t byte = exs_read_uint(reader, 1);

        if (shift == 63 && byte > 1)
            exs_reject(reader, "a number takes more than 64 bits");
        value |= (byte & 0x7F) << shift;
        if (byte < 0x80)
            return value;
    }
}

double exs_read_float(ExsReader *reader, size_t size)
{
    if (size == 4)
        return exs_bits_float((uint32_t)exs_read_uint(reader, 4)) + 0.0;
    return exs_bits_double(exs_read_uint(reader, 8)) + 0.0;
}

ExsReader exs_read_part(ExsReader *reader, uint64_t size)
{
    const uint8_t *start = exs_read_bytes(reader, size);

    return (ExsReader){start, reader->at, reader->what};
}

void exs_read_magic(ExsReader *reader, const char *magic)
{
    if (memcmp(exs_read_bytes(reader, strlen(magic)), magic, strlen(magic)) != 0)
        exs_reject(reader, "the state does not start with %s", magic);
}

void exs_read_end(const ExsReader *reader)
{
    if (exs_remaining(reader) > 0)
        exs_reject(reader, "%zu bytes are left over", exs_remaining(reader));
}

void exs_read_checksum(ExsReader *reader, const uint8_t *start)
{
    if (exs_remaining(reader) < EXS_CRC_SIZE)
        exs_reject(reader, "truncated: there is no room for a checksum");
    reader->end -= EXS_CRC_SIZE;
    if (exs_load(reader->end, EXS_CRC_SIZE) != exs_crc32c(start, (size_t)(reader->end - start)))
        exs_reject(reader, "checksum mismatch: the bytes are damaged or truncated");
}

uint8_t *exs_write_space(ExsWriter *writer, size_t size)
{
    if (writer->size + size + 8 > writer->capacity) {
        size_t capacity = EXS_MAX(writer->size + size + SLACK, EXS_MAX(2 * writer->capacity, 256));
        uint8_t *bytes = exs_alloc(EXS_SCRATCH, capacity);

        if (writer->size > 0)
            exs_copy(bytes, writer->bytes, writer->size);
        exs_free(writer->bytes);
        writer->bytes = bytes;
        writer->capacity = capacity;
    }
    writer->size += size;
    return writer->bytes + writer->size - size;
}

void exs_write_bytes(ExsWriter *writer, const void *bytes, size_t size)
{
    if (size > 0)
        exs_copy(exs_write_space(writer, size), bytes, size);
}

void exs_write_uint(ExsWriter *writer, size_t size, uint64_t value)
{
    exs_store(exs_write_space(writer, size), 8, value);
}

void exs_write_varint(ExsWriter *writer, uint64_t value)
{
    uint8_t *at = exs_write_space(writer, (size_t)(exs_bit_width(value | 1) + 6) / 7);

    for (; value >= 0x80; value >>= 7)
        *at++ = (uint8_t)(value | 0x80);
    *at = (uint8_t)value;
}

void exs_write_float(ExsWriter *writer, size_t size, double value)
{
    exs_write_uint(writer, size, size == 4 ? exs_float_bits((float)value) : exs_double_bits(value));
}

void exs_write_checksum(ExsWriter *writer, size_t start)
{
    exs_write_uint(writer, EXS_CRC_SIZE, exs_crc32c(writer->bytes + start, writer->size - start));
}
