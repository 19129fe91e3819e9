/* KLL and REQ images whose items are of a named type. */
#include "exchange/datasketches/quantile.h"
#include "fuzz/target.h"

typedef struct Attempt {
    ExsReader bytes;
    ExsImageItems items;
    ExsSketch *sketch;
} Attempt;

static void decode(const void *argument)
{
    const Attempt *attempt = argument;

    *attempt->sketch = exs_read_datasketches_of(attempt->sketch->family, attempt->bytes.at,
                                                exs_remaining(&attempt->bytes), attempt->items);
}

void try_input(const uint8_t *bytes, size_t size)
{
    for (unsigned way = 0; way < 6; way++) {
        ExsSketch sketch = {.family = way < 2 ? &exs_req_family : &exs_kll_family};
        ExsImageItems items = {way < 4 ? 4 : 8, way % 2 == 1};

        if (!fails(decode, &(Attempt){{bytes, bytes + size, NULL}, items, &sketch}))
            exercise_sketch(&sketch);
    }
}

void write_seeds(void)
{
    add_sample_seeds(DATASKETCHES_FORM);
}
