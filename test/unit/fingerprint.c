#include "unit/fingerprint.h"

#include "sketch/hash.h"
#include "support/exercise.h"
#include "unit/histories.h"

#define LONG_STREAM 1500000

static uint32_t fold_in(uint32_t sum, ExsSketch sketch)
{
    ExsSketch doubled = merged(&sketch, &sketch);

    for (Form form = 0; form < FORM_COUNT; form++) {
        ExsWriter once = write_form(form, &sketch);
        ExsWriter twice = write_form(form, &doubled);

        sum = sum * 31 + exs_crc32c(once.bytes, once.size);
        sum = sum * 31 + exs_crc32c(twice.bytes, twice.size);
    }
    free_scratch();
    return sum;
}

uint32_t fingerprint(const char *kernels)
{
    double *values = exs_alloc(lasting_arena(), LONG_STREAM * sizeof(double));
    uint32_t sum = 0;

    exs_use_kernels(exs_find_kernels(kernels));
    for (size_t index = 0; index < sample_count(); index++)
        sum = fold_in(sum, sample_sketch(index));
    for (Order order = 0; order < ORDER_COUNT; order++) {
        fill_values(values, LONG_STREAM, order);
        sum = fold_in(sum, quantile_of(default_kll, values, LONG_STREAM));
        sum = fold_in(sum, quantile_of(default_req, values, LONG_STREAM / 10));
        sum = fold_in(sum, build_by(MERGE_AGG, default_req, values, LONG_STREAM / 3));
    }
    for (int bits = 0; bits < 64; bits++) {
        ExsHash hash = {(uint64_t)bits, bits % 2 ? EXS_XXH3 : EXS_MURMUR3};

        sum = sum * 31 + (uint32_t)exs_hash_integer(&hash, (int64_t)(random_bits() >> bits));
        sum = sum * 31 + (uint32_t)exs_hash_float(&hash, random_unit());
    }
    sum = fold_in(sum, ull_of((ExsUllParams){.p = 14}, 0, 100000));
    sum = fold_in(sum, cms_of(exs_cms_params(2048, 5, 32), 100000, 10000));
    exs_free(values);
    return sum;
}

TEST(every_kernel_gives_the_same_bytes)
{
    static const char *const vector_kernels[] = {"auto", "avx2", "avx512"};
    uint32_t portable = fingerprint("portable");

    for (size_t i = 0; i < COUNT_OF(vector_kernels); i++)
        if (exs_find_kernels(vector_kernels[i]))
            CHECK(fingerprint(vector_kernels[i]) == portable, "%s", vector_kernels[i]);
}
