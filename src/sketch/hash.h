/* The item hash. It is part of the stored format: see docs/formats.md before touching it. */
#ifndef EXS_SKETCH_HASH_H
#define EXS_SKETCH_HASH_H

#include <stdbool.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "sketch/hash_identity.h"

#if XXH_VERSION_NUMBER < 800
#error "xxhash 0.8 or later is needed: XXH3 was not stable before it"
#endif

/* Numbers are hashed as Erlang's external term format spells them, as ExDataSketch does. */
enum {
    EXS_TERM_VERSION = 0x83,
    EXS_TERM_SMALL_INTEGER = 0x61,
    EXS_TERM_INTEGER = 0x62,
    EXS_TERM_BIG_INTEGER = 0x6E,
    EXS_TERM_FLOAT = 0x46,
};

/* The function must be one that exs_hash_check_computable() accepts. */
uint64_t exs_hash_bytes(const ExsHash *hash, const void *bytes, size_t size);
uint64_t exs_hash_float(const ExsHash *hash, double value);

#define EXS_SHORT_HASH_INPUT 16

/* The same as exs_hash_bytes(), without a call for what most rows hold. */
EXS_INLINE uint64_t exs_hash_short(const ExsHash *hash, const void *bytes, size_t size)
{
    if (hash->function == EXS_XXH3 && size <= EXS_SHORT_HASH_INPUT)
        return XXH3_64bits_withSeed(bytes, size, hash->seed);
    return exs_hash_bytes(hash, bytes, size);
}

EXS_INLINE uint64_t exs_hash_large_integer(const ExsHash *hash, int64_t value)
{
    uint64_t magnitude = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    uint64_t length = (uint64_t)(exs_bit_width(magnitude | UINT32_MAX) + 7) / 8;
    uint64_t head =
        EXS_TERM_VERSION | EXS_TERM_BIG_INTEGER << 8 | length << 16 | (uint64_t)(value < 0) << 24;

    /* One store, from which the CPU can forward the hash's overlapping loads. */
    uint64_t term __attribute__((vector_size(16))) = {exs_little_endian(head | magnitude << 32),
                                                      exs_little_endian(magnitude >> 32)};

    return exs_hash_short(hash, &term, 4 + length);
}

EXS_INLINE uint64_t exs_hash_integer(const ExsHash *hash, int64_t value)
{
    uint8_t term[8];

    if (value >= 0 && value <= UINT8_MAX) {
        exs_store(term, 8, EXS_TERM_VERSION | EXS_TERM_SMALL_INTEGER << 8 | (uint64_t)value << 16);
        return exs_hash_short(hash, term, 3);
    }
    if (value < INT32_MIN || value > INT32_MAX)
        return exs_hash_large_integer(hash, value);

    uint64_t big_endian = __builtin_bswap32((uint32_t)value);

    exs_store(term, 8, EXS_TERM_VERSION | EXS_TERM_INTEGER << 8 | big_endian << 16);
    return exs_hash_short(hash, term, 6);
}

#endif
