/* What the versions of the kernels share with each other and with the dispatcher. */
#ifndef EXS_KERNEL_VERSIONS_H
#define EXS_KERNEL_VERSIONS_H

#include "kernel/kernel.h"

extern const ExsKernels exs_portable_kernels;

#ifdef EXS_X86_KERNELS
extern const ExsKernels exs_avx2_kernels;
extern const ExsKernels exs_avx512_kernels;
#endif

#endif
