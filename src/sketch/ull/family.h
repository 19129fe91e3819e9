/* UltraLogLogs that are built with the hash of postgresql-hll or of DataSketches. */
#ifndef EXS_SKETCH_ULL_FAMILY_H
#define EXS_SKETCH_ULL_FAMILY_H

#include "sketch/family.h"

#define EXS_HLL_DEFAULT_P 11
#define EXS_DATASKETCHES_HLL_DEFAULT_P 12

/* Their HLL takes no other seed. */
#define EXS_ULL_DATASKETCHES_HASH ((ExsHash){9001, EXS_DATASKETCHES_HLL_HASH})

/* Each starts builders with that hash and its default p. Their sketches are of exs_ull_family. */
extern const ExsFamily exs_ull_hll_family;
extern const ExsFamily exs_ull_datasketches_family;

/* Fails for a seed that is not one of postgresql-hll's integers. */
ExsHash exs_hll_hash(int64_t seed);

#endif
