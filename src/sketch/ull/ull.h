/*
 * UltraLogLog (Ertl, 2024), with the registers of hash4j.
 *
 * A small sketch is a set of tokens: a hash's top 26 bits, then six bits that count the zeros
 * after them. A token gives the register update at any p. Which form a sketch has depends on its
 * set of tokens alone, so the order of its items doesn't matter.
 */
#ifndef EXS_SKETCH_ULL_ULL_H
#define EXS_SKETCH_ULL_ULL_H

#include <stdbool.h>

#include "base/host.h"
#include "sketch/hash_identity.h"
#include "sketch/params.h"

#define EXS_ULL_MIN_P 4
#define EXS_ULL_MAX_P 26
#define EXS_ULL_DEFAULT_P 14

#define EXS_TOKEN_ZEROS_BITS 6
#define EXS_TOKEN_MAX_ZEROS (64 - EXS_ULL_MAX_P)

typedef struct ExsUllParams {
    ExsHash hash;
    int32_t p;
    bool max_only; /* HyperLogLog data: always dense, and the two low bits of a register are 0 */
} ExsUllParams;

/* A sketch at rest. It borrows its array. */
typedef struct ExsUllView {
    ExsUllParams params;
    const uint8_t *registers; /* NULL while sparse */
    const uint32_t *tokens;   /* strictly increasing */
    uint32_t token_count;
} ExsUllView;

/*
 * A row only appends its token to a log: with many groups, a random access for every row would
 * wait for memory. A full log is rid of its repeats or, once dense, emptied into the registers.
 */
typedef struct ExsUllBuilder {
    uint32_t *log;
    uint32_t logged;
    uint32_t capacity;
    ExsUllParams params;
    uint8_t *registers; /* NULL while sparse */
} ExsUllBuilder;

EXS_INLINE ExsParams exs_ull_param_values(const ExsUllParams *params)
{
    return (ExsParams){{params->p, (int64_t)params->hash.seed}};
}

static inline size_t exs_ull_register_count(int32_t p)
{
    return (size_t)1 << p;
}

/* Part of the format. More would outweigh the registers, or overfill an EXSK frame's extension. */
static inline uint32_t exs_ull_max_tokens(int32_t p)
{
    return (uint32_t)EXS_MIN(exs_ull_register_count(p) / 4, 16000);
}

void exs_ull_check_p(int64_t p);

/* Fails for a p out of range. All of the builder's memory comes from the arena. */
ExsUllBuilder *exs_ull_create(ExsArena *arena, ExsUllParams params);

ExsUllBuilder *exs_ull_add_to_full_log(ExsUllBuilder *builder, uint32_t token);

/* Returns the builder, so that a caller can end in a jump. */
EXS_INLINE ExsUllBuilder *exs_ull_add_token(ExsUllBuilder *builder, uint32_t token)
{
    if (EXS_UNLIKELY(builder->logged == builder->capacity))
        return exs_ull_add_to_full_log(builder, token);
    builder->log[builder->logged++] = token;
    return builder;
}

EXS_INLINE ExsUllBuilder *exs_ull_add(ExsUllBuilder *builder, uint64_t hash)
{
    uint32_t prefix = (uint32_t)(hash >> EXS_TOKEN_MAX_ZEROS);
    int zeros = __builtin_clzll(hash << EXS_ULL_MAX_P | UINT64_C(1) << (EXS_ULL_MAX_P - 1));

    return exs_ull_add_token(builder, prefix << EXS_TOKEN_ZEROS_BITS | (uint32_t)zeros);
}

/* Fails for parameters that don't merge. */
void exs_ull_merge(ExsUllBuilder *builder, const ExsUllView *view);

/* These results are in scratch memory, or borrow from the argument. */
ExsUllView exs_ull_finish(ExsUllBuilder *builder);
ExsUllView exs_ull_downsize(const ExsUllView *view, int32_t p);
const uint8_t *exs_ull_registers(const ExsUllView *view);

/* Fails with EXS_BAD_BYTES for a register that no item could have left. */
void exs_ull_check_registers(const ExsUllView *view);

#endif
