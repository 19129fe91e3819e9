#include "sketch/hash_identity.h"

#include "base/error.h"

const char *exs_hash_name(ExsHashFunction function)
{
    static const char *const names[] = {"xxh3", "murmur3",      "phash2",      "custom",
                                        "hll",  "datasketches", "datasketches"};

    return names[function];
}

void exs_hash_check_computable(const ExsHash *hash)
{
    if (hash->function == EXS_PHASH2 || hash->function == EXS_CUSTOM_HASH)
        exs_fail(EXS_BAD_PARAMETER,
                 "The sketch can still be merged, counted and exported. To use an item, hash it "
                 "in the application and call a *_hashed function.",
                 "the sketch was built with the %s hash, which exsketch cannot compute",
                 exs_hash_name(hash->function));
}

void exs_hash_check_same(const char *family, const ExsHash *a, const ExsHash *b)
{
    const char *hint = "Rebuild one side from its items with the other's hash and seed.";

    if (a->function == EXS_HLL_HASH || b->function == EXS_HLL_HASH)
        hint = "Build the new rows with ull_hll_agg(), and with the seed that postgresql-hll was "
               "given.";
    if (a->function == EXS_DATASKETCHES_HASH || b->function == EXS_DATASKETCHES_HASH)
        hint = "Build the new rows with theta_datasketches_agg(), and with the image's seed.";
    if (a->function == EXS_DATASKETCHES_HLL_HASH || b->function == EXS_DATASKETCHES_HLL_HASH)
        hint = "Build the new rows with ull_datasketches_agg().";
    if (a->function != b->function)
        exs_fail(EXS_BAD_PARAMETER, hint, "cannot combine %s sketches with hash %s and hash %s",
                 family, exs_hash_name(a->function), exs_hash_name(b->function));
    if (a->seed != b->seed)
        exs_fail(EXS_BAD_PARAMETER, hint, "cannot combine %s sketches with seed=%lld and seed=%lld",
                 family, (long long)a->seed, (long long)b->seed);
}
