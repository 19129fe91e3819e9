/* The kernels of an UltraLogLog, in every version, against their definitions. */
#include "kernel/tiers.h"
#include "unit/check.h"

static const char *const versions[] = {"portable", "avx2", "avx512"};

static bool use_version(size_t index)
{
    const ExsKernels *kernels = exs_find_kernels(versions[index]);

    if (kernels)
        exs_use_kernels(kernels);
    return kernels != NULL;
}

/* Every length around a vector's, then longer ones. */
static size_t next_count(size_t count)
{
    return count < 200 ? count + 1 : count * 5 / 4 + 1;
}

/* Bytes whose rank in `order` is about geometric. The memory is an exact fit, for the sanitizer. */
static uint8_t *skewed_bytes(size_t count, uint8_t order[256])
{
    uint8_t *bytes = exs_alloc(EXS_SCRATCH, count);
    size_t spread = 1 + random_below(9);
    size_t stride = 2 * random_below(128) + 1;
    size_t first = random_below(256);

    for (size_t i = 0; i < 256; i++)
        order[i] = (uint8_t)(first + i * stride);
    for (size_t i = 0; i < count; i++)
        bytes[i] = order[random_below((size_t)1 << random_below(spread))];
    return bytes;
}

static void check_tier(size_t count, int width)
{
    unsigned escape = exs_escape_code(width);
    size_t size = exs_tier_size(count, width);
    uint8_t order[256];
    uint8_t code_of[256];
    uint8_t *bytes = skewed_bytes(count, order);
    uint8_t *right_codes = exs_alloc_zero(EXS_SCRATCH, size);
    uint8_t *right_escaped = exs_alloc(EXS_SCRATCH, count);
    size_t escapes = 0;

    for (unsigned rank = 0; rank < 256; rank++)
        code_of[order[rank]] = (uint8_t)EXS_MIN(rank, escape);
    for (size_t i = 0; i < count; i++) {
        right_codes[i * width / 8] |= code_of[bytes[i]] << (i * width % 8);
        if (code_of[bytes[i]] == escape)
            right_escaped[escapes++] = bytes[i];
    }

    uint8_t *codes = exs_alloc(EXS_SCRATCH, size);
    uint8_t *escaped = exs_alloc(EXS_SCRATCH, escapes + EXS_TIER_SLACK);
    uint8_t *again = exs_alloc(EXS_SCRATCH, count);

    CHECK(exs_tier_kernels()->code(bytes, count, codes, width, code_of, escaped) == escapes &&
              memcmp(codes, right_codes, size) == 0 && memcmp(escaped, right_escaped, escapes) == 0,
          "%s codes %zu bytes in %d bits", exs_kernels->name, count, width);

    /* Padding is no escape, whatever it holds. */
    if (count * width % 8 != 0)
        codes[size - 1] |= 0xFF << (count * width % 8);
    CHECK(exs_tier_kernels()->expand(again, count, codes, width, order, escaped) == escapes &&
              memcmp(again, bytes, count) == 0,
          "%s expands %zu codes of %d bits", exs_kernels->name, count, width);
}

TEST(ull_tiers_follow_their_definition)
{
    for (size_t version = 0; version < COUNT_OF(versions); version++) {
        for (size_t count = 1; use_version(version) && count < 20000; count = next_count(count)) {
            for (int width = 1; width <= 4; width *= 2)
                check_tier(count, width);
            free_scratch();
        }
    }
}

TEST(ull_histograms_count_every_byte)
{
    for (size_t version = 0; version < COUNT_OF(versions); version++) {
        for (size_t count = 1; use_version(version) && count < 300000; count = next_count(count)) {
            uint8_t order[256];
            uint8_t *bytes = skewed_bytes(count, order);
            uint32_t right[256] = {7};
            uint32_t counted[256] = {7};

            for (size_t i = 0; i < count; i++)
                right[bytes[i]]++;
            exs_tier_kernels()->count(bytes, count, counted);
            CHECK(memcmp(counted, right, sizeof right) == 0, "%s, %zu", exs_kernels->name, count);
            free_scratch();
        }
    }
}

TEST(a_ull_update_is_a_merge_with_one_update)
{
    for (int old = 0; old < 256; old += old == 0 ? 12 : 1)
        for (int update = 0; update < 256; update += update == 0 ? 12 : 4)
            CHECK(exs_update_register(old, update) == exs_merge_register(old, update), "%d, %d",
                  old, update);
}
