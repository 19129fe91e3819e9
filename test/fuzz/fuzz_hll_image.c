#include "exchange/datasketches/hll.h"
#include "fuzz/target.h"
#include "sketch/ull/family.h"
#include "support/ull.h"

typedef struct Attempt {
    ExsReader bytes;
    ExsUllView *view;
} Attempt;

static void decode(const void *argument)
{
    const Attempt *attempt = argument;

    *attempt->view = exs_read_datasketches_hll(attempt->bytes.at, exs_remaining(&attempt->bytes));
}

static ExsWriter image_of(const ExsUllView *view)
{
    ExsWriter image = {0};

    exs_write_datasketches_hll(&image, view);
    return image;
}

void try_input(const uint8_t *bytes, size_t size)
{
    ExsSketch sketch = {.family = &exs_ull_family};

    if (fails(decode, &(Attempt){{bytes, bytes + size, NULL}, &sketch.ull})) {
        REQUIRE(last_failure.code == EXS_BAD_BYTES);
        return;
    }
    exs_ull_check_registers(&sketch.ull);
    if (sketch.ull.params.p > 14)
        return;
    exercise_sketch(&sketch);

    ExsWriter back = image_of(&sketch.ull);
    ExsSketch again = {&exs_ull_family, .ull = exs_read_datasketches_hll(back.bytes, back.size)};

    REQUIRE(same_bytes(back, image_of(&again.ull)));
    REQUIRE(!sketch.ull.params.max_only || same_sketch(&sketch, &again));
}

/* At p=4, in the forms that we never write. */
static void add_narrow_seed(const char *head, uint64_t exceptions, size_t size)
{
    ExsWriter seed = {0};

    exs_write_bytes(&seed, head, 8);
    memset(exs_write_space(&seed, 28), 0, 28);
    exs_write_uint(&seed, 4, exceptions);
    memset(exs_write_space(&seed, size), 0, size);
    seed.bytes[40] = 0x2F;
    if (exceptions > 0)
        seed.bytes[seed.size - 1] = 20 << 2;
    add_seed(seed);
}

void write_seeds(void)
{
    for (int32_t p = 4; p <= 12; p += 2) {
        for (size_t count = 0; count < 2000; count = 4 * count + 1) {
            ExsUllParams params = {.hash = EXS_ULL_DATASKETCHES_HASH, .p = p};
            ExsSketch sketch = ull_of(params, 0, count);

            add_seed(image_of(&sketch.ull));
        }
    }
    add_narrow_seed("\x0A\x01\x07\x04\x00\x08\x00\x06", 0, 13);
    add_narrow_seed("\x0A\x01\x07\x04\x02\x08\x03\x02", 1, 8 + 4);
    add_narrow_seed("\x0A\x01\x07\x04\x02\x00\x03\x02", 1, 8 + 16);
}
