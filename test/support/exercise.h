/* What the fuzzers and the tests of damaged bytes do with an input. A broken promise aborts. */
#ifndef TEST_SUPPORT_EXERCISE_H
#define TEST_SUPPORT_EXERCISE_H

#include "sketch/family.h"

typedef enum Form {
    STORED_FORM,
    TEXT_FORM,
    EXSK_FORM,
    DATASKETCHES_FORM,
    FORM_COUNT,
} Form;

extern const char *const form_names[FORM_COUNT];

/* Empty if the sketch has no such form. */
ExsWriter write_form(Form form, const ExsSketch *sketch);

/* Queries, merges, updates and writes in every form. */
void exercise_sketch(const ExsSketch *sketch);

/*
 * Repairs the checksums and decodes as each family. Whatever is accepted is queried, merged,
 * updated and written in every form. Returns whether anything was, and frees scratch memory.
 */
bool exercise(Form form, const uint8_t *bytes, size_t size);

#endif
