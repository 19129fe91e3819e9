/*
 * The theta bytes that the shared targets seldom or never reach: DataSketches images that are
 * packed or unordered, and stored values and partial states that nothing has validated.
 */
#include "fuzz/target.h"

#include "sketch/stored.h"
#include "sketch/theta/algebra.h"
#include "sketch/theta/estimate.h"
#include "sketch/theta/family.h"
#include "support/theta.h"

/* What a damaged page may hold gives any answer, but must not leave its memory. */
static void use_unvalidated(const void *argument)
{
    const ExsWriter *input = argument;
    ExsSketch sketch;

    exs_read_partial(&exs_theta_intersection_family, input->bytes, input->size, &sketch);

    void *common = exs_merge_into(EXS_SCRATCH, exs_thaw(&sketch), &sketch);

    exs_write_partial(&(ExsWriter){0}, sketch.family, common);
    if (exs_theta_is_null(&sketch.theta))
        return;
    sketch.family = &exs_theta_family;

    ExsSketch other = theta_of((ExsThetaParams){sketch.theta.params.hash, 300}, 0, 200);
    void *all = exs_thaw(&other);

    for (int i = 0; i < 3; i++)
        all = exs_merge_into(EXS_SCRATCH, all, &sketch);

    ExsSketch results[] = {exs_finish(&exs_theta_family, all), merged(&sketch, &other),
                           theta_sketch(exs_theta_except(&sketch.theta, &other.theta)),
                           theta_sketch(exs_theta_intersect(&other.theta, &sketch.theta))};

    for (size_t i = 0; i < EXS_COUNT_OF(results); i++) {
        stored_bytes(&results[i]);
        exs_theta_bounds(&results[i].theta, 0.99);
    }
}

void try_input(const uint8_t *bytes, size_t size)
{
    if (!exercise(DATASKETCHES_FORM, bytes, size))
        fails(use_unvalidated, &(ExsWriter){.bytes = (uint8_t *)bytes, .size = size});
    free_scratch();
}

/* Any bits are gaps, and these are too narrow to pass theta. */
static ExsWriter packed_image(ExsWriter plain, size_t width)
{
    const size_t count = 40;
    ExsWriter image = {0};

    exs_write_bytes(&image, (const uint8_t[]){2, 4, 3, (uint8_t)width, 1}, 5);
    exs_write_bytes(&image, plain.bytes + 5, 3);
    exs_write_uint(&image, 8, UINT64_C(1) << 62);
    exs_write_uint(&image, 1, count);
    for (size_t i = 0; i < count * width / 8; i++)
        exs_write_uint(&image, 1, random_bits() | 1);
    return image;
}

void write_seeds(void)
{
    const Subject *subject = subject_of(&exs_theta_family);

    for (size_t index = 0; index < subject->sample_count; index++) {
        ExsSketch sketch = subject->sample(index);
        ExsWriter image = subject->write_image(&sketch);
        ExsWriter partial = {0};

        exs_write_partial(&partial, sketch.family, exs_thaw(&sketch));
        add_seed(partial);
        add_seed(stored_bytes(&sketch));
        if (image.size > 0) {
            add_seed(packed_image(image, 9 + random_below(46)));
            image.bytes[5] &= ~0x10; /* no longer said to be ordered */
            add_seed(image);
        }
    }
}
