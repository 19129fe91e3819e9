/* write_seeds FOLDER: writes every sample sketch in every form, to FOLDER/<form>/. */
#include <stdio.h>

#include "support/exercise.h"
#include "support/host.h"
#include "support/samples.h"

static bool write_file(const char *path, ExsWriter content)
{
    FILE *file = fopen(path, "wb");

    if (!file)
        return false;

    bool written = fwrite(content.bytes, 1, content.size, file) == content.size;

    return fclose(file) == 0 && written;
}

int main(int count, char **arguments)
{
    for (size_t index = 0; count == 2 && index < SAMPLE_COUNT; index++) {
        ExsSketch sketch = sample_sketch(index);

        for (Form form = 0; form < FORM_COUNT; form++) {
            ExsWriter content = write_form(form, &sketch);
            char path[4096];

            snprintf(path, sizeof path, "%s/%s/seed-%zu", arguments[1], form_names[form], index);
            if (content.size > 0 && !write_file(path, content)) {
                perror(path);
                return 1;
            }
        }
        free_scratch();
    }
    return count == 2 ? 0 : 2;
}
