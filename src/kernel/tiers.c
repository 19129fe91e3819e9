#include "kernel/tiers.h"

const ExsTierKernels *exs_tier_kernels(void)
{
#ifdef EXS_X86_KERNELS
    if (exs_kernels->instructions == EXS_AVX512)
        return &exs_avx512_tier_kernels;
    if (exs_kernels->instructions == EXS_AVX2)
        return &exs_avx2_tier_kernels;
#endif
#ifdef EXS_NEON_TIERS
    return &exs_neon_tier_kernels;
#else
    return &exs_portable_tier_kernels;
#endif
}
