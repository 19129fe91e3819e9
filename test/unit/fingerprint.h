#ifndef TEST_UNIT_FINGERPRINT_H
#define TEST_UNIT_FINGERPRINT_H

#include <stdint.h>

/* A checksum of many sketches, merged and in every form, made with the named kernels. */
uint32_t fingerprint(const char *kernels);

#endif
