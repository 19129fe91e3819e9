/* What the types and their casts take. */
#ifndef EXS_EXCHANGE_IMPORT_H
#define EXS_EXCHANGE_IMPORT_H

#include "sketch/family.h"

/* Decodes and validates bytes from outside: the stored form with its checksum, or an EXSK frame. */
ExsSketch exs_import(const ExsFamily *family, const uint8_t *bytes, size_t size);

#endif
