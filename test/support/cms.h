/* Seeded Count-Min sketches. */
#ifndef TEST_SUPPORT_CMS_H
#define TEST_SUPPORT_CMS_H

#include "support/samples.h"

/* Item i of `distinct` comes about 1 / i of the time. */
ExsSketch cms_of(ExsCmsParams params, size_t count, size_t distinct);

/*
 * Offers the bytes as a partial state or as a column's value, and returns whether they are valid.
 * A column's value is used before it is validated, as one that was damaged on disk would be.
 */
bool exercise_cms(const uint8_t *bytes, size_t size);

#endif
