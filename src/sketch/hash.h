/* The item hash. It is part of the stored format: see docs/formats/items.md before touching it. */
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

/* Other libraries pick a register by a hash's low bits, and we by its high ones. */
EXS_INLINE uint64_t exs_reverse_bits(uint64_t bits)
{
    const uint64_t nibbles = UINT64_C(0x0F0F0F0F0F0F0F0F);
    const uint64_t pairs = UINT64_C(0x3333333333333333);
    const uint64_t singles = UINT64_C(0x5555555555555555);

    bits = __builtin_bswap64(bits);
    bits = (bits & nibbles) << 4 | (bits >> 4 & nibbles);
    bits = (bits & pairs) << 2 | (bits >> 2 & pairs);
    return (bits & singles) << 1 | (bits >> 1 & singles);
}

EXS_INLINE size_t exs_reverse_index(size_t index, int bits)
{
    return exs_reverse_bits(index) >> (64 - bits);
}

/* Of an item that DataSketches' HLL gives that address, of 26 bits, and that second half. */
EXS_INLINE uint64_t exs_datasketches_hll_hash(uint64_t address, uint64_t second_half)
{
    return exs_reverse_bits(address) >> 38 << 38 | second_half >> 26;
}

/* The first half of MurmurHash3 x64_128, with both halves starting from the whole seed. */
uint64_t exs_murmur3(const void *input, size_t size, uint64_t seed);

/* The function must be XXH3, the Murmur3 of ExDataSketch, or one of DataSketches. */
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

EXS_INLINE uint64_t exs_xxh3_secret(size_t at)
{
    return exs_load(XXH3_kSecret + at, 8);
}

/*
 * XXH3 of 9 to 16 bytes, given as the first eight and the last eight. Were they written to memory
 * piece by piece, XXH3's overlapping reads would stall for longer than the hash takes.
 */
EXS_INLINE uint64_t exs_xxh3_of_words(uint64_t first, uint64_t last, size_t size, uint64_t seed)
{
    uint64_t low = first ^ ((exs_xxh3_secret(24) ^ exs_xxh3_secret(32)) + seed);
    uint64_t high = last ^ ((exs_xxh3_secret(40) ^ exs_xxh3_secret(48)) - seed);

    return XXH3_avalanche(size + __builtin_bswap64(low) + high + XXH3_mul128_fold64(low, high));
}

EXS_INLINE uint64_t exs_hash_large_integer(const ExsHash *hash, int64_t value)
{
    uint64_t magnitude = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    uint64_t length = (uint64_t)(exs_bit_width(magnitude | UINT32_MAX) + 7) / 8;
    uint64_t head =
        EXS_TERM_VERSION | EXS_TERM_BIG_INTEGER << 8 | length << 16 | (uint64_t)(value < 0) << 24;
    uint64_t first = head | magnitude << 32;
    uint8_t term[12];

    if (length == 4) {
        exs_store(term, 8, first);
        return exs_hash_short(hash, term, 8);
    }
    if (hash->function == EXS_XXH3) {
        uint64_t last = magnitude << (64 - 8 * length) | head >> (8 * length - 32);

        return exs_xxh3_of_words(first, last, 4 + length, hash->seed);
    }
    exs_store(term, 4, head);
    exs_store(term + 4, 8, magnitude);
    return exs_hash_bytes(hash, term, 4 + length);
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
