#include "sketch/ull/ull.h"

#include "kernel/kernel.h"
#include "kernel/registers.h"

#define FIRST_LOG 8

/* Tokens that a log takes between two passes, at least, once its sketch is past the first rows. */
#define BATCH 256

void exs_ull_check_p(int64_t p)
{
    exs_check_parameter("p", p, EXS_ULL_MIN_P, EXS_ULL_MAX_P);
}

EXS_INLINE void update_register(uint8_t *registers, int32_t p, uint64_t hash)
{
    int zeros = __builtin_clzll(hash << p | UINT64_C(1) << (p - 1));
    uint8_t *at = &registers[hash >> (64 - p)];

    *at = exs_merge_register(*at, (uint8_t)(4 * (zeros + p - 1)));
}

/* A hash that has this token. */
static uint64_t hash_of(uint32_t token)
{
    uint32_t zeros = token & ((1 << EXS_TOKEN_ZEROS_BITS) - 1);

    return (uint64_t)(token >> EXS_TOKEN_ZEROS_BITS) << EXS_TOKEN_MAX_ZEROS |
           UINT64_C(1) << (EXS_TOKEN_MAX_ZEROS - 1) >> zeros;
}

static void apply_tokens(uint8_t *registers, int32_t p, const uint32_t *tokens, size_t count)
{
    for (size_t i = 0; i < count; i++)
        update_register(registers, p, hash_of(tokens[i]));
}

static void resize_log(ExsUllBuilder *builder, uint32_t capacity)
{
    uint32_t *log = exs_alloc(exs_arena_of(builder), capacity * sizeof(uint32_t));

    memcpy(log, builder->log, builder->logged * sizeof(uint32_t));
    exs_free(builder->log);
    builder->log = log;
    builder->capacity = capacity;
}

/* Also empties the log of a sketch that is dense already. */
static void make_dense(ExsUllBuilder *builder)
{
    int32_t p = builder->params.p;

    if (!builder->registers)
        builder->registers = exs_alloc_zero(exs_arena_of(builder), exs_ull_register_count(p));
    apply_tokens(builder->registers, p, builder->log, builder->logged);
    builder->logged = 0;
    if (builder->capacity != BATCH)
        resize_log(builder, BATCH);
}

ExsUllBuilder *exs_ull_create(ExsArena *arena, ExsUllParams params)
{
    exs_ull_check_p(params.p);

    ExsUllBuilder *builder = exs_alloc(arena, sizeof *builder);

    *builder = (ExsUllBuilder){.params = params, .capacity = FIRST_LOG};
    builder->log = exs_alloc(arena, FIRST_LOG * sizeof(uint32_t));
    if (params.max_only)
        make_dense(builder);
    return builder;
}

/* With an open-addressed set of token + 1, mixed again because a caller's hashes may be poor. */
static void drop_repeats(ExsUllBuilder *builder)
{
    size_t mask = exs_ceil_power_of_two(3 * (size_t)builder->logged) - 1;
    uint32_t *seen = exs_alloc_zero(EXS_SCRATCH, (mask + 1) * sizeof(uint32_t));
    uint32_t *log = builder->log;
    uint32_t kept = 0;

    for (size_t i = 0, count = builder->logged; i < count; i++) {
        uint32_t entry = log[i] + 1;
        size_t at = ((entry * EXS_GOLDEN) >> 40) & mask;

        while ((seen[at] != 0) & (seen[at] != entry))
            at = (at + 1) & mask;
        log[kept] = log[i];
        kept += seen[at] == 0;
        seen[at] = entry;
    }
    builder->logged = kept;
    exs_free(seen);
}

static void settle(ExsUllBuilder *builder)
{
    exs_check_interrupts();
    if (!builder->registers)
        drop_repeats(builder);
    if (builder->registers || builder->logged > exs_ull_max_tokens(builder->params.p))
        make_dense(builder);
}

ExsUllBuilder *exs_ull_add_to_full_log(ExsUllBuilder *builder, uint32_t token)
{
    /* Just past the limit first, which is all that a stream of new items needs. */
    uint32_t enough = exs_ull_max_tokens(builder->params.p) + BATCH;

    settle(builder);
    if (!builder->registers &&
        (builder->logged > builder->capacity / 3 || builder->capacity < BATCH))
        resize_log(builder, builder->capacity < enough ? EXS_MIN(4 * builder->capacity, enough)
                                                       : 3 * enough);
    builder->log[builder->logged++] = token;
    return builder;
}

static void add_tokens(ExsUllBuilder *builder, const ExsUllView *view)
{
    for (size_t i = 0; i < view->token_count; i++)
        exs_ull_add_token(builder, view->tokens[i]);
}

void exs_ull_merge(ExsUllBuilder *builder, const ExsUllView *view)
{
    if (builder->params.p != view->params.p)
        exs_fail(EXS_BAD_PARAMETER, "Bring the larger one down with ull_downsize(sketch, p).",
                 "cannot combine ull sketches with p=%d and p=%d", builder->params.p,
                 view->params.p);
    exs_hash_check_same("ull", &builder->params.hash, &view->params.hash);
    builder->params.max_only |= view->params.max_only;
    if (!view->registers) {
        add_tokens(builder, view);
        return;
    }
    make_dense(builder);
    exs_merge_registers(builder->registers, view->registers,
                        exs_ull_register_count(view->params.p));
}

static const uint8_t *without_low_bits(const uint8_t *registers, size_t count)
{
    uint8_t *highest = exs_alloc(EXS_SCRATCH, count);

    for (size_t i = 0; i < count; i += 8)
        exs_store(highest + i, 8, exs_load(registers + i, 8) & UINT64_C(0xFCFCFCFCFCFCFCFC));
    return highest;
}

/* Tokens are exact as doubles, which have the sorting kernel. */
static const uint32_t *sorted_tokens(const ExsUllBuilder *builder)
{
    double *keys = exs_alloc(EXS_SCRATCH, builder->logged * sizeof(double));
    uint32_t *tokens = exs_alloc(EXS_SCRATCH, builder->logged * sizeof(uint32_t));

    for (size_t i = 0; i < builder->logged; i++)
        keys[i] = builder->log[i];
    exs_sort(keys, builder->logged);
    for (size_t i = 0; i < builder->logged; i++)
        tokens[i] = (uint32_t)keys[i];
    exs_free(keys);
    return tokens;
}

ExsUllView exs_ull_finish(ExsUllBuilder *builder)
{
    settle(builder);

    ExsUllView view = {.params = builder->params, .registers = builder->registers};

    if (!view.registers) {
        view.tokens = sorted_tokens(builder);
        view.token_count = builder->logged;
    } else if (view.params.max_only) {
        view.registers = without_low_bits(view.registers, exs_ull_register_count(view.params.p));
    }
    return view;
}

const uint8_t *exs_ull_registers(const ExsUllView *view)
{
    if (view->registers)
        return view->registers;

    uint8_t *registers = exs_alloc_zero(EXS_SCRATCH, exs_ull_register_count(view->params.p));

    apply_tokens(registers, view->params.p, view->tokens, view->token_count);
    return registers;
}

/*
 * The bits that leave a register's index become the start of the rest of the hash. Where they are
 * all zero the register carries over as it is; elsewhere they alone decide the update.
 */
static void fold_registers(ExsUllBuilder *builder, const ExsUllView *view)
{
    int dropped = view->params.p - builder->params.p;

    make_dense(builder);
    for (size_t i = 0; i < exs_ull_register_count(view->params.p); i++) {
        exs_check_interrupts_at(i);
        if (i >> dropped << dropped == i)
            builder->registers[i >> dropped] = view->registers[i];
        else if (view->registers[i] != 0)
            update_register(builder->registers, builder->params.p,
                            (uint64_t)i << (64 - view->params.p));
    }
}

ExsUllView exs_ull_downsize(const ExsUllView *view, int32_t p)
{
    ExsUllParams params = view->params;

    exs_check_parameter("p", p, EXS_ULL_MIN_P, params.p);
    params.p = p;

    ExsUllBuilder *builder = exs_ull_create(EXS_SCRATCH, params);

    if (view->registers)
        fold_registers(builder, view);
    else
        add_tokens(builder, view);
    return exs_ull_finish(builder);
}

void exs_ull_check_registers(const ExsUllView *view)
{
    int32_t p = view->params.p;
    bool valid[256] = {true};

    /* The lowest update is p - 1, so the first two have fewer than two below them. */
    for (int value = 4 * (p - 1); value < 256; value++) {
        int below = value / 4 - (p - 1);
        int allowed = view->params.max_only || below == 0 ? 0 : below == 1 ? 2 : 3;

        valid[value] = (value & 3 & ~allowed) == 0;
    }
    for (size_t i = 0; view->registers && i < exs_ull_register_count(p); i++) {
        exs_check_interrupts_at(i);
        if (!valid[view->registers[i]])
            exs_fail(EXS_BAD_BYTES, NULL,
                     "invalid ull registers: register %zu cannot hold %d at p=%d", i,
                     view->registers[i], p);
    }
}
