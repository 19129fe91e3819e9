/* Decoding an UltraLogLog's tokens, which is most of the work of merging small sketches. */
#ifndef EXS_KERNEL_TOKENS_H
#define EXS_KERNEL_TOKENS_H

#include "base/bits.h"

/* A token is a prefix, and then this many bits that count zeros. */
#define EXS_TOKEN_ZEROS_BITS 6

/* How far the decoding of groups has come. A group is a block of gaps and a block of zeros. */
typedef struct ExsTokenCursor {
    const uint8_t *at;
    size_t done;     /* tokens */
    uint64_t prefix; /* the sum of the gaps so far */
} ExsTokenCursor;

/*
 * Decodes full groups for as long as that is quick on this CPU, which may be none. It stops short
 * of `end`, and before a block of an unusual width. The caller checks the prefix and the tokens.
 */
void exs_decode_token_groups(ExsTokenCursor *cursor, const uint8_t *end, uint32_t *tokens,
                             size_t count);

#endif
