/* A histogram point's fields, and Prometheus's rows. sql/otlp.sql mutates whole payloads. */
#include "fuzz/target.h"

#include "exchange/prometheus.h"
#include "support/exphist.h"

#define MAX_COUNTS 200

typedef struct Attempt {
    ExsReader reader;
    ExsSketch *result;
} Attempt;

static ExsBucketRun read_run(ExsReader *reader)
{
    ExsBucketRun run = {(int32_t)exs_unzigzag(exs_read_varint(reader)),
                        exs_read_uint(reader, 1) % MAX_COUNTS, NULL};
    int64_t *counts = exs_alloc(EXS_SCRATCH, run.size * sizeof *counts);

    for (size_t i = 0; i < run.size; i++)
        counts[i] = (int64_t)exs_read_varint(reader);
    run.counts = counts;
    return run;
}

static void write_run(ExsWriter *writer, ExsBucketRun run)
{
    exs_write_varint(writer, exs_zigzag(run.offset));
    exs_write_uint(writer, 1, run.size % MAX_COUNTS);
    for (size_t i = 0; i < run.size % MAX_COUNTS; i++)
        exs_write_varint(writer, (uint64_t)run.counts[i]);
}

static ExsExphistView read_point(ExsReader *reader, bool is_explicit)
{
    ExsPoint point = {.is_explicit = is_explicit, .edge_count = exs_read_uint(reader, 1)};
    double *edges = exs_alloc(EXS_SCRATCH, point.edge_count * sizeof *edges);
    double *numbers[] = {&point.sum, &point.min, &point.max, &point.zero_threshold};

    for (size_t i = 0; i < point.edge_count; i++)
        edges[i] = exs_read_float(reader, 8);
    for (size_t i = 0; i < EXS_COUNT_OF(numbers); i++)
        *numbers[i] = exs_bits_double(exs_read_uint(reader, 8));
    point.edges = edges;
    point.scale = (int32_t)exs_unzigzag(exs_read_varint(reader));
    point.zero_count = (int64_t)exs_read_varint(reader);
    point.positive = read_run(reader);
    point.negative = read_run(reader);
    return exs_read_point(&point, &point_names);
}

static void import(const void *argument)
{
    const Attempt *attempt = argument;
    ExsReader reader = attempt->reader;
    uint64_t kind = exs_read_uint(&reader, 1) % 3;
    ExsLeRows *rows = exs_le_create(EXS_SCRATCH);

    if (kind == 2)
        exs_read_le_rows(rows, reader.at, exs_remaining(&reader));
    *attempt->result = exphist_sketch(kind == 2 ? exs_le_finish(rows) : read_point(&reader, kind));
}

void try_input(const uint8_t *bytes, size_t size)
{
    ExsSketch sketch;

    if (fails(import, &(Attempt){{bytes, bytes + size, "input"}, &sketch}))
        return;
    exercise_sketch(&sketch);

    /* What was read can be written, and that can be read. */
    ExsPoint point = exs_point_of(&sketch.exphist);

    REQUIRE(exs_read_point(&point, &point_names).totals.count == sketch.exphist.totals.count);
}

static void add_point_seed(ExsPoint point)
{
    const double numbers[] = {point.sum, point.min, point.max, point.zero_threshold};
    ExsWriter writer = {0};

    exs_write_uint(&writer, 1, point.is_explicit);
    exs_write_uint(&writer, 1, point.edge_count);
    for (size_t i = 0; i < point.edge_count; i++)
        exs_write_float(&writer, 8, point.edges[i]);
    for (size_t i = 0; i < EXS_COUNT_OF(numbers); i++)
        exs_write_float(&writer, 8, numbers[i]);
    exs_write_varint(&writer, exs_zigzag(point.scale));
    exs_write_varint(&writer, (uint64_t)point.zero_count);
    write_run(&writer, point.positive);
    write_run(&writer, point.negative);
    add_seed(writer);
}

void write_seeds(void)
{
    ExsLeRows *rows = exs_le_create(EXS_SCRATCH);
    ExsWriter writer = {0};

    for (size_t index = 0; index < sample_count(); index++) {
        ExsSketch sketch = sample_sketch(index);
        const ExsExphistTotals *totals = &sketch.exphist.totals;

        if (sketch.family == &exs_exphist_family &&
            totals->negative_infinities + totals->positive_infinities == 0)
            add_point_seed(exs_point_of(&sketch.exphist));
    }
    for (int i = -1; i < 20; i++)
        exs_le_add(rows, i < 19 ? i / 4.0 : INFINITY, i * i);
    exs_write_uint(&writer, 1, 2);
    exs_write_le_rows(&writer, rows);
    add_seed(writer);
}
