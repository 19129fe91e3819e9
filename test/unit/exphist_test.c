/* An exphist against the sorted values, and against itself in other orders. */
#include <float.h>

#include "sketch/exphist/cells.h"
#include "sketch/exphist/delta.h"
#include "sketch/stored.h"
#include "support/exphist.h"
#include "unit/check.h"

/* A whole number in digits of 32 bits, with room for 53 * 1024 bits. */
typedef struct Whole {
    size_t size;
    uint32_t digits[1700];
} Whole;

static void square(Whole *number)
{
    Whole product = {2 * number->size, {0}};

    for (size_t i = 0; i < number->size; i++) {
        uint64_t carry = 0;

        for (size_t j = 0; j < number->size; j++) {
            carry += (uint64_t)number->digits[i] * number->digits[j] + product.digits[i + j];
            product.digits[i + j] = (uint32_t)carry;
            carry >>= 32;
        }
        product.digits[i + number->size] = (uint32_t)carry;
    }
    product.size -= product.digits[product.size - 1] == 0;
    *number = product;
}

/* The i for which 2^i < value^1024 <= 2^(i + 1), without rounding. */
static int64_t exact_index(double value)
{
    int exponent;
    uint64_t significand = (uint64_t)ldexp(frexp(value, &exponent), 53);
    Whole power = {2, {(uint32_t)significand, (uint32_t)(significand >> 32)}};

    for (int i = 0; i < EXS_MAX_SCALE; i++)
        square(&power);
    return 32 * ((int64_t)power.size - 1) + exs_bit_width(power.digits[power.size - 1]) - 1 -
           (significand == UINT64_C(1) << 52) + (exponent - 53) * INT64_C(1024);
}

static void check_bucket(double value, int64_t finest)
{
    for (int scale = EXS_MIN_SCALE; scale <= EXS_MAX_SCALE; scale++) {
        int32_t key = exs_bucket_key(value, scale);
        ExsBounds range = exs_bucket_range(key, scale);

        CHECK(key - exs_bucket_bias(scale) == finest >> (EXS_MAX_SCALE - scale) &&
                  exs_bucket_key(-value, scale) == ~key && exs_is_bucket_key(key, scale),
              "%a at scale %d", value, scale);
        CHECK(range.lower <= value && value <= range.upper &&
                  exs_bucket_key(range.lower, scale) == key &&
                  exs_bucket_key(range.upper, scale) == key,
              "%a at scale %d", value, scale);
    }
}

TEST(exphist_buckets_end_where_exact_arithmetic_says)
{
    static const int octaves[] = {-1022, -600, -1, 0, 1, 512, 1023};

    for (int32_t step = 0; step < 1024; step++) {
        double first = exs_bucket_range(exs_bucket_bias(10) + step, 10).lower;
        double before = nextafter(first, 0);

        CHECK(exact_index(first) == step && exact_index(before) == step - 1, "edge %d", step);
        for (size_t i = 0; i < COUNT_OF(octaves); i++) {
            check_bucket(ldexp(first, octaves[i]), step + 1024 * octaves[i]);
            check_bucket(ldexp(before, octaves[i]), step - 1 + 1024 * octaves[i]);
        }
    }
    for (int i = 0; i < 100; i++) {
        double subnormal = exs_bits_double((random_bits() >> (12 + i / 2)) + 1);

        check_bucket(subnormal, exact_index(subnormal));
    }
    check_bucket(0x1p-1074, -1074 * 1024 - 1);
    check_bucket(DBL_MAX, 1024 * 1024 - 1);
}

typedef enum Kind {
    SKEWED,
    BOTH_SIGNS,
    FEW_VALUES,
    SUBNORMAL,
    HUGE_ONES,
    ANY_BITS,
    ON_EDGES,
    KIND_COUNT,
} Kind;

static double value_of(Kind kind, int scale)
{
    static const double ties[] = {0, -0.0, 1, 2, 200, 404, -3, INFINITY, -INFINITY};
    double sign = random_below(3) ? 1 : -1;
    double any = exs_bits_double(random_bits());
    ExsBounds range = exs_bucket_range(exs_bucket_key(100 / random_unit(), scale), scale);

    switch (kind) {
    case SKEWED:
        return 1 / random_unit() / random_unit();
    case BOTH_SIGNS:
        return random_below(9) ? sign * random_unit() : 0;
    case FEW_VALUES:
        return ties[random_below(COUNT_OF(ties))];
    case SUBNORMAL:
        return sign * exs_bits_double(random_bits() >> (11 + random_below(53)));
    case HUGE_ONES:
        return sign * DBL_MAX * (random_below(9) ? random_unit() : 1);
    case ANY_BITS:
        return isnan(any) ? 0 : any;
    default:
        return sign * (random_below(2) ? range.lower : range.upper);
    }
}

static double *values_of(Kind kind, int scale, size_t count)
{
    double *values = exs_alloc(EXS_SCRATCH, count * sizeof(double));

    for (size_t i = 0; i < count; i++)
        values[i] = value_of(kind, scale);
    return values;
}

static void check_every_rank(const ExsExphistView *view, double *sorted, size_t count)
{
    ExsDistribution values = exs_exphist_distribution(view);
    double base = exp2(exp2(-view->scale));
    double error = (isinf(base) ? 1 : (base - 1) / (base + 1)) + 4 * DBL_EPSILON;

    for (size_t i = 0; i < count; i++)
        sorted[i] += 0.0;
    exs_sort(sorted, count);
    CHECK(values.min == sorted[0] && values.max == sorted[count - 1] && values.count == count,
          "scale %d", view->scale);
    for (size_t i = 0; i < count; i++) {
        double rank = ((double)i + 0.5) / (double)count;
        double answer = values.ops->quantile(values.source, rank);
        ExsBounds bounds = values.ops->quantile_bounds(values.source, rank, 1);
        ExsBounds ranks = values.ops->rank_bounds(values.source, sorted[i], 1);
        double share = (double)exs_count_up_to(sorted, count, sorted[i]) / (double)count;

        /* Between two subnormals there may be no double that is near enough to both. */
        CHECK(answer == sorted[i] ||
                  fabs(answer - sorted[i]) <= error * fabs(sorted[i]) + 0x1p-1074,
              "scale %d: %a for %a", view->scale, answer, sorted[i]);
        CHECK(bounds.lower <= sorted[i] && sorted[i] <= bounds.upper && bounds.lower <= answer &&
                  answer <= bounds.upper && values.min <= answer && answer <= values.max,
              "scale %d: %a", view->scale, sorted[i]);
        CHECK(ranks.lower <= share && share <= ranks.upper, "scale %d: %a", view->scale, sorted[i]);
    }
}

TEST(exphist_quantiles_are_within_the_error_at_every_rank)
{
    for (int scale = EXS_MIN_SCALE; scale <= EXS_MAX_SCALE; scale++) {
        for (Kind kind = 0; kind < KIND_COUNT; kind++) {
            for (size_t count = 1; count < 3000; count = 7 * count + random_below(7)) {
                double *values = values_of(kind, scale, count);
                ExsSketch sketch = exphist_of(scale, count % 2 ? 2048 : 100, values, count);

                exs_exphist_family.ops->validate(&sketch);
                subject_of(&exs_exphist_family)->query(&sketch);
                check_every_rank(&sketch.exphist, values, count);
            }
            free_scratch();
        }
    }
}

static size_t distinct_keys(const double *sorted, size_t count, int scale)
{
    size_t distinct = 0;
    int32_t last = INT32_MIN;

    for (size_t i = 0; i < count; i++) {
        if (isfinite(sorted[i]) && sorted[i] != 0) {
            distinct += exs_bucket_key(sorted[i], scale) != last;
            last = exs_bucket_key(sorted[i], scale);
        }
    }
    return distinct;
}

/* A random tree of merges, with every part stored on the way. */
static ExsSketch by_merges(int scale, int max_buckets, const double *values, size_t count)
{
    size_t left = random_below(count + 1);

    if (count < 2 || random_below(4) == 0)
        return exphist_of(scale, max_buckets, values, count);

    ExsSketch parts[] = {by_merges(scale, max_buckets, values, left),
                         by_merges(scale, max_buckets, values + left, count - left)};
    size_t first = random_below(2);
    ExsSketch both = merged(&parts[first], &parts[!first]);
    ExsWriter stored = stored_bytes(&both);

    return exs_decode(stored.bytes, stored.size);
}

TEST(exphist_bytes_depend_on_the_values_alone)
{
    static const int limits[] = {EXS_MIN_BUCKETS, 17, 160, EXS_DEFAULT_BUCKETS};
    size_t drops = 0;

    for (size_t trial = 0; trial < 40 * KIND_COUNT; trial++) {
        int scale = EXS_MAX_SCALE - (int)random_below(trial % 2 ? 6 : 21);
        int limit = limits[random_below(COUNT_OF(limits))];
        size_t count = 1 + random_below(trial % 5 ? 300 : 6000);
        double *values = values_of(trial % KIND_COUNT, scale, count);
        ExsSketch whole = exphist_of(scale, limit, values, count);
        ExsSketch tree = by_merges(scale, limit, values, count);
        ExsSketch finer = exphist_of(EXS_MAX_SCALE, limit, values, count);
        ExsSketch downsized = exphist_sketch(exs_exphist_downsize(&finer.exphist, scale));

        for (size_t i = 0; i < count; i++)
            values[i] += 0.0;
        exs_sort(values, count);

        ExsSketch sorted = by_merges(scale, limit, values, count);
        int actual = whole.exphist.scale;

        CHECK(same_sketch(&whole, &tree) && same_sketch(&whole, &sorted) &&
                  same_sketch(&whole, &downsized),
              "trial %zu", trial);
        CHECK(distinct_keys(values, count, actual) <= (size_t)limit &&
                  (actual == scale || distinct_keys(values, count, actual + 1) > (size_t)limit),
              "trial %zu: scale %d is not the highest that fits", trial, actual);
        drops += actual < scale;
        free_scratch();
    }
    CHECK(drops > 50, "%zu", drops);
}

TEST(exphist_weights_are_repeated_values)
{
    ExsExphistLayout layout = {.max_scale = 3, .max_buckets = 30};
    ExsExphistBuilder *weighted = exs_exphist_create(EXS_SCRATCH, layout);
    ExsExphistBuilder *repeated = exs_exphist_create(EXS_SCRATCH, layout);

    for (size_t i = 0; i < 300; i++) {
        double value = value_of(i % KIND_COUNT, 3);
        size_t weight = random_below(i % 10 ? 4 : 9000);

        exs_exphist_add(weighted, value, (int64_t)weight);
        while (weight-- > 0)
            exs_exphist_add_one(repeated, value);
    }

    ExsSketch a = exs_finish(&exs_exphist_family, weighted);
    ExsSketch b = exs_finish(&exs_exphist_family, repeated);

    CHECK(same_sketch(&a, &b), "weights");
}

static double sum_of(const ExsSketch *sketch)
{
    ExsDistribution values = exs_exphist_distribution(&sketch->exphist);

    return values.knows_sum ? values.ops->sum(values.source) : NAN;
}

TEST(exphist_sums_are_exact_through_merges)
{
    static const double rests[] = {0, 0x1p-1074, -0x1p-1022, 0.1, -DBL_MAX};
    enum {
        HALF = 6000
    };

    for (size_t trial = 0; trial < 25; trial++) {
        double *values = exs_alloc(EXS_SCRATCH, (2 * HALF + 1) * sizeof(double));

        /* In the last kind, the values fill a window that was placed for a small one. */
        for (size_t i = 0; i < HALF; i++) {
            double value =
                trial % 5 == 4
                    ? (i ? 0x1p31 : 1) * (1 + random_unit())
                    : value_of((Kind[]){SKEWED, SUBNORMAL, HUGE_ONES, ANY_BITS}[trial % 5], 0);

            values[i] = isinf(value) ? 0 : value;
            values[2 * HALF - i] = -values[i];
        }
        values[HALF] = rests[trial / 5];

        ExsSketch whole = exphist_of(2, 2048, values, 2 * HALF + 1);
        ExsSketch tree = by_merges(2, 2048, values, 2 * HALF + 1);

        CHECK(sum_of(&whole) == values[HALF] && sum_of(&tree) == values[HALF], "trial %zu", trial);
        free_scratch();
    }
}

TEST(exphist_delta_is_what_was_added)
{
    for (size_t trial = 0; trial < 20 * KIND_COUNT; trial++) {
        size_t count = 2 + random_below(500);
        size_t old = 1 + random_below(count - 1);
        double *values = values_of(trial % KIND_COUNT, 8, count);
        ExsSketch older = exphist_of(8, 160, values, old);
        ExsSketch newer = exphist_of(8, 160, values, count);
        ExsSketch gain = exphist_sketch(exs_exphist_delta(&newer.exphist, &older.exphist));
        ExsSketch restarted = exphist_sketch(exs_exphist_delta(&older.exphist, &newer.exphist));
        ExsSketch added = exphist_of(8, 160, values + old, count - old);
        ExsExphistTotals *totals = &added.exphist.totals;

        if (added.exphist.page_count > 0)
            added.exphist = exs_exphist_at_scale(&added.exphist, newer.exphist.scale);
        totals->min = totals->min < older.exphist.totals.min ? totals->min : NAN;
        totals->max = totals->max > older.exphist.totals.max ? totals->max : NAN;
        CHECK(same_sketch(&gain, &added) && same_sketch(&restarted, &older), "trial %zu", trial);
        free_scratch();
    }
}

/* As an SDK with that threshold would count the values. */
static ExsSketch with_threshold(double threshold, int scale, const double *values, size_t count)
{
    ExsExphistBuilder *builder = exs_exphist_create(
        EXS_SCRATCH, (ExsExphistLayout){.max_scale = scale, .max_buckets = 2048});

    for (size_t i = 0; i < count; i++)
        exs_exphist_add_one(builder, fabs(values[i]) <= threshold ? 0 : values[i]);

    ExsExphistView view = exs_exphist_finish(builder);
    ExsPoint point = exs_point_of(&view);

    point.zero_threshold = threshold;
    point.sum = point.min = point.max = NAN;
    return exphist_sketch(exs_read_point(&point, &point_names));
}

TEST(exphist_zero_thresholds_merge_in_any_order_and_keep_the_bounds)
{
    enum {
        EACH = 40,
        ALL = 3 * EACH
    };

    for (size_t trial = 0; trial < 200; trial++) {
        double *values = values_of(BOTH_SIGNS, 0, ALL);
        ExsSketch parts[3];

        for (size_t i = 0; i < 3; i++)
            parts[i] = with_threshold(random_unit() / 2, (int)random_below(5) - 1,
                                      values + i * EACH, EACH);

        ExsSketch first = merged(&parts[0], &parts[1]);
        ExsSketch last = merged(&parts[2], &parts[1]);
        ExsSketch one = merged(&first, &parts[2]);
        ExsSketch other = merged(&last, &parts[0]);
        ExsDistribution all = exs_exphist_distribution(&one.exphist);

        CHECK(same_sketch(&one, &other), "trial %zu", trial);
        subject_of(&exs_exphist_family)->query(&one);
        for (size_t i = 0; i < ALL; i++)
            values[i] += 0.0;
        exs_sort(values, ALL);
        for (size_t i = 0; i < ALL; i++) {
            ExsBounds bounds = all.ops->quantile_bounds(all.source, ((double)i + 0.5) / ALL, 1);
            ExsBounds ranks = all.ops->rank_bounds(all.source, values[i], 1);
            double rank = (double)exs_count_up_to(values, ALL, values[i]) / ALL;

            CHECK(bounds.lower <= values[i] && values[i] <= bounds.upper && ranks.lower <= rank &&
                      rank <= ranks.upper,
                  "trial %zu, value %zu", trial, i);
        }
        free_scratch();
    }
}

TEST(exphist_memory_stays_bounded_on_scattered_values)
{
    ExsExphistBuilder *builder = exs_exphist_create(
        lasting_arena(), (ExsExphistLayout){.max_scale = 10, .max_buckets = 2048});

    for (size_t i = 0; i < 200000; i++) {
        exs_exphist_add(builder, value_of(ANY_BITS, 0), 1000);
        free_scratch();
        CHECK(memory_in_use < 700000, "%zu bytes after %zu values", memory_in_use, i);
    }
}
