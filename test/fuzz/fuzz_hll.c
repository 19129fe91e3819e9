#include "exchange/hll.h"
#include "fuzz/target.h"
#include "support/ull.h"

static const ExsHash hll_hash = {0, EXS_HLL_HASH};

typedef struct Attempt {
    ExsReader bytes;
    ExsSketch *sketch;
} Attempt;

static void decode(const void *argument)
{
    const Attempt *attempt = argument;

    exs_read_hll(attempt->bytes.at, exs_remaining(&attempt->bytes), hll_hash,
                 &attempt->sketch->ull);
}

void try_input(const uint8_t *bytes, size_t size)
{
    ExsSketch sketch = {.family = &exs_ull_family};

    if (fails(decode, &(Attempt){{bytes, bytes + size, NULL}, &sketch})) {
        REQUIRE(last_failure.code == EXS_BAD_BYTES);
        return;
    }
    exs_ull_check_registers(&sketch.ull);
    if (sketch.ull.params.p > 17)
        return;
    exercise_sketch(&sketch);

    ExsWriter back = {0};
    ExsSketch again = sketch;

    exs_write_hll(&back, &sketch.ull, (ExsHllOptions){(bytes[1] >> 5) + 1, -1, true});
    REQUIRE(exs_read_hll(back.bytes, back.size, hll_hash, &again.ull));
    REQUIRE(!sketch.ull.params.max_only || same_sketch(&sketch, &again));
}

void write_seeds(void)
{
    ExsWriter hashes = {0};

    for (int32_t width = 1; width <= EXS_HLL_MAX_WIDTH; width++) {
        for (size_t count = 0; count < 2000; count = 5 * count + 1) {
            ExsSketch sketch = ull_of((ExsUllParams){.hash = hll_hash, .p = 3 + width}, 0, count);
            ExsWriter seed = {0};

            exs_write_hll(&seed, &sketch.ull, (ExsHllOptions){width, -1, true});
            add_seed(seed);
        }
    }
    exs_write_bytes(&hashes, "\x12\x85\x7F", 3);
    for (uint64_t i = 0; i < 12; i++) {
        exs_write_uint(&hashes, 8, __builtin_bswap64(i << 58 | hash_of_item(i) >> 6));
        add_seed(hashes);
    }
}
