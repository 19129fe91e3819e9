#include "kernel/versions.h"

const ExsKernels *exs_kernels = &exs_portable_kernels;

static const ExsKernels *const fastest_first[] = {
#ifdef EXS_X86_KERNELS
    &exs_avx512_kernels,
    &exs_avx2_kernels,
#endif
    &exs_portable_kernels,
    NULL,
};

const ExsKernels *exs_find_kernels(const char *name)
{
    bool any = strcmp(name, "auto") == 0;

    for (const ExsKernels *const *kernels = fastest_first; *kernels; kernels++)
        if ((any || strcmp(name, (*kernels)->name) == 0) && (*kernels)->supported())
            return *kernels;
    return NULL;
}

void exs_use_kernels(const ExsKernels *kernels)
{
    exs_kernels = kernels;
}
