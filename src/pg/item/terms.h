/*
 * Hashing the short terms that are ours to define: a lead byte, a tag, and the value's bytes. As
 * in sketch/hash.h, XXH3 gets them in registers.
 */
#ifndef EXS_PG_ITEM_TERMS_H
#define EXS_PG_ITEM_TERMS_H

#include "sketch/hash.h"
#include "sketch/kinds.h"

/* No UTF-8 text and no Erlang term starts with it. */
#define EXS_OWN_TERM 0x84

EXS_INLINE uint64_t exs_term_head(ExsKind tag)
{
    return EXS_OWN_TERM | (uint64_t)tag << 8;
}

EXS_INLINE uint64_t exs_xxh3_fold(uint64_t low, uint64_t high, size_t secret_at, uint64_t seed)
{
    return XXH3_mul128_fold64(low ^ (exs_xxh3_secret(secret_at) + seed),
                              high ^ (exs_xxh3_secret(secret_at + 8) - seed));
}

/* The term of a value of up to six bytes, given as a little-endian number. */
EXS_INLINE uint64_t exs_hash_small_term(const ExsHash *hash, ExsKind tag, uint64_t value,
                                        size_t size)
{
    uint8_t term[8];

    exs_store(term, 8, exs_term_head(tag) | value << 16);
    return exs_hash_short(hash, term, 2 + size);
}

/* A term with any two leading bytes, and eight more. */
EXS_INLINE uint64_t exs_hash_ten(const ExsHash *hash, uint64_t head, uint64_t body)
{
    uint8_t term[10];

    if (hash->function == EXS_XXH3)
        return exs_xxh3_of_words(head | body << 16, body, sizeof term, hash->seed);
    exs_store(term, 2, head);
    exs_store(term + 2, 8, body);
    return exs_hash_bytes(hash, term, sizeof term);
}

EXS_INLINE uint64_t exs_hash_pair(const ExsHash *hash, ExsKind tag, uint64_t first, uint64_t second)
{
    uint8_t term[18];

    if (hash->function == EXS_XXH3)
        return XXH3_avalanche(sizeof term * XXH_PRIME64_1 +
                              exs_xxh3_fold(exs_term_head(tag) | first << 16,
                                            first >> 48 | second << 16, 0, hash->seed) +
                              exs_xxh3_fold(first, second, 16, hash->seed));
    exs_store(term, 2, exs_term_head(tag));
    exs_store(term + 2, 8, first);
    exs_store(term + 10, 8, second);
    return exs_hash_bytes(hash, term, sizeof term);
}

#endif
