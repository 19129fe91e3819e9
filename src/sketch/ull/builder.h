/*
 * An UltraLogLog that takes updates.
 *
 * A row only appends its token to a log: with many groups, a random access for every row would
 * wait for memory. A full log is emptied onto a pile, which is rid of its repeats before it grows,
 * or into the registers once the pile is too high. A group of a few items stays in its log.
 */
#ifndef EXS_SKETCH_ULL_BUILDER_H
#define EXS_SKETCH_ULL_BUILDER_H

#include "sketch/params.h"
#include "sketch/ull/ull.h"

/* Makes a builder 128 bytes. The server rounds an allocation up to a power of two. */
#define EXS_ULL_LOG 22

typedef struct ExsUllBuilder {
    uint64_t seed;
    uint8_t p;
    uint8_t logged;
    uint8_t function : 3;
    uint8_t max_only : 1;
    uint8_t passes : 4; /* over the pile since it last grew */
    uint8_t ceiling;
    uint16_t capacity; /* of the pile, or 0 */
    uint16_t piled;
    void *table; /* the pile, the registers, or NULL */
    uint32_t log[EXS_ULL_LOG];
    ExsKinds kinds; /* the caller's to keep */
} ExsUllBuilder;

/* All of the builder's memory comes from the arena. */
ExsUllBuilder *exs_ull_create(ExsArena *arena, ExsUllParams params);

EXS_INLINE ExsUllParams exs_ull_params(const ExsUllBuilder *builder)
{
    return (ExsUllParams){{builder->seed, (ExsHashFunction)builder->function},
                          builder->p,
                          builder->max_only,
                          builder->ceiling};
}

EXS_INLINE ExsParams exs_ull_param_values(ExsUllParams params)
{
    return (ExsParams){{params.p, (int64_t)params.hash.seed}};
}

ExsUllBuilder *exs_ull_add_to_full_log(ExsUllBuilder *builder, uint32_t token);

/* Returns the builder, so that a caller can end in a jump. */
EXS_INLINE ExsUllBuilder *exs_ull_add(ExsUllBuilder *builder, uint64_t hash)
{
    uint32_t token = exs_ull_token(hash);

    if (EXS_UNLIKELY(builder->logged == EXS_ULL_LOG))
        return exs_ull_add_to_full_log(builder, token);
    builder->log[builder->logged++] = token;
    return builder;
}

bool exs_ull_builder_is_empty(const ExsUllBuilder *builder);

/* Fails for parameters that don't merge. */
void exs_ull_merge(ExsUllBuilder *builder, const ExsUllView *view);

/* These results are in scratch memory, or borrow from the argument. */
ExsUllView exs_ull_finish(ExsUllBuilder *builder);
ExsUllView exs_ull_downsize(const ExsUllView *view, int32_t p);

/* Only for merging again: the tokens are in no order, and may repeat. */
ExsUllView exs_ull_finish_partly(ExsUllBuilder *builder);

/* The bytes that a builder takes for that many rows and distinct items. */
size_t exs_ull_builder_size(int32_t p, double rows, double items);

#endif
