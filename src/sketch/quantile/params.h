/* The parameters of a KLL or REQ sketch. */
#ifndef EXS_SKETCH_QUANTILE_PARAMS_H
#define EXS_SKETCH_QUANTILE_PARAMS_H

#include <stdbool.h>

#include "base/bits.h"
#include "sketch/params.h"

#define EXS_KLL_MIN_K 8
#define EXS_REQ_MIN_K 1
#define EXS_MAX_K 65535
#define EXS_KLL_DEFAULT_K 200
#define EXS_REQ_DEFAULT_K 12

typedef struct ExsQuantileParams {
    int32_t k;
    bool relative; /* REQ rather than KLL */
    bool hra;      /* REQ that protects the high ranks; false for KLL */
} ExsQuantileParams;

EXS_INLINE ExsParams exs_quantile_param_values(const ExsQuantileParams *params)
{
    return (ExsParams){{params->k, params->hra}};
}

static inline const char *exs_quantile_name(ExsQuantileParams params)
{
    return params.relative ? "req" : "kll";
}

static inline int32_t exs_quantile_min_k(bool relative)
{
    return relative ? EXS_REQ_MIN_K : EXS_KLL_MIN_K;
}

#endif
