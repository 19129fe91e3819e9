/* DataSketches' HLL, against a model of its rule. sql/ull_datasketches.sql has its own bytes. */
#include "exchange/datasketches/hll.h"
#include "sketch/hash.h"
#include "sketch/ull/estimate.h"
#include "sketch/ull/family.h"
#include "support/exercise.h"
#include "unit/check.h"

#define REGISTERS_AT 40

typedef struct Model {
    ExsWriter image; /* of eight bits a register */
    ExsSketch built;
} Model;

static Model model_of(int32_t p, uint64_t first_item, size_t count)
{
    size_t size = REGISTERS_AT + ((size_t)1 << p);
    uint8_t *image = exs_alloc_zero(EXS_SCRATCH, size);
    ExsUllBuilder *builder =
        exs_ull_create(EXS_SCRATCH, (ExsUllParams){.hash = EXS_ULL_DATASKETCHES_HASH, .p = p});

    exs_store(image, 8, UINT64_C(0x0A0000000007010A) | (uint64_t)p << 24);
    for (uint64_t i = 0; i < count; i++) {
        uint64_t first = hash_of_item(first_item + 2 * i);
        uint64_t second = hash_of_item(first_item + 2 * i + 1);
        uint8_t *at = image + REGISTERS_AT + first % ((size_t)1 << p);

        *at = (uint8_t)EXS_MAX(*at, __builtin_clzll(second) + 1);
        exs_ull_add(builder, exs_datasketches_hll_hash(first, second));
    }
    return (Model){{image, size, size}, exs_finish(&exs_ull_family, builder)};
}

static ExsSketch imported(ExsWriter image)
{
    return (ExsSketch){&exs_ull_family, .ull = exs_read_datasketches_hll(image.bytes, image.size)};
}

static ExsSketch downsized(ExsSketch sketch, int32_t p)
{
    sketch.ull = exs_ull_downsize(&sketch.ull, p);
    return sketch;
}

TEST(an_hll_image_meets_its_rows_at_any_p)
{
    for (size_t trial = 0; trial < 200; trial++) {
        int32_t p = 4 + (int32_t)random_below(10);
        int32_t less = 4 + (int32_t)random_below((size_t)p - 3);
        uint64_t first_item = random_bits();
        size_t count = 1 + random_below((size_t)1 << random_below(15));
        Model large = model_of(p, first_item, count);
        Model small = model_of(less, first_item, count);
        ExsSketch import = imported(large.image);
        ExsSketch both = merged(&import, &large.built);
        ExsSketch down[] = {downsized(import, less), imported(small.image),
                            downsized(large.built, less)};
        ExsWriter export = {0};

        CHECK(same_sketch(&both, &import), "trial %zu", trial);
        CHECK(same_sketch(&down[0], &down[1]), "trial %zu", trial);
        CHECK(same_sketch(&down[2], &small.built), "trial %zu", trial);
        exs_write_datasketches_hll(&export, &large.built.ull);
        both = imported(export);
        CHECK(same_sketch(&both, both.ull.params.max_only ? &import : &large.built), "trial %zu",
              trial);
        exercise_sketch(trial % 2 ? &import : &large.built);
        free_scratch();
    }
}

TEST(bounds_hold_under_the_hash_of_datasketches)
{
    const size_t trials = 600;
    size_t misses[2] = {0, 0};

    for (size_t trial = 0; trial < trials; trial++) {
        size_t count = 1 + random_below((size_t)64 << trial % 10);
        Model model = model_of(6 + (int32_t)(trial % 3) * 2, random_bits(), count);
        ExsSketch sketches[] = {model.built, imported(model.image)};

        for (size_t i = 0; i < 2; i++) {
            ExsBounds bounds = exs_ull_bounds(&sketches[i].ull, 0.9);

            misses[i] += (double)count < bounds.lower || (double)count > bounds.upper;
        }
        free_scratch();
    }
    CHECK((double)EXS_MAX(misses[0], misses[1]) <= allowed_misses((double)trials, 0.9),
          "%zu and %zu misses", misses[0], misses[1]);
}
