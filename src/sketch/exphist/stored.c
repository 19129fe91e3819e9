#include "sketch/exphist/stored.h"

#include <math.h>

#include "codec/packed.h"
#include "kernel/sixteen.h"
#include "sketch/exphist/cells.h"
#include "sketch/stored.h"

enum {
    EXPONENTIAL,
    EXPLICIT,
};

enum {
    HAS_MIN = 0x01,
    HAS_MAX = 0x02,
    HAS_SUM = 0x04,
    HAS_INFINITIES = 0x08,
    EXPLICIT_FLAGS = 0x0F,
    HAS_ZEROS = 0x10,
    HAS_THRESHOLD = 0x20,
    HAS_MAX_BUCKETS = 0x40,
    HAS_DROPPED = 0x80,
};

/* A page's first byte. */
enum {
    WIDTH = 0x3F,
    WIDTH_OF_64 = 0x3F,
    HAS_BASE = 0x40,
    HAS_GAP = 0x80,
};

/* A number is its digits over a power of ten, or else its eight bytes. Edges are mostly round. */
#define RAW_NUMBER 7
#define MAX_DIGITS 0x1p45

static const double powers_of_ten[RAW_NUMBER] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};

static void write_number(ExsWriter *writer, double value)
{
    for (unsigned places = 0; places < RAW_NUMBER; places++) {
        double digits = round(value * powers_of_ten[places]);

        if (fabs(digits) < MAX_DIGITS && digits / powers_of_ten[places] == value) {
            exs_write_varint(writer, exs_zigzag((int64_t)digits) << 3 | places);
            return;
        }
    }
    exs_write_varint(writer, RAW_NUMBER);
    exs_write_float(writer, 8, value);
}

static double read_number(ExsReader *reader, const char *field)
{
    uint64_t code = exs_read_varint(reader);
    double value = code % 8 == RAW_NUMBER
                       ? exs_read_float(reader, 8)
                       : (double)exs_unzigzag(code >> 3) / powers_of_ten[code % 8];

    if (isnan(value))
        exs_reject(reader, "%s is NaN", field);
    return value;
}

static void write_page(ExsWriter *writer, const uint64_t *counts, uint64_t gap)
{
    uint64_t least = counts[0];
    uint64_t most = counts[0];
    uint64_t rests[EXS_PAGE_KEYS];

    for (size_t i = 1; i < EXS_PAGE_KEYS; i++) {
        least = EXS_MIN(least, counts[i]);
        most = EXS_MAX(most, counts[i]);
    }

    size_t saved = 2 * (exs_packed_width(most) - exs_packed_width(most - least));
    uint64_t base = saved > (size_t)(exs_bit_width(least) + 6) / 7 ? least : 0;
    size_t width = exs_packed_width(most - base);

    exs_write_uint(writer, 1,
                   EXS_MIN(width, WIDTH_OF_64) | (base ? HAS_BASE : 0) | (gap ? HAS_GAP : 0));
    if (gap)
        exs_write_varint(writer, gap);
    if (base)
        exs_write_varint(writer, base);
    for (size_t i = 0; i < EXS_PAGE_KEYS; i++)
        rests[i] = counts[i] - base;
    exs_write_packed(writer, rests, EXS_PAGE_KEYS, width);
}

static void write_pages(ExsWriter *writer, const ExsExphistView *view)
{
    exs_write_varint(writer, view->page_count);
    if (view->page_count > 0)
        exs_write_varint(writer, exs_zigzag(view->pages[0].number));
    for (size_t i = 0; i < view->page_count; i++)
        write_page(writer, view->pages[i].counts,
                   i > 0 ? (uint64_t)(view->pages[i].number - view->pages[i - 1].number - 1) : 0);
}

static unsigned flags_of(const ExsExphistView *view)
{
    const ExsExphistTotals *totals = &view->totals;
    unsigned flags =
        (isnan(totals->min) ? 0 : HAS_MIN) | (isnan(totals->max) ? 0 : HAS_MAX) |
        (view->sum.is_known ? HAS_SUM : 0) |
        (totals->negative_infinities || totals->positive_infinities ? HAS_INFINITIES : 0) |
        (totals->zeros ? HAS_ZEROS : 0) | (totals->zero_threshold > 0 ? HAS_THRESHOLD : 0) |
        (view->scale < view->layout.max_scale ? HAS_DROPPED : 0);

    if (totals->count == 0)
        flags = 0;
    if (!view->layout.is_explicit && view->layout.max_buckets != EXS_DEFAULT_BUCKETS)
        flags |= HAS_MAX_BUCKETS;
    return flags;
}

static void write_layout(ExsWriter *writer, const ExsExphistView *view, unsigned flags)
{
    const ExsExphistLayout *layout = &view->layout;

    if (layout->is_explicit)
        exs_write_varint(writer, layout->edge_count);
    else
        exs_write_uint(writer, 1, (uint64_t)(layout->max_scale - EXS_MIN_SCALE));
    for (size_t i = 0; i < layout->edge_count; i++)
        write_number(writer, layout->edges[i]);
    if (flags & HAS_MAX_BUCKETS)
        exs_write_varint(writer, (uint64_t)layout->max_buckets);
    if (flags & HAS_DROPPED)
        exs_write_uint(writer, 1, (uint64_t)(layout->max_scale - view->scale));
}

unsigned exs_encode_exphist(ExsWriter *writer, const ExsSketch *sketch)
{
    const ExsExphistView *view = &sketch->exphist;
    const ExsExphistTotals *totals = &view->totals;
    unsigned flags = flags_of(view);

    exs_write_uint(writer, 1, flags);
    write_layout(writer, view, flags);
    if (flags & HAS_ZEROS)
        exs_write_varint(writer, totals->zeros);
    if (flags & HAS_THRESHOLD)
        write_number(writer, totals->zero_threshold);
    if (flags & HAS_INFINITIES) {
        exs_write_varint(writer, totals->negative_infinities);
        exs_write_varint(writer, totals->positive_infinities);
    }
    write_pages(writer, view);
    if (flags & HAS_MIN)
        write_number(writer, totals->min);
    if (flags & HAS_MAX)
        write_number(writer, totals->max);
    if (flags & HAS_SUM)
        exs_write_varint(writer, 2U * view->sum.size + view->sum.is_negative);
    if (view->sum.size > 0) {
        exs_write_varint(writer, view->sum.offset);
        exs_write_bytes(writer, view->sum.bytes, view->sum.size);
    }
    return view->layout.is_explicit ? EXPLICIT : EXPONENTIAL;
}

static ExsExphistLayout read_edges(ExsReader *reader)
{
    size_t count = exs_read_field(reader, "the number of edges", EXS_VARINT, 0,
                                  EXS_MIN(exs_remaining(reader), EXS_MAX_BUCKETS - 1));
    double *edges = exs_alloc(EXS_SCRATCH, count * sizeof(double));

    for (size_t i = 0; i < count; i++) {
        edges[i] = read_number(reader, "an edge");
        if (isinf(edges[i]) || (i > 0 && edges[i] <= edges[i - 1]))
            exs_reject(reader, "the edges are not finite and increasing");
    }
    return exs_explicit_layout(edges, count);
}

static ExsExphistLayout read_params(ExsReader *reader, uint64_t flags)
{
    ExsExphistLayout layout = {.max_buckets = EXS_DEFAULT_BUCKETS};

    layout.max_scale = EXS_MIN_SCALE + (int32_t)exs_read_field(reader, "the scale's code", 1, 0,
                                                               EXS_MAX_SCALE - EXS_MIN_SCALE);
    if (flags & HAS_MAX_BUCKETS)
        layout.max_buckets = (int32_t)exs_read_field(reader, "max_buckets", EXS_VARINT,
                                                     EXS_MIN_BUCKETS, EXS_MAX_BUCKETS);
    return layout;
}

static uint64_t counted(const ExsReader *reader, uint64_t *total, uint64_t count)
{
    if (count > INT64_MAX - *total)
        exs_reject(reader, "the counts add up to more than 2^63 - 1");
    *total += count;
    return count;
}

EXS_INLINE void read_counts(ExsReader *reader, unsigned head, uint64_t *counts, uint64_t *total)
{
    uint64_t base = head & HAS_BASE ? exs_read_varint(reader) : 0;
    size_t width = head & WIDTH;

    if (width <= EXS_MAX_NARROW_WIDTH && base <= UINT32_MAX &&
        exs_remaining(reader) >= 2 * width + 8) {
        counted(reader, total,
                exs_unpack_sixteen(exs_read_bytes(reader, 2 * width), width, base, counts));
        return;
    }
    exs_read_packed(reader, counts, EXS_PAGE_KEYS, width == WIDTH_OF_64 ? 64 : width);
    for (size_t i = 0; i < EXS_PAGE_KEYS; i++)
        counts[i] = counted(reader, total, counts[i]) + counted(reader, total, base);
}

static void read_pages(ExsReader *reader, ExsExphistView *view)
{
    /* Keys take 23 bits, and a page at least two bytes. */
    const int64_t last = INT64_C(1) << (22 - EXS_PAGE_BITS);
    uint64_t limit = EXS_MIN(exs_remaining(reader) / 2, (uint64_t)view->layout.max_buckets);
    size_t count = exs_read_field(reader, "the number of pages", EXS_VARINT, 0, limit);

    if (count == 0)
        return;

    int64_t number =
        exs_unzigzag(exs_read_field(reader, "the first page", EXS_VARINT, 0, 2 * last));
    uint64_t total = view->totals.count;

    view->page_count = (uint32_t)count;
    view->pages = exs_alloc(EXS_SCRATCH, count * sizeof(ExsExphistPage));
    for (size_t i = 0; i < count; i++, number++) {
        unsigned head = (unsigned)exs_read_uint(reader, 1);
        uint64_t before = total;

        if (head & HAS_GAP)
            number += (int64_t)exs_read_field(reader, "a gap", EXS_VARINT, 0, 2 * last);
        read_counts(reader, head, view->pages[i].counts, &total);
        if (number >= last || total == before)
            exs_reject(reader, "a page is empty or out of range");
        view->pages[i].number = (int32_t)number;
    }
    view->totals.count = total;
}

static ExsWholeSum read_sum(ExsReader *reader)
{
    uint64_t code =
        exs_read_field(reader, "the sum's size", EXS_VARINT, 0, 2 * EXS_WHOLE_SUM_BYTES + 1);
    ExsWholeSum sum = {.size = (uint16_t)(code / 2), .is_known = true};

    if (sum.size == 0)
        return sum;
    sum.is_negative = code % 2;
    sum.offset = (uint16_t)exs_read_field(reader, "the sum's offset", EXS_VARINT, 0,
                                          EXS_WHOLE_SUM_BYTES - sum.size);
    sum.bytes = exs_read_bytes(reader, sum.size);
    if (sum.bytes[0] == 0 || sum.bytes[sum.size - 1] == 0)
        exs_reject(reader, "the sum has a zero byte at one end");
    return sum;
}

static void read_counts_apart(ExsReader *reader, uint64_t flags, ExsExphistTotals *totals)
{
    if (flags & HAS_ZEROS)
        totals->zeros = counted(reader, &totals->count, exs_read_varint(reader));
    if (flags & HAS_THRESHOLD) {
        totals->zero_threshold = read_number(reader, "the zero threshold");
        if (totals->zeros == 0 || totals->zero_threshold < 0 || isinf(totals->zero_threshold))
            exs_reject(reader, "the zero threshold is out of range, or there are no zeros");
    }
    if (flags & HAS_INFINITIES) {
        totals->negative_infinities = counted(reader, &totals->count, exs_read_varint(reader));
        totals->positive_infinities = counted(reader, &totals->count, exs_read_varint(reader));
    }
}

void exs_decode_exphist(ExsReader *reader, unsigned encoding, ExsSketch *sketch)
{
    ExsExphistView *view = &sketch->exphist;

    exs_check_encoding(reader, encoding, EXPLICIT);

    uint64_t flags = exs_read_flags(reader, encoding == EXPLICIT ? EXPLICIT_FLAGS : 0xFF);

    *view =
        exs_exphist_empty(encoding == EXPLICIT ? read_edges(reader) : read_params(reader, flags));
    if (flags & HAS_DROPPED)
        view->scale -= (int32_t)exs_read_field(reader, "the drop in scale", 1, 1,
                                               (uint64_t)(view->scale - EXS_MIN_SCALE));
    read_counts_apart(reader, flags, &view->totals);
    read_pages(reader, view);
    if (view->page_count == 0 && (flags & HAS_DROPPED))
        exs_reject(reader, "its scale has dropped, but it has no buckets");
    if (view->totals.count == 0) {
        exs_expect(reader, "the flags of an empty sketch", flags & ~HAS_MAX_BUCKETS, 0, 0);
        return;
    }
    view->totals.min = flags & HAS_MIN ? read_number(reader, "the minimum") : NAN;
    view->totals.max = flags & HAS_MAX ? read_number(reader, "the maximum") : NAN;
    view->sum = flags & HAS_SUM ? read_sum(reader) : (ExsWholeSum){0};
}

void exs_validate_exphist(const ExsSketch *sketch)
{
    const ExsExphistView *view = &sketch->exphist;
    const ExsReader reader = {.what = sketch->family->value_name};

    for (ExsExphistBucket bucket = {0}; exs_next_bucket(view, &bucket);)
        if (view->layout.is_explicit ? (uint32_t)bucket.key > view->layout.edge_count
                                     : !exs_is_bucket_key(bucket.key, view->scale))
            exs_reject(&reader, "a bucket is out of range");
    exs_expect(&reader, "the number of buckets", exs_exphist_occupied(view), 0,
               (uint64_t)view->layout.max_buckets);
    if (view->totals.count == 0)
        return;

    ExsExtremesFit fit = exs_extremes_fit(view);

    if (!fit.min || !fit.max || view->totals.min > view->totals.max)
        exs_reject(&reader, "the extremes do not agree with the buckets");
}
