/*
 * All fields are big-endian:
 *
 *   i32 flags | i64 count | i32 compression | i32 centroids | for each: float8 mean, i64 weight
 *
 * A digest reads as a straight line from the middle of each centroid to that of the next. We cut
 * that line into small pieces, record how far from it the data may lie, and fit the pieces to k.
 */
#include "exchange/tdigest.h"

#include <math.h>
#include <stdlib.h>

#include "codec/bytes.h"
#include "exchange/identify.h"
#include "kernel/kernel.h"
#include "sketch/quantile/builder.h"

enum {
    FLAG_MEANS = 0x01, /* without it, a centroid holds the sum of its values */
    KNOWN_FLAGS = 0x07 /* the others promise an order that we don't rely on */
};

#define MIN_COMPRESSION 10
#define MAX_COMPRESSION 10000
#define CENTROIDS_PER_COMPRESSION 10
#define CENTROID_SIZE 16

#define TWO_PI 6.283185307179586
#define LN_2 0.6931471805599453

/* The pieces are several times finer than the sketch that is picked from them. */
#define MIN_PIECES_OF_ALL 2048
#define MIN_PIECES_OF_CENTROID 4
#define PIECES_PER_K 16
#define MAX_RESOLVED_K 1024

/* The margins are those of 99% bounds. Steps of this ratio reach any variance within their limit.
 */
#define DEVIATIONS_OF_MARGIN 2.5758
#define STEP_RATIO 1.5

/* Lines that each are this many times as steep as the last, but for one now and then, are smeared.
 */
#define STEEPENING 3

typedef struct Centroid {
    double mean;
    uint64_t weight;
} Centroid;

typedef struct Digest {
    uint64_t count;
    uint64_t compression;
    size_t size;
    Centroid *centroids;
} Digest;

static uint64_t read_big_endian(ExsReader *reader, size_t size)
{
    return __builtin_bswap64(exs_read_uint(reader, size)) >> (64 - 8 * size);
}

static uint64_t read_field(ExsReader *reader, const char *field, size_t size, uint64_t low,
                           uint64_t high)
{
    return exs_expect(reader, field, read_big_endian(reader, size), low, high);
}

static Digest read_digest(ExsReader *reader)
{
    uint64_t flags = read_field(reader, "the word of flags", 4, 0, KNOWN_FLAGS);
    uint64_t total = 0;
    Digest digest;

    digest.count = read_field(reader, "the count", 8, 0, EXS_MAX_COUNT);
    digest.compression = read_field(reader, "the compression", 4, MIN_COMPRESSION, MAX_COMPRESSION);
    digest.size = read_field(reader, "the number of centroids", 4, 0,
                             CENTROIDS_PER_COMPRESSION * digest.compression);

    ExsReader body = exs_read_part(reader, digest.size * CENTROID_SIZE);

    exs_read_end(reader);
    digest.centroids = exs_alloc(EXS_SCRATCH, digest.size * sizeof(Centroid));
    for (size_t i = 0; i < digest.size; i++) {
        double value = exs_bits_double(read_big_endian(&body, 8));
        uint64_t weight = read_field(&body, "a centroid's count", 8, 1, EXS_MAX_COUNT);

        if (isnan(value))
            exs_reject(reader, "a centroid is NaN, which has no rank");
        if (weight > digest.count - total)
            exs_reject(reader, "the centroids hold more than the count of %llu",
                       (unsigned long long)digest.count);
        total += weight;
        if (!(flags & FLAG_MEANS))
            value /= (double)weight;
        digest.centroids[i] = (Centroid){value + 0.0, weight};
    }
    exs_expect(reader, "the sum of the centroids' counts", total, digest.count, digest.count);
    return digest;
}

static int compare_centroids(const void *left, const void *right)
{
    const Centroid *a = left;
    const Centroid *b = right;

    if (a->mean != b->mean)
        return a->mean < b->mean ? -1 : 1;
    return (a->weight > b->weight) - (a->weight < b->weight);
}

/*
 * Copies a run of centroids of one mean, given lightest first, so that the heaviest come nearest
 * the median. They are dealt to the run's two ends in the proportion of its weight on each side.
 */
static void deal_run(const Centroid *run, size_t size, double below, double above, Centroid *out)
{
    size_t front = 0;
    size_t back = size;
    double front_weight = 0;
    double back_weight = 0;
    bool to_front = below > 0;

    for (size_t i = 0; i < size; i++) {
        out[to_front ? front++ : --back] = run[i];
        *(to_front ? &front_weight : &back_weight) += (double)run[i].weight;
        if (below > 0 && above > 0) {
            double due = back_weight * (below / above);

            to_front = front_weight == due ? to_front : front_weight < due;
        }
    }
}

/* The order in which a digest is read. That of equal means decides the line on either side. */
static void sort_centroids(Digest *digest)
{
    Centroid *sorted = digest->centroids;
    uint64_t median = digest->count / 2;
    uint64_t through = 0;

    qsort(sorted, digest->size, sizeof(Centroid), compare_centroids);
    digest->centroids = exs_alloc(EXS_SCRATCH, digest->size * sizeof(Centroid));
    for (size_t start = 0, end = 0; start < digest->size; start = end) {
        uint64_t before = through;

        for (; end < digest->size && sorted[end].mean == sorted[start].mean; end++)
            through += sorted[end].weight;
        deal_run(sorted + start, end - start, (double)(median - EXS_MIN(before, median)),
                 (double)(through - EXS_MIN(through, median)), digest->centroids + start);
    }
}

/* By the series of artanh, because the C library's last bit differs between systems. */
static double natural_log(uint64_t number)
{
    int exponent = exs_bit_width(number) - 1;
    double mantissa = (double)number / (double)(UINT64_C(1) << exponent);
    double x = (mantissa - 1) / (mantissa + 1);
    double sum = 0;

    for (int odd = 33; odd > 0; odd -= 2)
        sum = sum * x * x + 1.0 / odd;
    return exponent * LN_2 + 2 * x * sum;
}

/* The point at a share of the way from one mean to another. No line leads to an infinity. */
static double between(double from, double to, double share)
{
    if (!isfinite(from) || !isfinite(to))
        return from;

    double at = isfinite(to - from) ? from + (to - from) * share : from * (1 - share) + to * share;

    return fmin(fmax(at, fmin(from, to)), fmax(from, to)) + 0.0;
}

/*
 * Before it answers, a digest joins from the top down all neighbours that its size limit allows:
 * a share 2 pi ln(n) q (1 - q) / compression at rank q. On ties that moves its answers by several
 * percent, so we follow it.
 */
static void join_centroids(Digest *digest)
{
    double count = (double)digest->count;
    double scale = TWO_PI * natural_log(digest->count) / ((double)digest->compression * count);
    Centroid *end = digest->centroids + digest->size;
    Centroid *open = end - 1;
    uint64_t above = 0;

    for (size_t i = digest->size - 1; i-- > 0;) {
        Centroid next = digest->centroids[i];
        uint64_t weight = open->weight + next.weight;
        double room = fmin((double)above * (double)(digest->count - above),
                           (double)(above + weight) * (double)(digest->count - above - weight));

        if ((double)weight <= room * scale) {
            open->mean = between(open->mean, next.mean, (double)next.weight / (double)weight);
            open->weight = weight;
        } else {
            above += open->weight;
            *--open = next;
        }
    }
    digest->centroids = open;
    digest->size = (size_t)(end - open);
}

/* The weight between the middles of two neighbours. */
static double span_between(Centroid a, Centroid b)
{
    return ((double)a.weight + (double)b.weight) / 2;
}

/* The digest's answer at an offset in weight from the middle of a centroid. */
static double value_at(const Digest *digest, size_t i, double offset)
{
    Centroid own = digest->centroids[i];

    if (offset < 0 ? i == 0 : i + 1 == digest->size)
        return own.mean;

    Centroid other = digest->centroids[offset < 0 ? i - 1 : i + 1];

    return between(own.mean, other.mean, fabs(offset) / span_between(own, other));
}

static uint64_t pieces_of(const Digest *digest, ExsQuantileParams params, size_t i, uint64_t before)
{
    uint64_t weight = digest->centroids[i].weight;
    uint64_t reach = params.hra ? digest->count - before : digest->count;
    double wanted =
        fmax(MIN_PIECES_OF_ALL * ((double)weight / (double)digest->count),
             PIECES_PER_K * EXS_MIN(params.k, MAX_RESOLVED_K) * ((double)weight / (double)reach));

    return EXS_MIN(weight, EXS_MAX((uint64_t)wanted + 1, MIN_PIECES_OF_CENTROID));
}

static void append(ExsQuantileView *view, double value, uint64_t through)
{
    if (view->size == 0 || value > view->values[view->size - 1])
        view->values[view->size++] = value;
    view->cumulative[view->size - 1] = through;
}

static void spread_centroids(const Digest *digest, ExsQuantileView *view)
{
    size_t capacity = 0;
    uint64_t before = 0;

    for (size_t i = 0; i < digest->size; before += digest->centroids[i++].weight)
        capacity += pieces_of(digest, view->params, i, before);
    exs_view_allocate(view, capacity);
    before = 0;
    for (size_t i = 0; i < digest->size; before += digest->centroids[i++].weight) {
        uint64_t weight = digest->centroids[i].weight;
        uint64_t done = 0;

        exs_check_interrupts();
        for (uint64_t left = pieces_of(digest, view->params, i, before); left > 0; left--) {
            uint64_t piece = (weight - done) / left;
            double offset = (double)done + (double)piece / 2 - (double)weight / 2;

            done += piece;
            append(view, value_at(digest, i, offset), before + done);
        }
    }
}

/* Of the line from centroid i to the next. */
static double slope_after(const Digest *digest, size_t i)
{
    const Centroid *pair = digest->centroids + i;

    return (pair[1].mean - pair[0].mean) / span_between(pair[0], pair[1]);
}

/*
 * Centroids overlap, and a few large values among many small ones decide a mean. So where the lines
 * steepen by orders of magnitude, any centroid up that slope may hold mostly values from below it.
 * This is their weight, from the line after centroid i, one way.
 */
static double weight_up_the_slope(const Digest *digest, size_t i, bool is_forward)
{
    size_t lines_left = is_forward ? digest->size - 2 - i : i;
    double due = slope_after(digest, i);
    double passed = 0;
    double weight = 0;

    for (size_t step = 1, lagging = 0; step <= lines_left && lagging < 2; step++) {
        size_t line = is_forward ? i + step : i - step;
        double slope = slope_after(digest, line);

        due *= STEEPENING;
        passed += (double)digest->centroids[line + is_forward].weight;
        lagging = slope > due ? 0 : lagging + 1;
        if (lagging == 0) {
            weight = passed;
            due = slope;
        }
    }
    return weight;
}

/*
 * How far a true rank may lie from the line after centroid i. A digest promises nothing, so this is
 * measured: in units of the heaviest centroid nearby, errors reached 1.0 where neighbouring slopes
 * are within a factor of 2, 1.3 within a factor of 10, and 2.4 at ties and gaps.
 */
static double margin_after(const Digest *digest, size_t i)
{
    uint64_t heaviest = 0;
    double units = 1.25;

    for (size_t j = i - EXS_MIN(i, 1); j <= i + 2 && j < digest->size; j++)
        heaviest = EXS_MAX(heaviest, digest->centroids[j].weight);
    for (size_t j = i - EXS_MIN(i, 2); j <= i + 1 && j + 2 < digest->size; j++) {
        double low = slope_after(digest, j);
        double high = slope_after(digest, j + 1);

        if (!(low < 10 * high && high < 10 * low))
            units = 3;
        else if (!(low < 2 * high && high < 2 * low))
            units = fmax(units, 1.75);
    }
    exs_check_interrupts();

    double smeared = digest->size > 2 ? fmax(weight_up_the_slope(digest, i, true),
                                             weight_up_the_slope(digest, i, false))
                                      : 0;

    return fmax(units * (double)heaviest, (double)heaviest + smeared) + 1;
}

/* The last entry, counted from the protected end, that lies before a value; or the first. */
static uint32_t entry_before(const ExsQuantileView *view, double value)
{
    size_t nearer = view->params.hra
                        ? view->size - exs_count_up_to(view->values, view->size, value)
                        : exs_count_up_to(view->values, view->size, nextafter(value, -INFINITY));

    return nearer > 0 && isfinite(value) ? (uint32_t)nearer - 1 : 0;
}

static void record_error(const Digest *digest, ExsQuantileView *view)
{
    size_t lines = EXS_MAX(digest->size - 1, 1);
    bool hra = view->params.hra && digest->size > 1;
    ExsErrorStep *last = NULL;
    double opened_at = 0;

    view->steps = exs_alloc(EXS_SCRATCH, EXS_MAX_ERROR_STEPS * sizeof(ExsErrorStep));
    for (size_t line = 0; line < lines; line++) {
        size_t i = hra ? lines - 1 - line : line;
        double deviation = margin_after(digest, i) / DEVIATIONS_OF_MARGIN;
        float variance = (float)fmin(deviation * deviation, EXS_MAX_VARIANCE);
        uint32_t start = entry_before(view, digest->centroids[i + hra].mean);

        if (last && variance <= last->variance)
            continue;
        if (!last || (start > last->start && variance > STEP_RATIO * opened_at)) {
            last = &view->steps[view->step_count++];
            last->start = start;
            opened_at = variance;
        }
        last->variance = variance;
    }
}

static ExsQuantileView view_of(Digest *digest, ExsQuantileParams params)
{
    ExsQuantileView view = {.params = params, .count = digest->count};

    /* Centroids of one value each are the data itself. */
    bool is_exact = digest->size == digest->count;

    if (digest->size == 0)
        return view;
    sort_centroids(digest);
    view.min = digest->centroids[0].mean;
    view.max = digest->centroids[digest->size - 1].mean;
    if (!is_exact)
        join_centroids(digest);
    spread_centroids(digest, &view);
    if (!is_exact)
        record_error(digest, &view);
    return view;
}

ExsSketch exs_read_tdigest(const ExsFamily *family, const uint8_t *bytes, size_t size, int64_t k)
{
    ExsIdentity identity = exs_identify(bytes, size);
    ExsReader reader = {bytes, bytes + size, "tdigest"};
    bool relative = family == &exs_req_family;

    exs_check_parameter("k", k, exs_quantile_min_k(relative), EXS_MAX_K);
    if (identity.format != EXS_FORMAT_TDIGEST)
        exs_refuse(&identity, family, "the result of tdigest_send()");

    Digest digest = read_digest(&reader);
    ExsQuantileView view = view_of(
        &digest, (ExsQuantileParams){.k = (int32_t)k, .relative = relative, .hra = relative});

    return (ExsSketch){.family = family, .quantile = exs_quantile_downsize(&view, (int32_t)k)};
}
