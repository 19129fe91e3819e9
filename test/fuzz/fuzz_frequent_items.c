/* The decoders of topk that the shared targets don't reach: images, and partial states. */
#include "fuzz/target.h"

#include "sketch/stored.h"
#include "support/topk.h"

void try_input(const uint8_t *bytes, size_t size)
{
    exercise_topk_bytes(bytes, size);
}

void write_seeds(void)
{
    const Subject *subject = subject_of(&exs_topk_family);

    for (size_t index = 0; index < subject->sample_count; index++) {
        ExsSketch sketch = subject->sample(index);
        ExsWriter partial = {0};

        exs_write_partial(&partial, sketch.family, exs_thaw(&sketch));
        add_seed(partial);
        add_seed(frequent_items_image(&sketch.topk));
    }
}
