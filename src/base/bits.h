/* Little-endian access at any alignment, and small integer helpers. */
#ifndef EXS_BASE_BITS_H
#define EXS_BASE_BITS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define EXS_INLINE static inline __attribute__((always_inline))
#define EXS_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define EXS_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define EXS_MIN(a, b) ((a) < (b) ? (a) : (b))
#define EXS_MAX(a, b) ((a) > (b) ? (a) : (b))

EXS_INLINE uint64_t exs_little_endian(uint64_t value)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(value);
#else
    return value;
#endif
}

/* One instruction when size, 1 to 8, is a constant. */
EXS_INLINE uint64_t exs_load(const uint8_t *at, size_t size)
{
    uint64_t value = 0;

    memcpy(&value, at, size);
    return exs_little_endian(value);
}

EXS_INLINE void exs_store(uint8_t *at, size_t size, uint64_t value)
{
    value = exs_little_endian(value);
    memcpy(at, &value, size);
}

EXS_INLINE uint64_t exs_double_bits(double value)
{
    uint64_t bits;

    memcpy(&bits, &value, sizeof bits);
    return bits;
}

EXS_INLINE double exs_bits_double(uint64_t bits)
{
    double value;

    memcpy(&value, &bits, sizeof value);
    return value;
}

EXS_INLINE uint32_t exs_float_bits(float value)
{
    uint32_t bits;

    memcpy(&bits, &value, sizeof bits);
    return bits;
}

EXS_INLINE float exs_bits_float(uint32_t bits)
{
    float value;

    memcpy(&value, &bits, sizeof value);
    return value;
}

EXS_INLINE int exs_bit_width(uint64_t value)
{
    return value == 0 ? 0 : 64 - __builtin_clzll(value);
}

/* The least power of two that is at least value. */
EXS_INLINE uint64_t exs_ceil_power_of_two(uint64_t value)
{
    return value <= 1 ? 1 : UINT64_C(2) << (63 - __builtin_clzll(value - 1));
}

/* Requires a <= limit. */
EXS_INLINE uint64_t exs_saturating_add(uint64_t a, uint64_t b, uint64_t limit)
{
    return b > limit - a ? limit : a + b;
}

/* The output function of SplitMix64. */
EXS_INLINE uint64_t exs_mix(uint64_t value)
{
    value = (value ^ (value >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    value = (value ^ (value >> 27)) * UINT64_C(0x94D049BB133111EB);
    return value ^ (value >> 31);
}

/* 2^64 divided by the golden ratio. */
#define EXS_GOLDEN UINT64_C(0x9E3779B97F4A7C15)

#endif
