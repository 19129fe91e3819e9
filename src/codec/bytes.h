/* The one bounds-checked reader under every decoder, and the writer that mirrors it. */
#ifndef EXS_CODEC_BYTES_H
#define EXS_CODEC_BYTES_H

#include <stdbool.h>

#include "base/bits.h"
#include "base/host.h"

#define EXS_CRC_SIZE 4

typedef struct ExsReader {
    const uint8_t *at;
    const uint8_t *end;
    const char *what; /* names the bytes in a message: "invalid <what>: <reason>" */
} ExsReader;

/* Starts as {0} and grows in scratch memory. */
typedef struct ExsWriter {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
} ExsWriter;

_Noreturn void exs_reject(const ExsReader *reader, const char *format, ...) EXS_PRINTF(2);

static inline size_t exs_remaining(const ExsReader *reader)
{
    return (size_t)(reader->end - reader->at);
}

static inline const uint8_t *exs_read_bytes(ExsReader *reader, uint64_t size)
{
    if (size > exs_remaining(reader))
        exs_reject(reader, "truncated: %llu more bytes are needed, but %zu are left",
                   (unsigned long long)size, exs_remaining(reader));
    reader->at += size;
    return reader->at - size;
}

EXS_INLINE uint64_t exs_read_uint(ExsReader *reader, size_t size)
{
    return exs_load(exs_read_bytes(reader, size), size);
}

/* Returns the value if low <= value <= high, and else rejects the field by name. */
static inline uint64_t exs_expect(const ExsReader *reader, const char *field, uint64_t value,
                                  uint64_t low, uint64_t high)
{
    if (value != low && low == high)
        exs_reject(reader, "%s is %llu, but must be %llu", field, (unsigned long long)value,
                   (unsigned long long)low);
    if (value < low || value > high)
        exs_reject(reader, "%s is %llu, but must be between %llu and %llu", field,
                   (unsigned long long)value, (unsigned long long)low, (unsigned long long)high);
    return value;
}

uint64_t exs_read_long_varint(ExsReader *reader);

static inline uint64_t exs_read_varint(ExsReader *reader)
{
    const uint8_t *at = reader->at;

    if (exs_remaining(reader) < 2 || (at[0] & at[1] & 0x80))
        return exs_read_long_varint(reader);
    reader->at += 1 + (at[0] >> 7);
    return at[0] < 0x80 ? at[0] : (at[0] & 0x7FU) | (unsigned)at[1] << 7;
}

/* A signed varint holds x as 2x, or as -2x - 1 if it is negative. */
static inline int64_t exs_unzigzag(uint64_t value)
{
    return (int64_t)(value >> 1 ^ -(value & 1));
}

static inline uint64_t exs_zigzag(int64_t value)
{
    return (uint64_t)value << 1 ^ (uint64_t)(value >> 63);
}

/* An integer of `size` bytes, or a varint if size is EXS_VARINT, within a range. */
#define EXS_VARINT 0
EXS_INLINE uint64_t exs_read_field(ExsReader *reader, const char *field, size_t size, uint64_t low,
                                   uint64_t high)
{
    uint64_t value = size == EXS_VARINT ? exs_read_varint(reader) : exs_read_uint(reader, size);

    return exs_expect(reader, field, value, low, high);
}

/* A float of 4 or 8 bytes, with -0.0 read as 0.0. */
double exs_read_float(ExsReader *reader, size_t size);

/* The next `size` bytes, as a reader of their own. */
ExsReader exs_read_part(ExsReader *reader, uint64_t size);

void exs_read_magic(ExsReader *reader, const char *magic);
void exs_read_end(const ExsReader *reader);

/* Checks the CRC-32C in the last four bytes against all from `start` on, and drops it. */
void exs_read_checksum(ExsReader *reader, const uint8_t *start);

/* Appends `size` bytes for the caller to fill. Eight more may be scribbled on. */
uint8_t *exs_write_space(ExsWriter *writer, size_t size);

void exs_write_bytes(ExsWriter *writer, const void *bytes, size_t size);
void exs_write_uint(ExsWriter *writer, size_t size, uint64_t value);
void exs_write_varint(ExsWriter *writer, uint64_t value);
void exs_write_float(ExsWriter *writer, size_t size, double value);

/* Appends the CRC-32C of what was written from offset `start` on. */
void exs_write_checksum(ExsWriter *writer, size_t start);

#endif
