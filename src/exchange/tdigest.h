/* The binary form of the PostgreSQL extension tdigest, as tdigest_send() writes it. */
#ifndef EXS_EXCHANGE_TDIGEST_H
#define EXS_EXCHANGE_TDIGEST_H

#include "sketch/family.h"

/* A KLL, or a REQ that protects the high ranks, in scratch memory. Fails for a k out of range. */
ExsSketch exs_read_tdigest(const ExsFamily *family, const uint8_t *bytes, size_t size, int64_t k);

#endif
