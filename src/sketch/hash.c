#include "sketch/hash.h"

#include <math.h>

static uint64_t rotate_left(uint64_t value, int bits)
{
    return value << bits | value >> (64 - bits);
}

static uint64_t murmur_finish(uint64_t value)
{
    value = (value ^ (value >> 33)) * UINT64_C(0xFF51AFD7ED558CCD);
    value = (value ^ (value >> 33)) * UINT64_C(0xC4CEB9FE1A85EC53);
    return value ^ (value >> 33);
}

typedef struct Halves {
    uint64_t first;
    uint64_t second;
} Halves;

EXS_INLINE Halves murmur3(const void *input, size_t size, uint64_t seed)
{
    const uint8_t *bytes = input;
    const uint64_t c1 = UINT64_C(0x87C37B91114253D5);
    const uint64_t c2 = UINT64_C(0x4CF5AD432745937F);
    uint64_t first = seed;
    uint64_t second = seed;
    uint8_t tail[16] = {0};
    size_t at = 0;

    for (; at + 16 <= size; at += 16) {
        first ^= rotate_left(exs_load(bytes + at, 8) * c1, 31) * c2;
        first = (rotate_left(first, 27) + second) * 5 + 0x52DCE729;
        second ^= rotate_left(exs_load(bytes + at + 8, 8) * c2, 33) * c1;
        second = (rotate_left(second, 31) + first) * 5 + 0x38495AB5;
    }
    memcpy(tail, bytes + at, size - at);
    first ^= (rotate_left(exs_load(tail, 8) * c1, 31) * c2) ^ size;
    second ^= (rotate_left(exs_load(tail + 8, 8) * c2, 33) * c1) ^ size;
    first += second;
    second += first;
    second = murmur_finish(second);
    first = murmur_finish(first) + second;
    return (Halves){first, first + second};
}

uint64_t exs_murmur3(const void *input, size_t size, uint64_t seed)
{
    return murmur3(input, size, seed).first;
}

static uint64_t hash_as_datasketches_hll(const void *bytes, size_t size, uint64_t seed)
{
    Halves halves = murmur3(bytes, size, seed);

    return exs_datasketches_hll_hash(halves.first, halves.second);
}

uint64_t exs_hash_bytes(const ExsHash *hash, const void *bytes, size_t size)
{
    if (hash->function == EXS_MURMUR3)
        return exs_murmur3(bytes, size, (uint32_t)hash->seed);
    if (hash->function == EXS_DATASKETCHES_HASH)
        return exs_murmur3(bytes, size, hash->seed);
    if (hash->function == EXS_DATASKETCHES_HLL_HASH)
        return hash_as_datasketches_hll(bytes, size, hash->seed);
    return XXH3_64bits_withSeed(bytes, size, hash->seed);
}

uint64_t exs_hash_float(const ExsHash *hash, double value)
{
    uint8_t term[10] = {EXS_TERM_VERSION, EXS_TERM_FLOAT};

    if (value >= -0x1p63 && value < 0x1p63 && (double)(int64_t)value == value)
        return exs_hash_integer(hash, (int64_t)value);
    exs_store(
        term + 2, 8,
        __builtin_bswap64(isnan(value) ? UINT64_C(0x7FF8000000000000) : exs_double_bits(value)));
    return exs_hash_short(hash, term, sizeof term);
}
