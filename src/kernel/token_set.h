/* A set of 32-bit tokens. A slot holds its token + 1, or 0. A full bucket spills into the next. */
#ifndef EXS_KERNEL_TOKEN_SET_H
#define EXS_KERNEL_TOKEN_SET_H

#include "kernel/kernel.h"

#define EXS_TOKEN_BUCKET 8

typedef struct ExsTokenSet {
    uint32_t *slots;
    uint32_t size; /* in slots, of whole buckets */
    uint32_t used;
} ExsTokenSet;

/* Stops once `used` is over `limit`, which is under the size. Returns how many tokens it took. */
size_t exs_token_set_add(ExsTokenSet *set, const uint32_t *tokens, size_t count, uint32_t limit);

/* Writes the tokens in no order, and may scribble on one more. `out` may be the slots. */
void exs_token_set_list(const ExsTokenSet *set, uint32_t *out);

#endif
