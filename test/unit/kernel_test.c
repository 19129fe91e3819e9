/* Every version of every kernel that this CPU runs, against the obvious code. */
#include <stdlib.h>

#include "kernel/counters.h"
#include "kernel/registers.h"
#include "unit/check.h"

static void with_each_version(void (*check)(void))
{
    static const char *const names[] = {"portable", "avx2", "avx512"};

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (exs_find_kernels(names[i])) {
            exs_use_kernels(exs_find_kernels(names[i]));
            check();
        }
    }
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* With infinities, which the kernels also use as padding. */
static double *awkward_values(size_t count)
{
    double *values = exs_alloc(EXS_SCRATCH, count * sizeof(double));
    size_t rarity = 2 + random_below(200);

    fill_values(values, count, (Order)random_below(ORDER_COUNT));
    for (size_t i = 0; i < count; i++)
        if (random_below(rarity) == 0)
            values[i] = random_below(3) ? INFINITY : -INFINITY;
    return values;
}

static double *sorted_copy(const double *values, size_t count)
{
    double *copy =
        memcpy(exs_alloc(EXS_SCRATCH, count * sizeof(double)), values, count * sizeof(double));

    qsort(copy, count, sizeof(double), compare_doubles);
    return copy;
}

static bool same_values(const double *a, const double *b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (a[i] != b[i])
            return false;
    return true;
}

static void check_sort(void)
{
    for (size_t count = 1; count < 30000; count += count < 1100 ? 1 : count / 3) {
        double *values = awkward_values(count);
        double *expected = sorted_copy(values, count);

        exs_sort(values, count);
        CHECK(same_values(values, expected, count), "%s, %zu", exs_kernels->name, count);
        free_scratch();
    }
}

TEST(sorting_agrees_with_qsort)
{
    with_each_version(check_sort);
}

static void check_merge(void)
{
    for (size_t trial = 0; trial < 5000; trial++) {
        size_t count = 1 + random_below(trial % 2 ? 40 : 300);
        size_t split = random_below(count + 1);
        double *values = awkward_values(count);
        double *expected = sorted_copy(values, count);

        qsort(values, split, sizeof(double), compare_doubles);
        qsort(values + split, count - split, sizeof(double), compare_doubles);
        exs_merge_adjacent(values, split, count);
        CHECK(same_values(values, expected, count), "%s, %zu of %zu", exs_kernels->name, split,
              count);
        free_scratch();
    }
}

TEST(merging_runs_agrees_with_qsort)
{
    with_each_version(check_merge);
}

static uint64_t updates_in(unsigned value)
{
    return value == 0 ? 0 : (UINT64_C(4) | (value & 3)) << (value / 4 - 2);
}

static void check_registers(void)
{
    for (unsigned ours = 0; ours < 256; ours = ours == 0 ? 12 : ours + 1) {
        uint8_t into[245];
        uint8_t from[245];

        for (unsigned i = 0; i < sizeof from; i++) {
            into[i] = (uint8_t)ours;
            from[i] = (uint8_t)(i == 0 ? 0 : i + 11);
        }
        exs_merge_registers(into, from, sizeof from);
        for (unsigned i = 0; i < sizeof from; i++) {
            uint64_t updates = updates_in(ours) | updates_in(from[i]);
            int highest = exs_bit_width(updates) - 1;
            uint64_t expected =
                updates == 0 ? 0 : 4 * (uint64_t)highest + ((updates >> (highest - 2)) & 3);

            CHECK(into[i] == expected, "%s: %u and %u", exs_kernels->name, ours, from[i]);
        }
    }
}

TEST(merging_registers_is_the_union_of_their_updates)
{
    with_each_version(check_registers);
}

static void check_counters_of(size_t into_size, size_t from_size)
{
    enum {
        COUNT = 203
    };
    uint64_t limit = into_size == 4 ? UINT32_MAX : UINT64_MAX;
    uint64_t expected[COUNT];
    uint8_t into[8 * COUNT];
    uint8_t *from = exs_alloc(EXS_SCRATCH, from_size * COUNT);

    for (size_t i = 0; i < COUNT; i++) {
        uint64_t added = random_bits() >> (64 - 8 * from_size);
        uint64_t start = i % 2 ? limit - added + random_below(3) - 1 : random_bits();

        start &= limit;
        expected[i] = start + added < start || start + added > limit ? limit : start + added;
        exs_store(into + i * into_size, into_size, start);
        exs_store(from + i * from_size, from_size, added);
    }
    exs_add_counters(into, into_size, from, from_size, COUNT);
    for (size_t i = 0; i < COUNT; i++)
        CHECK(exs_load(into + i * into_size, into_size) == expected[i], "%s: %zu into %zu bytes",
              exs_kernels->name, from_size, into_size);
}

static void check_counters(void)
{
    for (size_t into_size = 4; into_size <= 8; into_size *= 2)
        for (size_t from_size = 1; from_size <= into_size; from_size *= 2)
            check_counters_of(into_size, from_size);
}

TEST(adding_counters_saturates)
{
    with_each_version(check_counters);
}
