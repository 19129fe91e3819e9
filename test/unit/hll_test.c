/* postgresql-hll's format, against a model of its rule. test/cluster has the real extension. */
#include "exchange/hll.h"
#include "sketch/hash.h"
#include "sketch/ull/estimate.h"
#include "unit/check.h"

static const ExsHash hll_hash = {0, EXS_HLL_HASH};

typedef struct Model {
    int32_t p;
    int32_t width;
    uint8_t *registers;
    ExsUllBuilder *ours;
} Model;

static Model new_model(int32_t p, int32_t width)
{
    return (Model){p, width, exs_alloc_zero(EXS_SCRATCH, (size_t)1 << p),
                   exs_ull_create(EXS_SCRATCH, (ExsUllParams){.hash = hll_hash, .p = p})};
}

static void add(const Model *model, uint64_t hash)
{
    uint8_t *at = &model->registers[hash % (UINT64_C(1) << model->p)];
    uint64_t rest = hash >> model->p;
    int value = rest == 0 ? 0 : EXS_MIN(__builtin_ctzll(rest) + 1, (1 << model->width) - 1);

    *at = (uint8_t)EXS_MAX(*at, value);
    exs_ull_add(model->ours, exs_reverse_bits(hash));
}

/* By way of its full form, written a bit at a time. */
static ExsSketch imported(const Model *model)
{
    size_t bits = (size_t)model->width << model->p;
    uint8_t *bytes = exs_alloc_zero(EXS_SCRATCH, 3 + bits / 8);
    ExsSketch sketch = {.family = &exs_ull_family};

    bytes[0] = 0x14;
    bytes[1] = (uint8_t)((model->width - 1) << 5 | model->p);
    for (size_t bit = 0; bit < bits; bit++)
        if (model->registers[bit / model->width] >> (model->width - 1 - bit % model->width) & 1)
            bytes[3 + bit / 8] |= 0x80 >> bit % 8;
    exs_read_hll(bytes, 3 + bits / 8, hll_hash, &sketch.ull);
    return sketch;
}

TEST(an_hll_converts_both_ways)
{
    for (size_t trial = 0; trial < 500; trial++) {
        Model model = new_model(4 + (int32_t)random_below(9), 1 + (int32_t)random_below(8));

        /* The empty string, other hashes with nothing after their index, and long runs of zeros. */
        add(&model, trial % 2 ? 0 : random_below(16));
        for (size_t left = random_below((size_t)1 << random_below(14)); left > 0; left--)
            add(&model, left % 50 ? random_bits() : random_bits() << random_below(64));

        ExsSketch import = imported(&model);
        ExsSketch built = exs_finish(&exs_ull_family, model.ours);
        ExsSketch both = merged(&built, &import);
        ExsSketch again = import;
        ExsWriter back[2] = {{0}};

        exs_write_hll(&back[0], &built.ull, (ExsHllOptions){model.width, -1, true});
        exs_write_hll(&back[1], &import.ull, (ExsHllOptions){model.width, -1, true});
        exs_read_hll(back[0].bytes, back[0].size, hll_hash, &again.ull);
        CHECK(same_sketch(&both, &import) && same_sketch(&again, &import) &&
                  same_bytes(back[0], back[1]),
              "trial %zu: p=%d, width %d", trial, model.p, model.width);
        free_scratch();
    }
}

/* From where the first registers fill to where the last do, which a plain reading gets far too low.
 */
TEST(full_hll_registers_mean_at_least)
{
    static const size_t cases[][2] = {{1, 100},  {1, 600},   {2, 500},  {2, 3000},
                                      {3, 8000}, {3, 40000}, {2, 20000}};
    enum {
        TRIALS = 200
    };

    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        double count = (double)cases[c][1];
        double errors = 0;
        double misses = 0;
        bool all_full = true;

        for (size_t trial = 0; trial < TRIALS; trial++) {
            Model halves[] = {new_model(8, (int32_t)cases[c][0]), new_model(8, 5)};

            for (size_t i = 0; i < cases[c][1]; i++)
                add(&halves[i % 2], random_bits());

            ExsSketch narrow = imported(&halves[0]);
            ExsSketch new_rows = exs_finish(&exs_ull_family, halves[1].ours);
            ExsSketch both = merged(&narrow, &new_rows);
            ExsUllCount counted = exs_ull_count(&both.ull);
            ExsBounds bounds = exs_ull_count_bounds(&counted, 0.9);

            errors += counted.estimate / count - 1;
            misses += count < bounds.lower || count > bounds.upper;
            all_full &= counted.is_full;
            free_scratch();
        }
        note("width %zu, %g items: bias %.3f, %g misses", cases[c][0], count, errors / TRIALS,
             misses);
        CHECK(misses <= allowed_misses(TRIALS, 0.9), "case %zu: %g misses", c, misses);
        CHECK(c + 1 == COUNT_OF(cases) ? all_full : fabs(errors / TRIALS) < 0.02, "case %zu", c);
    }
}

/* Three words of six bits leave six of padding. Register 0 holds 2. */
TEST(an_hll_has_no_padding_that_would_clear_a_register)
{
    static const uint8_t full[] = {0x14, 0x24, 0x7F, 0x80, 0x00, 0x01, 0x04};
    ExsUllView view;
    ExsWriter written = {0};

    exs_read_hll(full, sizeof full, (ExsHash){.function = EXS_HLL_HASH}, &view);
    exs_write_hll(&written, &view, (ExsHllOptions){2, -1, true});
    CHECK(written.size == sizeof full && memcmp(written.bytes, full, sizeof full) == 0, "form %x",
          written.bytes[0]);
}
