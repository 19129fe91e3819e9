#include "exchange/prometheus.h"

#include <math.h>

#include "base/memory.h"
#include "exchange/point.h"
#include "kernel/kernel.h"

struct ExsLeRows {
    size_t size;
    size_t capacity;
    double *edges; /* increasing */
    uint64_t *counts;
};

ExsLeRows *exs_le_create(ExsArena *arena)
{
    return exs_alloc_zero(arena, sizeof(ExsLeRows));
}

static void grow(ExsLeRows *rows)
{
    ExsLeRows old = *rows;

    if (rows->size == EXS_MAX_BUCKETS)
        exs_fail(EXS_OVER_LIMIT, "Pass the edge first, and then the count.",
                 "a histogram cannot have more than %d values of le", EXS_MAX_BUCKETS);
    rows->capacity = EXS_MAX(2 * old.capacity, 16);
    rows->edges =
        exs_alloc(exs_arena_of(rows), rows->capacity * (sizeof(double) + sizeof(uint64_t)));
    rows->counts = (uint64_t *)(rows->edges + rows->capacity);
    if (old.size > 0) {
        exs_copy(rows->edges, old.edges, old.size * sizeof(double));
        exs_copy(rows->counts, old.counts, old.size * sizeof(uint64_t));
    }
    exs_free(old.edges);
}

static void add_row(ExsLeRows *rows, double le, uint64_t count)
{
    if (!(le > -INFINITY))
        exs_fail(EXS_BAD_PARAMETER, NULL, "le must be a number or +Inf, not %s",
                 isnan(le) ? "NaN" : "-Inf");

    size_t end = exs_count_up_to(rows->edges, rows->size, le);

    if (end == 0 || rows->edges[end - 1] != le) {
        if (rows->size == rows->capacity)
            grow(rows);
        memmove(rows->edges + end + 1, rows->edges + end, (rows->size - end) * sizeof(double));
        memmove(rows->counts + end + 1, rows->counts + end, (rows->size - end) * sizeof(uint64_t));
        rows->size++;
        rows->edges[end] = le;
        rows->counts[end++] = 0;
    }
    if (count > INT64_MAX - rows->counts[end - 1])
        exs_fail(EXS_OUT_OF_RANGE, NULL, "the counts of le = %.15g add up to more than 2^63 - 1",
                 le);
    rows->counts[end - 1] += count;
}

void exs_le_add(ExsLeRows *rows, double le, double count)
{
    if (!(count >= 0 && count < 0x1p63 && count == floor(count)))
        exs_fail(EXS_BAD_PARAMETER,
                 isnan(count) ? "Leave out the rows that mark a series as stale."
                              : "Pass counters or their differences. Round a result of increase().",
                 "count must be a whole number from 0 to 2^63 - 1, not %.15g", count);
    add_row(rows, le + 0.0, (uint64_t)count);
}

ExsExphistView exs_le_finish(const ExsLeRows *rows)
{
    static const ExsPointNames names = {.point = "histogram", .edges = "le", .counts = "count"};

    if (rows->size == 0 || !isinf(rows->edges[rows->size - 1]))
        exs_fail(EXS_BAD_PARAMETER, "That row has the count of all values. '+Inf' casts to float8.",
                 "the histogram has no row with le = +Inf");

    int64_t *counts = exs_alloc(EXS_SCRATCH, rows->size * sizeof *counts);
    uint64_t below = 0;

    /* A scrape is not atomic, so a count may fall. It is raised, as histogram_quantile does. */
    for (size_t i = 0; i < rows->size; i++) {
        counts[i] = (int64_t)(EXS_MAX(rows->counts[i], below) - below);
        below += (uint64_t)counts[i];
    }
    return exs_read_point(&(ExsPoint){.is_explicit = true,
                                      .sum = NAN,
                                      .min = NAN,
                                      .max = NAN,
                                      .positive = {0, rows->size, counts},
                                      .edge_count = rows->size - 1,
                                      .edges = rows->edges},
                          &names);
}

void exs_write_le_rows(ExsWriter *writer, const ExsLeRows *rows)
{
    for (size_t i = 0; i < rows->size; i++) {
        exs_write_float(writer, 8, rows->edges[i]);
        exs_write_varint(writer, rows->counts[i]);
    }
}

void exs_read_le_rows(ExsLeRows *rows, const uint8_t *bytes, size_t size)
{
    ExsReader reader = {bytes, bytes + size, "partial state"};

    while (exs_remaining(&reader) > 0) {
        double le = exs_read_float(&reader, 8);

        exs_check_interrupts();
        add_row(rows, le, exs_read_varint(&reader));
    }
}
