/* The kernels of an UltraLogLog, in every version, against their definitions. */
#include "codec/packed.h"
#include "kernel/tiers.h"
#include "sketch/ull/stored.h"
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

typedef struct Tokens {
    ExsReader bytes;
    ExsUllView *view;
} Tokens;

static void read_tokens(const void *argument)
{
    const Tokens *tokens = argument;
    ExsReader reader = tokens->bytes;

    exs_read_tokens(&reader, tokens->view);
    exs_read_end(&reader);
}

/* Gaps of every width. Every other list has one gap or count of zeros changed at random. */
TEST(ull_tokens_decode_and_are_checked)
{
    for (size_t trial = 0; trial < 3000; trial++) {
        size_t count = 1 + random_below(300);
        uint64_t gaps[300];
        uint64_t zeros[300];
        uint32_t right[300];
        uint64_t prefix = 0;
        bool is_valid = true;
        ExsWriter writer = {0};

        for (size_t i = 0; i < count; i++) {
            gaps[i] = 1 + random_below((size_t)1 << trial / 2 % 18);
            zeros[i] = random_below(1 + trial % (EXS_TOKEN_MAX_ZEROS + 1));
        }
        if (trial % 2 == 1)
            (trial % 4 == 1 ? gaps : zeros)[random_below(count)] =
                random_bits() >> (trial % 3 ? 34 + random_below(30) : random_below(64));
        if (trial % 10 == 5)
            gaps[random_below(count)] = 0;
        for (size_t i = 0; i < count; i++) {
            prefix += gaps[i];
            right[i] = (uint32_t)(prefix << EXS_TOKEN_ZEROS_BITS | zeros[i]);
            is_valid &= (gaps[i] | prefix) >> EXS_ULL_MAX_P == 0 &&
                        zeros[i] <= EXS_TOKEN_MAX_ZEROS && (i == 0 || right[i] > right[i - 1]);
        }
        exs_write_varint(&writer, count);
        for (size_t start = 0; start < count; start += EXS_BLOCK) {
            exs_write_block(&writer, gaps + start, exs_block_size(start, count));
            exs_write_block(&writer, zeros + start, exs_block_size(start, count));
        }

        const uint8_t *exact =
            memcpy(exs_alloc(EXS_SCRATCH, writer.size), writer.bytes, writer.size);

        for (size_t version = 0; version < COUNT_OF(versions) && use_version(version); version++) {
            ExsUllView view = {.params.p = EXS_ULL_DEFAULT_P};
            bool failed =
                fails(read_tokens, &(Tokens){{exact, exact + writer.size, "tokens"}, &view});

            CHECK(failed ? !is_valid : is_valid && memcmp(view.tokens, right, 4 * count) == 0,
                  "%s, trial %zu", exs_kernels->name, trial);
        }
        free_scratch();
    }
}
