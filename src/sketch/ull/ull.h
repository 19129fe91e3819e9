/* What can be done with an UltraLogLog at rest, whatever its form. */
#ifndef EXS_SKETCH_ULL_ULL_H
#define EXS_SKETCH_ULL_ULL_H

#include "sketch/ull/view.h"

void exs_ull_apply_tokens(uint8_t *registers, const ExsUllParams *params, const uint32_t *tokens,
                          size_t count);

/* Adds a sketch of any form to registers of its p. */
void exs_ull_apply(uint8_t *registers, const ExsUllView *view);

uint8_t *exs_ull_copy_registers(ExsArena *arena, const ExsUllView *view);

/* In scratch memory, or borrowed from the view. */
const uint8_t *exs_ull_registers(const ExsUllView *view);

bool exs_ull_is_empty(const ExsUllView *view);

/* Whether adding the hash would leave the sketch as it is. */
bool exs_ull_covers(const ExsUllView *view, uint64_t hash);

/* Adds a hash without a builder. False, with nothing done, unless it is one more among tokens. */
bool exs_ull_try_insert(ExsUllView *view, uint64_t hash);

/* How many registers of a dense sketch hold each value. */
void exs_ull_histogram(const ExsUllView *view, uint32_t histogram[256]);

/* Fails with EXS_BAD_BYTES for a register that no item could have left. */
void exs_ull_check_registers(const ExsUllView *view);

#endif
