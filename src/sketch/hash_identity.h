/* Which hash a sketch was built with. */
#ifndef EXS_SKETCH_HASH_IDENTITY_H
#define EXS_SKETCH_HASH_IDENTITY_H

#include <stdbool.h>

#include "base/bits.h"

/* The numbers are stored. */
typedef enum ExsHashFunction {
    EXS_XXH3 = 0,
    EXS_MURMUR3 = 1,
    EXS_PHASH2 = 2,
    EXS_CUSTOM_HASH = 3,
    EXS_HLL_HASH = 4,
    EXS_DATASKETCHES_HASH = 5,     /* of their Theta */
    EXS_DATASKETCHES_HLL_HASH = 6, /* of their HLL, which takes from both halves */
} ExsHashFunction;

typedef struct ExsHash {
    uint64_t seed;
    ExsHashFunction function;
} ExsHash;

static inline bool exs_hash_is_same(const ExsHash *a, const ExsHash *b)
{
    return a->function == b->function && a->seed == b->seed;
}

const char *exs_hash_name(ExsHashFunction function);

/* Fails for a hash that only the sketch's writer can compute. */
void exs_hash_check_computable(const ExsHash *hash);

/* Fails unless both are the same; family names the sketches in the message. */
void exs_hash_check_same(const char *family, const ExsHash *a, const ExsHash *b);

#endif
