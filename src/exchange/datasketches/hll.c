/*
 *   preamble words | 1 | 7 | p | log2 of the slots | flags | a byte | width << 2, mode
 *   list:       coupons, whose number is that byte
 *   set:        u32 count | coupons
 *   registers:  f64 running estimate | two f64 sums | u32 registers at the least value |
 *               u32 exceptions | registers of 4, 6 or 8 bits | exceptions, as coupons
 *
 * A coupon is a value in six bits above an address in 26. A compact image has only the coupons, and
 * an updatable one all the slots of their table. Registers of four bits count from that byte.
 */
#include "exchange/datasketches/hll.h"

#include "exchange/identify.h"
#include "sketch/hash.h"
#include "sketch/ull/builder.h"
#include "sketch/ull/family.h"

enum {
    FLAG_READ_ONLY = 0x02,
    FLAG_EMPTY = 0x04,
    FLAG_COMPACT = 0x08,
    FLAG_OUT_OF_ORDER = 0x10, /* the running estimate is void */
    FLAG_OWN = 0x20,          /* Java and C++ mean different things by it, and neither matters */
};

typedef enum Mode {
    LIST,
    SET,
    REGISTERS,
} Mode;

static const uint8_t preamble_words[] = {[LIST] = 2, [SET] = 3, [REGISTERS] = 10};

#define VERSION 1
#define ADDRESS_BITS 26
#define MAX_VALUE 63
#define LOG_LIST_SLOTS 3
#define LOG_LEAST_SET_SLOTS 5
#define EXCEPTION 15
#define WIDTH_8 2

typedef struct Head {
    int32_t p;
    unsigned log_slots;
    unsigned flags;
    unsigned byte; /* a list's length, or what registers of four bits count from */
    unsigned width;
    Mode mode;
} Head;

static Head read_head(ExsReader *reader)
{
    uint64_t words = exs_read_uint(reader, 1);
    Head head;

    exs_read_field(reader, "the version", 1, VERSION, VERSION);
    exs_read_uint(reader, 1);
    head.p = (int32_t)exs_read_field(reader, "lg_k", 1, EXS_ULL_MIN_P, EXS_DATASKETCHES_HLL_MAX_P);
    head.log_slots = (unsigned)exs_read_field(reader, "the table's size", 1, 0, ADDRESS_BITS);
    head.flags = (unsigned)exs_read_uint(reader, 1);
    head.byte = (unsigned)exs_read_uint(reader, 1);

    uint64_t form = exs_read_uint(reader, 1);

    if (head.flags & ~(FLAG_READ_ONLY | FLAG_EMPTY | FLAG_COMPACT | FLAG_OUT_OF_ORDER | FLAG_OWN))
        exs_reject(reader, "unknown flags in 0x%02x", head.flags);
    head.mode = (Mode)exs_expect(reader, "the mode", form % 4, LIST, REGISTERS);
    head.width = 4 + 2 * (unsigned)exs_expect(reader, "the register type", form / 4, 0, WIDTH_8);
    exs_expect(reader, "the preamble's length", words, preamble_words[head.mode],
               preamble_words[head.mode]);
    return head;
}

/* A set grows once it is more than three quarters full. */
static unsigned log_slots_for(uint64_t count)
{
    return (unsigned)EXS_MAX(exs_bit_width(count > 0 ? (4 * count - 1) / 3 : 0),
                             LOG_LEAST_SET_SLOTS);
}

/* The rest of the image, which must hold that many coupons. The result is in scratch memory. */
static const uint32_t *read_coupons(ExsReader *reader, const Head *head, uint64_t count,
                                    unsigned log_slots)
{
    uint64_t slots = head->flags & FLAG_COMPACT ? count : UINT64_C(1) << log_slots;
    const uint8_t *table = exs_read_bytes(reader, 4 * slots);
    uint32_t *coupons = exs_alloc(EXS_SCRATCH, 4 * slots);
    size_t found = 0;

    for (size_t i = 0; i < slots; i++) {
        uint32_t coupon = (uint32_t)exs_load(table + 4 * i, 4);

        exs_check_interrupts_at(i);
        if (coupon != 0 && coupon >> ADDRESS_BITS == 0)
            exs_reject(reader, "a coupon has no value");
        coupons[found] = coupon;
        found += coupon != 0;
    }
    exs_expect(reader, "the number of coupons", found, count, count);
    return coupons;
}

static ExsUllView read_list_or_set(ExsReader *reader, const Head *head, ExsUllParams params)
{
    uint64_t count = head->mode == LIST ? head->byte : exs_read_uint(reader, 4);

    /* Early writers left the size out. */
    unsigned log_slots = head->mode == LIST                       ? LOG_LIST_SLOTS
                         : head->log_slots >= LOG_LEAST_SET_SLOTS ? head->log_slots
                                                                  : log_slots_for(count);
    const uint32_t *coupons = read_coupons(reader, head, count, log_slots);
    ExsUllBuilder *builder = exs_ull_create(EXS_SCRATCH, params);

    if (head->flags & FLAG_EMPTY)
        exs_expect(reader, "the number of coupons of an empty image", count, 0, 0);
    for (size_t i = 0; i < count; i++) {
        unsigned zeros = (coupons[i] >> ADDRESS_BITS) - 1;

        exs_check_interrupts_at(i);
        builder->kinds = EXS_UNKNOWN_KINDS;
        exs_ull_add(builder, exs_datasketches_hll_hash(coupons[i], UINT64_C(1) << 63 >> zeros));
    }
    return exs_ull_finish(builder);
}

/* Each register's own bits, in their order. */
static uint8_t *read_fields(ExsReader *reader, const Head *head)
{
    size_t count = exs_ull_register_count(head->p);
    const uint8_t *packed = exs_read_bytes(reader, count * head->width / 8 + (head->width == 6));
    uint8_t *fields = exs_alloc(EXS_SCRATCH, count);

    if (head->width == 8)
        return memcpy(fields, packed, count);
    for (size_t i = 0, bit = 0; i < count; i++, bit += head->width) {
        uint64_t bits = head->width == 6 ? exs_load(packed + bit / 8, 2) : packed[bit / 8];

        fields[i] = (uint8_t)(bits >> (bit % 8) & ((1U << head->width) - 1));
    }
    return fields;
}

/* Turns fields of four bits into values. */
static void read_exceptions(ExsReader *reader, const Head *head, uint64_t count, uint8_t *values)
{
    /* By p: the table that an updatable image has room for before its first exception. */
    static const uint8_t log_first_slots[EXS_DATASKETCHES_HLL_MAX_P + 1] = {
        [4] = 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 7, 8, 9, 10, 11, 12, 13};
    size_t register_count = exs_ull_register_count(head->p);
    uint64_t least = exs_expect(reader, "the least value", head->byte, 0, MAX_VALUE);
    const uint8_t unknown = UINT8_MAX;
    size_t marked = 0;

    for (size_t i = 0; i < register_count; i++) {
        marked += values[i] == EXCEPTION;
        values[i] = values[i] == EXCEPTION ? unknown : (uint8_t)(least + values[i]);
    }

    /* Off its heap, Java clears neither the table nor the count when the last exception goes. */
    if (marked == 0) {
        exs_read_bytes(reader, head->flags & FLAG_COMPACT ? 0 : 4U << log_first_slots[head->p]);
        return;
    }
    exs_expect(reader, "the number of exceptions", count, marked, marked);

    const uint32_t *coupons = read_coupons(reader, head, count, head->log_slots);

    for (size_t i = 0; i < count; i++) {
        size_t at = coupons[i] % register_count;

        if (values[at] != unknown)
            exs_reject(reader, "register %zu has an exception that it doesn't ask for", at);
        values[at] = (uint8_t)exs_expect(reader, "an exception", coupons[i] >> ADDRESS_BITS,
                                         least + EXCEPTION, MAX_VALUE);
    }
}

static ExsUllView read_registers(ExsReader *reader, const Head *head, ExsUllParams params)
{
    /* These follow from the registers, or are stale after a union. */
    exs_read_bytes(reader, 3 * 8 + 4);

    uint64_t exceptions = exs_read_uint(reader, 4);
    uint8_t *values = read_fields(reader, head);
    size_t count = exs_ull_register_count(head->p);
    uint8_t *registers = exs_alloc(EXS_SCRATCH, count);
    unsigned any = 0;

    if (head->width == 4)
        read_exceptions(reader, head, exceptions, values);
    else
        exs_expect(reader, "the number of exceptions", exceptions, 0, 0);
    for (size_t i = 0; i < count; i++) {
        int value = values[i];

        if (value > MAX_VALUE)
            exs_reject(reader, "register %zu cannot hold %d", i, value);
        any |= (unsigned)value;
        registers[exs_reverse_index(i, head->p)] =
            value == 0 ? 0 : exs_ull_register(head->p, EXS_MIN(value - 1, 64 - head->p));
    }
    if (any == 0)
        return (ExsUllView){.params = params};
    params.max_only = true;
    return exs_ull_of_registers(params, registers);
}

ExsUllView exs_read_datasketches_hll(const uint8_t *bytes, size_t size)
{
    ExsReader reader = {bytes, bytes + size, "DataSketches image"};
    ExsIdentity identity = exs_identify(bytes, size);

    if (identity.format != EXS_FORMAT_DATASKETCHES)
        exs_refuse(&identity, &exs_ull_family, "an Apache DataSketches HLL image");
    if (identity.family != &exs_ull_family)
        exs_refuse(&identity, &exs_ull_family, NULL);

    Head head = read_head(&reader);
    ExsUllParams params = {.hash = EXS_ULL_DATASKETCHES_HASH, .p = head.p};
    ExsUllView view = head.mode == REGISTERS ? read_registers(&reader, &head, params)
                                             : read_list_or_set(&reader, &head, params);

    exs_read_end(&reader);
    return view;
}

static void write_head(ExsWriter *writer, Head head)
{
    exs_write_uint(writer, 3,
                   preamble_words[head.mode] | VERSION << 8 | EXS_DATASKETCHES_HLL << 16);
    exs_write_uint(writer, 1, (uint64_t)head.p);
    exs_write_uint(writer, 1, head.log_slots);
    exs_write_uint(writer, 1, FLAG_COMPACT | head.flags);
    exs_write_uint(writer, 1, head.byte);
    exs_write_uint(writer, 1, WIDTH_8 << 2 | head.mode);
}

static void write_coupons(ExsWriter *writer, const ExsUllView *view)
{
    for (size_t i = 0; i < view->token_count; i++) {
        uint32_t token = view->tokens[i];
        uint32_t value = token % (1 << EXS_TOKEN_ZEROS_BITS) + 1;

        exs_write_uint(writer, 4,
                       value << ADDRESS_BITS |
                           exs_reverse_index(token >> EXS_TOKEN_ZEROS_BITS, ADDRESS_BITS));
    }
}

/* Their estimate reads the sum of 2^-value, which is kept in two parts so that both are exact. */
static void write_registers(ExsWriter *writer, const ExsUllView *view)
{
    int32_t p = view->params.p;
    size_t count = exs_ull_register_count(p);
    const uint8_t *registers = exs_ull_registers(view);
    uint8_t *values = exs_alloc(EXS_SCRATCH, count);
    uint32_t histogram[256] = {0};
    double sums[2] = {0, 0};

    /* A stored value is not checked again, and may hold less than any update leaves. */
    for (size_t i = 0; i < count; i++) {
        values[i] = (uint8_t)EXS_MAX(exs_ull_zeros(p, registers[exs_reverse_index(i, p)]) + 1, 0);
        histogram[values[i]]++;
    }
    for (int value = 0; value <= MAX_VALUE; value++)
        sums[value >= 32] += histogram[value] / (double)(UINT64_C(1) << value);
    write_head(writer, (Head){.p = p, .flags = FLAG_OUT_OF_ORDER, .mode = REGISTERS});
    exs_write_float(writer, 8, 0);
    exs_write_float(writer, 8, sums[0]);
    exs_write_float(writer, 8, sums[1]);
    exs_write_uint(writer, 4, histogram[0]);
    exs_write_uint(writer, 4, 0);
    exs_write_bytes(writer, values, count);
}

void exs_write_datasketches_hll(ExsWriter *writer, const ExsUllView *view)
{
    int32_t p = view->params.p;
    uint32_t count = view->token_count;
    bool is_empty = exs_ull_is_empty(view);

    if (!is_empty && !exs_hash_is_same(&view->params.hash, &EXS_ULL_DATASKETCHES_HASH))
        exs_fail(EXS_BAD_PARAMETER, "Build it with ull_datasketches_agg().",
                 "only a ull with DataSketches' hash can be written as their image");
    if (p > EXS_DATASKETCHES_HLL_MAX_P)
        exs_fail(EXS_BAD_PARAMETER, "Bring it down with ull_downsize(sketch, 21).",
                 "a ull with p=%d cannot be a DataSketches image", p);
    if (is_empty || (exs_ull_is_sparse(view) && count < 1 << LOG_LIST_SLOTS)) {
        write_head(writer,
                   (Head){p, LOG_LIST_SLOTS, is_empty ? FLAG_EMPTY : 0, count, .mode = LIST});
        write_coupons(writer, view);
    } else if (exs_ull_is_sparse(view) && log_slots_for(count) + 3 <= (unsigned)p) {
        /* Their largest set takes half the bytes of the registers. */
        write_head(writer, (Head){p, log_slots_for(count), .mode = SET});
        exs_write_uint(writer, 4, count);
        write_coupons(writer, view);
    } else {
        write_registers(writer, view);
    }
}
