/* A libFuzzer target for one form. */
#ifndef TEST_FUZZ_TARGET_H
#define TEST_FUZZ_TARGET_H

#include "kernel/kernel.h"
#include "support/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#define FUZZ_TARGET(form)                                                                          \
    int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)                                  \
    {                                                                                              \
        exs_use_kernels(exs_find_kernels(size % 2 ? "auto" : "portable"));                         \
        exercise(form, bytes, size);                                                               \
        return 0;                                                                                  \
    }

#endif
