/* The kernels of a prefix code for bytes, which tier_versions.h describes. */
#ifndef EXS_KERNEL_TIERS_H
#define EXS_KERNEL_TIERS_H

#include "kernel/tier_versions.h"

/* The version that goes with exs_kernels. */
const ExsTierKernels *exs_tier_kernels(void);

#endif
