#include "exchange/hll.h"

#include <stdio.h>

#include "exchange/identify.h"
#include "sketch/hash.h"
#include "sketch/ull/builder.h"

#define VERSION 0x10
#define MAX_P 17

#define SPARSE_ON 0x40
#define AUTOMATIC_CUTOFF 0x3F

typedef enum Form {
    UNDEFINED = 0,
    EMPTY = 1,
    EXPLICIT = 2,
    SPARSE = 3,
    FULL = 4,
} Form;

typedef struct Layout {
    int32_t p;
    int32_t width;
} Layout;

/* Words of up to 25 bits, from the most significant bit down. */
typedef struct Bits {
    uint64_t pending;
    int count;
} Bits;

/* A register that holds this may have seen more. */
static int highest_value(int32_t width)
{
    return (1 << width) - 1;
}

static uint32_t read_word(ExsReader *reader, Bits *bits, int size)
{
    for (; bits->count < size; bits->count += 8)
        bits->pending = bits->pending << 8 | exs_read_uint(reader, 1);
    bits->count -= size;
    return (uint32_t)(bits->pending >> bits->count) & ((UINT32_C(1) << size) - 1);
}

/* Whole hashes serve at any p, so one outside our range is no reason to refuse them. */
static ExsUllView read_hashes(ExsReader *reader, ExsUllParams params)
{
    params.p = EXS_MAX(EXS_MIN(params.p, EXS_ULL_MAX_P), EXS_ULL_MIN_P);

    ExsUllBuilder *builder = exs_ull_create(EXS_SCRATCH, params);
    int64_t previous = 0;

    for (size_t i = 0; exs_remaining(reader) > 0; i++) {
        uint64_t hash = __builtin_bswap64(exs_read_uint(reader, 8));

        exs_check_interrupts_at(i);
        if (i > 0 && (int64_t)hash <= previous)
            exs_reject(reader, "the hashes do not increase");
        previous = (int64_t)hash;
        builder->kinds = EXS_UNKNOWN_KINDS;
        exs_ull_add(builder, exs_reverse_bits(hash));
    }
    return exs_ull_finish(builder);
}

static size_t count_words(const ExsReader *reader, Form form, Layout layout, int word_size)
{
    size_t size = exs_remaining(reader);
    size_t register_count = exs_ull_register_count(layout.p);
    size_t count = form == FULL ? register_count : EXS_MIN(size * 8 / word_size, register_count);

    if ((count * word_size + 7) / 8 != size)
        exs_reject(reader, "%zu bytes cannot be the %s registers of log2m=%d and regwidth=%d", size,
                   form == FULL ? "full" : "sparse", layout.p, layout.width);
    return count;
}

static ExsUllView read_registers(ExsReader *reader, Form form, Layout layout, ExsUllParams params)
{
    exs_expect(reader, "log2m", (uint64_t)layout.p, EXS_ULL_MIN_P, MAX_P);

    int word_size = layout.width + (form == SPARSE ? layout.p : 0);
    size_t count = count_words(reader, form, layout, word_size);
    uint8_t *registers = exs_alloc_zero(EXS_SCRATCH, exs_ull_register_count(layout.p));
    Bits bits = {0};

    for (size_t i = 0; i < count; i++) {
        uint32_t word = read_word(reader, &bits, word_size);
        int value = (int)word & highest_value(layout.width);
        size_t index = form == SPARSE ? word >> layout.width : i;
        uint8_t *at = &registers[exs_reverse_index(index, layout.p)];

        /* Padding can look like a word. */
        if (value == 0)
            continue;
        if (value > 64 - layout.p)
            exs_reject(reader, "register %zu cannot hold %d at log2m=%d", index, value, layout.p);
        if (*at != 0)
            exs_reject(reader, "register %zu is given twice", index);
        *at = exs_ull_register(layout.p, value - 1);
        if (value == highest_value(layout.width))
            params.ceiling = *at / 4;
    }
    params.max_only = true;
    return exs_ull_of_registers(params, registers);
}

bool exs_read_hll(const uint8_t *bytes, size_t size, ExsHash hash, ExsUllView *view)
{
    ExsUllParams params = {.hash = hash};
    ExsReader reader = {bytes, bytes + size, "hll value"};

    if (size > 0 && (bytes[0] < VERSION || bytes[0] > VERSION + FULL)) {
        ExsIdentity identity = exs_identify(bytes, size);

        exs_refuse(&identity, &exs_ull_family, "postgresql-hll's format");
    }

    const uint8_t *header = exs_read_bytes(&reader, 3);
    Form form = (Form)(header[0] - VERSION);
    Layout layout = {header[1] & 0x1F, (header[1] >> 5) + 1};

    params.p = layout.p;
    if (form <= EMPTY)
        exs_read_end(&reader);
    *view = form <= EXPLICIT ? read_hashes(&reader, params)
                             : read_registers(&reader, form, layout, params);
    return form != UNDEFINED;
}

static void check_writable(const ExsUllParams *params, int32_t width)
{
    int stops_at = exs_ull_ceiling_rank(params);
    char hint[64];

    if (params->hash.function != EXS_HLL_HASH)
        exs_fail(EXS_BAD_PARAMETER, "Build the sketch with ull_hll_agg().",
                 "a ull with hash %s cannot be an hll", exs_hash_name(params->hash.function));
    if (params->p > MAX_P)
        exs_fail(EXS_BAD_PARAMETER, "Bring it down with ull_downsize(sketch, 17).",
                 "a ull with p=%d cannot be an hll", params->p);
    if (params->ceiling != 0 && stops_at < highest_value(width)) {
        snprintf(hint, sizeof hint, "Pass regwidth => %d.", exs_bit_width(stops_at + 1) - 1);
        exs_fail(EXS_BAD_PARAMETER, hint,
                 "the ull's registers stop at %d, which an hll of regwidth=%d would take as exact",
                 stops_at, width);
    }
}

static void write_word(ExsWriter *writer, Bits *bits, uint32_t word, int size)
{
    bits->pending = bits->pending << size | word;
    for (bits->count += size; bits->count >= 8; bits->count -= 8)
        exs_write_uint(writer, 1, bits->pending >> (bits->count - 8));
}

static int value_at(const uint8_t *registers, size_t index, Layout layout)
{
    int value = exs_ull_zeros(layout.p, registers[exs_reverse_index(index, layout.p)]) + 1;

    /* Nothing but zeros after the index is no update there. */
    return value > 64 - layout.p ? 0 : EXS_MIN(value, highest_value(layout.width));
}

/* The shorter, unless hll would take a sparse form's padding for a word that clears register 0. */
static Form form_for(const uint8_t *registers, Layout layout)
{
    size_t count = exs_ull_register_count(layout.p);
    size_t word_size = (size_t)layout.p + (size_t)layout.width;
    size_t sparse_bits = 0;

    for (size_t i = 0; i < count; i++)
        sparse_bits += value_at(registers, i, layout) != 0 ? word_size : 0;
    if (-sparse_bits % 8 >= word_size && value_at(registers, 0, layout) != 0)
        return FULL;
    return sparse_bits < count * layout.width ? SPARSE : FULL;
}

static unsigned options_byte(ExsHllOptions options)
{
    int64_t cutoff = options.expthresh;

    if (cutoff < -1 || cutoff > INT64_C(1) << 32 || (cutoff > 0 && (cutoff & (cutoff - 1)) != 0))
        exs_fail(EXS_BAD_PARAMETER, NULL,
                 "expthresh must be -1, 0 or a power of two up to 2^32, not %lld",
                 (long long)cutoff);
    return (options.sparseon ? SPARSE_ON : 0) |
           (cutoff < 0 ? AUTOMATIC_CUTOFF : (unsigned)exs_bit_width((uint64_t)cutoff));
}

/* Tokens are not whole hashes, so the explicit form is never written. */
void exs_write_hll(ExsWriter *writer, const ExsUllView *view, ExsHllOptions options)
{
    int32_t width = options.regwidth;

    check_writable(&view->params, width);

    Layout layout = {view->params.p, width};
    size_t count = exs_ull_register_count(layout.p);
    const uint8_t *registers = exs_ull_registers(view);
    Bits bits = {0};
    Form form = exs_ull_is_sparse(view) && view->token_count == 0 ? EMPTY
                : options.sparseon                                ? form_for(registers, layout)
                                                                  : FULL;

    exs_write_uint(writer, 1, VERSION + form);
    exs_write_uint(writer, 1, (uint64_t)((width - 1) << 5 | layout.p));
    exs_write_uint(writer, 1, options_byte(options));
    for (size_t i = 0; i < count; i++) {
        uint32_t value = (uint32_t)value_at(registers, i, layout);

        if (form == FULL)
            write_word(writer, &bits, value, width);
        else if (value != 0)
            write_word(writer, &bits, (uint32_t)i << width | value, layout.p + width);
    }
    write_word(writer, &bits, 0, -bits.count & 7);
}
