/* The state of a hash4j UltraLogLog: its 2^p registers and nothing else. */
#ifndef EXS_EXCHANGE_HASH4J_H
#define EXS_EXCHANGE_HASH4J_H

#include "sketch/family.h"

/* Validates. The sketch borrows the bytes. */
ExsSketch exs_read_registers(const uint8_t *bytes, size_t size, ExsHash hash);

#endif
