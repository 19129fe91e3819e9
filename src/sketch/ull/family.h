/* UltraLogLogs that are built with the hash of postgresql-hll. */
#ifndef EXS_SKETCH_ULL_FAMILY_H
#define EXS_SKETCH_ULL_FAMILY_H

#include "sketch/family.h"

#define EXS_HLL_DEFAULT_P 11

/* Starts builders with that hash and its default p. Their sketches are of exs_ull_family. */
extern const ExsFamily exs_ull_hll_family;

/* Fails for a seed that is not one of its integers. */
ExsHash exs_hll_hash(int64_t seed);

#endif
