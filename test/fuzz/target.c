#include "fuzz/target.h"

#include <stdio.h>
#include <stdlib.h>

#include "kernel/kernel.h"

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const char *seed_folder;

void add_seed(ExsWriter content)
{
    static int written;
    char path[4096];

    if (content.size == 0)
        return;
    snprintf(path, sizeof path, "%s/seed-%d", seed_folder, written++);

    FILE *file = fopen(path, "wb");

    if (!file || fwrite(content.bytes, 1, content.size, file) != content.size ||
        fclose(file) != 0) {
        perror(path);
        exit(1);
    }
}

void add_sample_seeds(Form form)
{
    for (size_t index = 0; index < sample_count(); index++) {
        ExsSketch sketch = sample_sketch(index);

        add_seed(write_form(form, &sketch));
        free_scratch();
    }
}

int LLVMFuzzerInitialize(int *count, char ***arguments)
{
    seed_folder = getenv("EXSKETCH_SEEDS");
    if (seed_folder) {
        write_seeds();
        free_everything();
        exit(0);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    exs_use_kernels(exs_find_kernels(size % 2 ? "auto" : "portable"));
    try_input(bytes, size);
    free_everything();
    return 0;
}
