/* Seeded Count-Min sketches. */
#ifndef TEST_SUPPORT_CMS_H
#define TEST_SUPPORT_CMS_H

#include "support/samples.h"

/* Item i of `distinct` comes about 1 / i of the time. */
ExsSketch cms_of(ExsCmsParams params, size_t count, size_t distinct);

#endif
