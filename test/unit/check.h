/* A test is a function that registers itself. Each starts with the same seed and no memory. */
#ifndef TEST_UNIT_CHECK_H
#define TEST_UNIT_CHECK_H

#include <math.h>

#include "kernel/kernel.h"
#include "support/cms.h"
#include "support/host.h"
#include "support/quantile.h"
#include "support/ull.h"

#define COUNT_OF EXS_COUNT_OF

void register_test(const char *name, void (*function)(void));
void check_failed(const char *file, int line, const char *condition, const char *format, ...)
    EXS_PRINTF(4);

/* Shown with --verbose: the measured figure behind a statistical check. */
void note(const char *format, ...) EXS_PRINTF(1);

#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        register_test(#name, name);                                                                \
    }                                                                                              \
    static void name(void)

#define CHECK(condition, ...)                                                                      \
    ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition, __VA_ARGS__))

/* How many of `trials` may miss at that confidence, with room for three deviations of chance. */
static inline double allowed_misses(double trials, double confidence)
{
    return trials * (1 - confidence) + 3 * sqrt(trials * confidence * (1 - confidence));
}

#endif
