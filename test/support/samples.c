#include "support/samples.h"

#include <stdio.h>
#include <stdlib.h>

#include "sketch/stored.h"
#include "support/host.h"

static uint64_t random_state;

void seed_random(uint64_t seed)
{
    random_state = exs_mix(seed);
}

uint64_t random_bits(void)
{
    return exs_mix(random_state += EXS_GOLDEN);
}

size_t random_below(size_t limit)
{
    return random_bits() % limit;
}

double random_unit(void)
{
    return ((double)(random_bits() >> 12) + 0.5) * 0x1p-52;
}

uint64_t hash_of_item(uint64_t item)
{
    return exs_mix(exs_mix(item) + EXS_GOLDEN);
}

/* By stored id. */
static const Subject *subjects[16];

void register_subject(const Subject *subject)
{
    subjects[subject->family->stored_id] = subject;
}

const Subject *subject_of(const ExsFamily *family)
{
    REQUIRE(subjects[family->stored_id]);
    return subjects[family->stored_id];
}

void broken(const char *file, int line, const char *condition)
{
    fprintf(stderr, "%s:%d: broken: %s (last failure: %s)\n", file, line, condition,
            last_failure.message);
    abort();
}

size_t sample_count(void)
{
    size_t count = 0;

    for (const ExsFamily *const *family = exs_families; *family; family++)
        count += subject_of(*family)->sample_count;
    return count;
}

ExsSketch sample_sketch(size_t index)
{
    const ExsFamily *const *family = exs_families;

    seed_random(index);
    for (; index >= subject_of(*family)->sample_count; family++)
        index -= subject_of(*family)->sample_count;
    return subject_of(*family)->sample(index);
}

ExsSketch merged(const ExsSketch *a, const ExsSketch *b)
{
    return exs_finish(a->family, exs_merge_into(EXS_SCRATCH, exs_thaw(a), b));
}

ExsWriter stored_bytes(const ExsSketch *sketch)
{
    ExsWriter writer = {0};

    exs_encode(&writer, sketch);
    return writer;
}

bool same_bytes(ExsWriter a, ExsWriter b)
{
    return a.size == b.size && memcmp(a.bytes, b.bytes, a.size) == 0;
}

bool same_sketch(const ExsSketch *a, const ExsSketch *b)
{
    return same_bytes(stored_bytes(a), stored_bytes(b));
}

ExsSketch store_and_reload(const ExsSketch *sketch)
{
    ExsWriter stored = stored_bytes(sketch);
    uint8_t *kept = memcpy(exs_alloc(lasting_arena(), stored.size), stored.bytes, stored.size);

    free_scratch();

    uint8_t *bytes = memcpy(exs_alloc(EXS_SCRATCH, stored.size), kept, stored.size);

    exs_free(kept);
    return exs_decode(bytes, stored.size);
}
