/*
 * A libFuzzer target. It defines try_input() and write_seeds(), and makes its own seeds: with
 * EXSKETCH_SEEDS set, it writes them to that folder and ends.
 */
#ifndef TEST_FUZZ_TARGET_H
#define TEST_FUZZ_TARGET_H

#include "support/exercise.h"
#include "support/host.h"
#include "support/samples.h"

void try_input(const uint8_t *bytes, size_t size);
void write_seeds(void);

/* Passes over an empty one. */
void add_seed(ExsWriter content);
void add_sample_seeds(Form form);

/* A whole target, for one of the forms that all families share. */
#define FUZZ_TARGET(form)                                                                          \
    void try_input(const uint8_t *bytes, size_t size)                                              \
    {                                                                                              \
        exercise(form, bytes, size);                                                               \
    }                                                                                              \
    void write_seeds(void)                                                                         \
    {                                                                                              \
        add_sample_seeds(form);                                                                    \
    }

#endif
