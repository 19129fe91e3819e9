/*
 * KLL and REQ, stored as their sorted view:
 *
 *   flags | k | entries | [count] | [history] | [sum] | key of the minimum |
 *   for each 32 entries: gaps between keys, weights | gap to the key of the maximum
 */
#include <float.h>
#include <math.h>

#include "codec/packed.h"
#include "sketch/quantile/items.h"
#include "sketch/quantile/stored.h"
#include "sketch/stored.h"

/* How a value becomes an integer key of the same order. */
enum {
    FLOAT8_KEYS = 0,
    FLOAT4_KEYS = 1,
    DECIMAL_KEYS = 2,
};

enum {
    FLAG_HRA = 0x01,
    FLAG_HISTORY = 0x02,
    FLAG_COUNT = 0x04,
    FLAG_SUM = 0x08,
    FLAG_DECIMALS = 0xF0,
};

/* Leads a block of weights: they are powers of two, and the block holds exponents. */
#define EXPONENTS 0x80

/* Or: the least of them follows, and the block holds what each has above it. */
#define OFFSETS 0x40

#define MAX_DECIMALS 9
#define SIGN (UINT64_C(1) << 63)

static const double powers_of_ten[MAX_DECIMALS + 1] = {1,   1e1, 1e2, 1e3, 1e4,
                                                       1e5, 1e6, 1e7, 1e8, 1e9};

typedef struct Coding {
    unsigned keys;
    unsigned decimals;
} Coding;

EXS_INLINE uint64_t key_of(Coding coding, double value)
{
    if (coding.keys == DECIMAL_KEYS && coding.decimals == 0)
        return (uint64_t)(int64_t)value;
    if (coding.keys == DECIMAL_KEYS) {
        double scaled = value * powers_of_ten[coding.decimals];

        return (uint64_t)(int64_t)(scaled + copysign(fabs(scaled) < 0x1p52 ? 0.5 : 0, scaled));
    }

    /* A float's bits are a sign and a magnitude. */
    uint64_t magnitude = coding.keys == FLOAT4_KEYS ? exs_float_bits((float)fabs(value))
                                                    : exs_double_bits(fabs(value));

    return value < 0 ? 0 - magnitude : magnitude;
}

EXS_INLINE double value_of(Coding coding, uint64_t key)
{
    uint64_t magnitude = key & SIGN ? 0 - key : key;

    if (coding.keys == DECIMAL_KEYS && coding.decimals == 0)
        return (double)(int64_t)key;
    if (coding.keys == DECIMAL_KEYS)
        return (double)(int64_t)key / powers_of_ten[coding.decimals];
    if (coding.keys == FLOAT4_KEYS)
        return exs_bits_float((uint32_t)magnitude | (uint32_t)(key >> 63) << 31) + 0.0;
    return exs_bits_double(magnitude | (key & SIGN)) + 0.0;
}

EXS_INLINE bool holds_value(Coding coding, double value)
{
    if (coding.keys == DECIMAL_KEYS && !(fabs(value) * powers_of_ten[coding.decimals] <= 0x1p53))
        return false;
    if (coding.keys == FLOAT4_KEYS && fabs(value) > FLT_MAX && isfinite(value))
        return false;
    return value_of(coding, key_of(coding, value)) == value;
}

EXS_INLINE bool holds_view(Coding coding, const ExsQuantileView *view)
{
    if (!holds_value(coding, view->min) || !holds_value(coding, view->max))
        return false;
    for (size_t i = 0; i < view->size; i++)
        if (!holds_value(coding, view->values[i]))
            return false;
    return true;
}

static uint64_t key_span(Coding coding, const ExsQuantileView *view)
{
    return key_of(coding, view->max) - key_of(coding, view->min);
}

/* Of the lossless codings, the one whose keys lie closest together. */
static Coding choose_coding(const ExsQuantileView *view)
{
    Coding best = {FLOAT4_KEYS, 0};

    if (view->size == 0)
        return (Coding){FLOAT8_KEYS, 0};

    /* Up to 2^24 every integer is a float4, so their keys can't lie closer than this. */
    if (view->min >= -0x1p24 && view->max <= 0x1p24 && holds_view((Coding){DECIMAL_KEYS, 0}, view))
        return (Coding){DECIMAL_KEYS, 0};
    if (!holds_view(best, view))
        best.keys = FLOAT8_KEYS;
    for (Coding decimal = {DECIMAL_KEYS, 0}; decimal.decimals <= MAX_DECIMALS; decimal.decimals++)
        if (holds_view(decimal, view))
            return key_span(decimal, view) <= key_span(best, view) ? decimal : best;
    return best;
}

static void write_weights(ExsWriter *writer, const ExsQuantileView *view, size_t start,
                          size_t count)
{
    uint64_t block[EXS_BLOCK];
    uint64_t all = 0;
    uint64_t extra_bits = 0;
    uint64_t least = UINT64_MAX;

    for (size_t i = 0; i < count; i++) {
        block[i] = exs_view_weight_at(view, start + i);
        all |= block[i];
        extra_bits |= block[i] & (block[i] - 1);
        least = EXS_MIN(least, block[i]);
    }

    unsigned shift = (unsigned)__builtin_ctzll(all);

    /* Only a calibrated view has this form: any other keeps the bytes that 1.0.0 gave it. */
    if (view->is_calibrated && extra_bits && least >> shift > 1) {
        for (size_t i = 0; i < count; i++)
            block[i] = (block[i] - least) >> shift;
        exs_write_uint(writer, 1, shift | OFFSETS);
        exs_write_varint(writer, least >> shift);
        exs_write_block(writer, block, count);
        return;
    }

    for (size_t i = 0; i < count; i++)
        block[i] =
            extra_bits ? (block[i] >> shift) - 1 : (unsigned)__builtin_ctzll(block[i]) - shift;
    exs_write_uint(writer, 1, extra_bits ? shift : shift | EXPONENTS);
    exs_write_block(writer, block, count);
}

/* Returns the new total. */
static uint64_t read_weights(ExsReader *reader, uint64_t *cumulative, size_t count, uint64_t total)
{
    uint64_t lead = exs_read_uint(reader, 1);
    uint64_t form = lead & EXPONENTS ? EXPONENTS : lead & OFFSETS;
    uint64_t shift = exs_expect(reader, "a weight's shift", lead - form, 0, EXS_MAX_LEVELS - 1);
    uint64_t least = form == OFFSETS ? exs_read_field(reader, "the least weight", EXS_VARINT, 1,
                                                      EXS_MAX_COUNT >> shift)
                                     : 1;
    uint64_t most =
        form == EXPONENTS ? EXS_MAX_LEVELS - 1 - shift : (EXS_MAX_COUNT >> shift) - least;
    uint64_t overflow = 0;

    /* In most blocks the weights are all the same. */
    if (exs_skip_zero_block(reader)) {
        uint64_t weight = least << shift;
        uint64_t sum;

        if (__builtin_mul_overflow(weight, count, &sum) || sum > EXS_MAX_COUNT - total)
            overflow = SIGN;
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++)
            cumulative[i] = total += weight;
        count = 0;
    } else {
        exs_read_block(reader, cumulative, count);
    }
    if (form == EXPONENTS) {
        for (size_t i = 0; i < count; i++) {
            uint64_t field = cumulative[i];

            cumulative[i] = total += UINT64_C(1) << ((field + shift) & 63);
            overflow |= total | field | (most - field);
        }
    } else {
        uint64_t unit = UINT64_C(1) << shift;

#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++) {
            uint64_t field = cumulative[i];

            cumulative[i] = total += (field + least) * unit;
            overflow |= total | field | (most - field);
        }
    }
    if (overflow & SIGN)
        exs_reject(reader, "the weights add up to more than 2^63 - 1");
    return total;
}

/* Inlined for each kind of key, as is read_entries(). */
EXS_INLINE void write_entries(ExsWriter *writer, const ExsQuantileView *view, Coding coding)
{
    uint64_t previous = key_of(coding, view->min);

    exs_write_varint(writer, previous & SIGN ? ~(previous << 1) : previous << 1);
    for (size_t start = 0; start < view->size; start += EXS_BLOCK) {
        size_t count = exs_block_size(start, view->size);
        uint64_t gaps[EXS_BLOCK];

        exs_check_interrupts_at(start + EXS_BLOCK - 1);
        for (size_t i = 0; i < count; i++) {
            uint64_t key = key_of(coding, view->values[start + i]);

            gaps[i] = key - previous;
            previous = key;
        }
        exs_write_block(writer, gaps, count);
        write_weights(writer, view, start, count);
    }
    exs_write_varint(writer, key_of(coding, view->max) - previous);
}

/* False, with the key as it was, unless they rise from that key and are all positive. */
EXS_INLINE bool read_positive_doubles(const uint64_t *gaps, size_t count, uint64_t *key,
                                      double *values)
{
    uint64_t next = *key;
    uint64_t spans = 0;

    if (next & SIGN)
        return false;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        spans |= gaps[i] - 1;
        next += gaps[i];
        memcpy(values + i, &next, sizeof next);
    }
    if (spans >> 56 != 0 || next > exs_double_bits(INFINITY))
        return false;
    *key = next;
    return true;
}

EXS_INLINE void read_entries(ExsReader *reader, ExsQuantileView *view, Coding coding)
{
    uint64_t zigzag = exs_read_varint(reader);
    uint64_t key = zigzag & 1 ? ~(zigzag >> 1) : zigzag >> 1;
    uint64_t total = 0;
    double previous = NAN;
    size_t out_of_order = 0;

    view->min = value_of(coding, key);
    for (size_t start = 0; start < view->size; start += EXS_BLOCK) {
        size_t count = exs_block_size(start, view->size);
        uint64_t gaps[EXS_BLOCK];

        exs_check_interrupts_at(start + EXS_BLOCK - 1);
        exs_read_block(reader, gaps, count);

        /* Positive keys that rise are already the bits of doubles that rise. */
        if (coding.keys == FLOAT8_KEYS && start > 0 &&
            read_positive_doubles(gaps, count, &key, view->values + start)) {
            previous = view->values[start + count - 1];
            total = read_weights(reader, view->cumulative + start, count, total);
            continue;
        }
        for (size_t i = 0; i < count; i++) {
            double value = value_of(coding, key += gaps[i]);

            out_of_order += !(value > previous);
            view->values[start + i] = previous = value;
        }
        total = read_weights(reader, view->cumulative + start, count, total);
    }
    view->max = value_of(coding, key + exs_read_varint(reader));

    /* The first value has only the NaN above to compare with. */
    if (out_of_order > 1)
        exs_reject(reader, "the values do not increase");
}

unsigned exs_encode_quantile(ExsWriter *writer, const ExsSketch *sketch)
{
    const ExsQuantileView *view = &sketch->quantile;
    Coding coding = choose_coding(view);
    bool has_history = exs_has_history(view);
    bool has_count = view->count != exs_view_weight(view);

    /* Never write what could not be read back. */
    exs_check_view(&(ExsReader){.what = "result"}, view);
    exs_check_retained(view);
    exs_write_uint(writer, 1,
                   (view->params.hra ? FLAG_HRA : 0) | (has_history ? FLAG_HISTORY : 0) |
                       (has_count ? FLAG_COUNT : 0) | (view->is_calibrated ? FLAG_SUM : 0) |
                       coding.decimals << 4);
    exs_write_varint(writer, (uint64_t)view->params.k);
    exs_write_varint(writer, view->size);
    if (has_count)
        exs_write_varint(writer, view->count);
    if (has_history)
        exs_write_history(writer, view);
    if (view->size > 0 && coding.keys == FLOAT8_KEYS)
        write_entries(writer, view, (Coding){FLOAT8_KEYS, 0});
    else if (view->size > 0 && coding.keys == DECIMAL_KEYS && coding.decimals == 0)
        write_entries(writer, view, (Coding){DECIMAL_KEYS, 0});
    else if (view->size > 0)
        write_entries(writer, view, coding);
    return coding.keys;
}

void exs_decode_quantile(ExsReader *reader, unsigned encoding, ExsSketch *sketch)
{
    ExsQuantileView *view = &sketch->quantile;
    bool relative = sketch->family == &exs_req_family;

    exs_check_encoding(reader, encoding, DECIMAL_KEYS);

    uint64_t flags =
        exs_read_flags(reader, FLAG_HISTORY | FLAG_COUNT | FLAG_SUM | (relative ? FLAG_HRA : 0) |
                                   (encoding == DECIMAL_KEYS ? FLAG_DECIMALS : 0));
    unsigned decimals =
        (unsigned)exs_expect(reader, "the number of decimals", flags >> 4, 0, MAX_DECIMALS);

    *view = (ExsQuantileView){.params = {.relative = relative, .hra = flags & FLAG_HRA}};
    view->params.k = exs_read_k(reader, relative, EXS_VARINT);

    size_t size = exs_read_entry_count(reader, EXS_MAX_RETAINED);

    exs_view_allocate(view, size);
    view->size = (uint32_t)size;
    if (flags & FLAG_COUNT)
        view->count = exs_read_field(reader, "the count", EXS_VARINT, 0, EXS_MAX_COUNT);
    if (flags & FLAG_HISTORY)
        exs_read_history(reader, view);
    if (flags & FLAG_SUM)
        exs_read_sum(reader, view);
    if (size > 0 && encoding == FLOAT8_KEYS)
        read_entries(reader, view, (Coding){FLOAT8_KEYS, 0});
    else if (size > 0 && encoding == FLOAT4_KEYS)
        read_entries(reader, view, (Coding){FLOAT4_KEYS, 0});
    else if (size > 0 && decimals == 0)
        read_entries(reader, view, (Coding){DECIMAL_KEYS, 0});
    else if (size > 0)
        read_entries(reader, view, (Coding){DECIMAL_KEYS, decimals});
    if (!(flags & FLAG_COUNT))
        view->count = exs_view_weight(view);
    exs_check_view(reader, view);
}
