/* What the stored form's target doesn't reach: partial states, and values damaged on disk. */
#include "fuzz/target.h"

#include "sketch/stored.h"
#include "support/cms.h"

void try_input(const uint8_t *bytes, size_t size)
{
    exercise_cms(bytes, size);
}

void write_seeds(void)
{
    const Subject *subject = subject_of(&exs_cms_family);

    for (size_t index = 0; index < subject->sample_count; index++) {
        ExsSketch sketch = subject->sample(index);
        void *builder = subject->family->ops->create(EXS_SCRATCH, &sketch);
        ExsWriter items = {0};

        subject->update(builder);
        exs_write_partial(&items, &exs_cms_family, builder);
        add_seed(items);
        add_seed(stored_bytes(&sketch));
    }
}
