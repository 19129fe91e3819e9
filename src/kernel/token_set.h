/*
 * A set of 32-bit tokens, by linear probing. A slot holds its token + 1, or 0. Every version puts a
 * token in the same slot.
 */
#ifndef EXS_KERNEL_TOKEN_SET_H
#define EXS_KERNEL_TOKEN_SET_H

#include "kernel/kernel.h"

typedef struct ExsTokenSet {
    uint32_t *slots;
    uint32_t size; /* at least 8 */
    uint32_t used;
} ExsTokenSet;

/* Stops once `used` is over `limit`, which is under size - 1. Returns how many tokens it took. */
size_t exs_token_set_add(ExsTokenSet *set, const uint32_t *tokens, size_t count, uint32_t limit);

/* Writes the tokens in no order, and may scribble on one more. `out` may be the slots. */
void exs_token_set_list(const ExsTokenSet *set, uint32_t *out);

#endif
