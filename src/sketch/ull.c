#include "sketch/ull.h"

#define FIRST_SLOTS 8

void exs_ull_check_p(int64_t p)
{
    exs_check_parameter("p", p, EXS_ULL_MIN_P, EXS_ULL_MAX_P);
}

static uint32_t token_of(uint64_t hash)
{
    int zeros = __builtin_clzll(hash << EXS_ULL_MAX_P | UINT64_C(1) << (EXS_ULL_MAX_P - 1));

    return (uint32_t)(hash >> EXS_TOKEN_MAX_ZEROS) << EXS_TOKEN_ZEROS_BITS | (uint32_t)zeros;
}

/* A hash that has this token. */
static uint64_t hash_of(uint32_t token)
{
    uint32_t zeros = token & ((1 << EXS_TOKEN_ZEROS_BITS) - 1);

    return (uint64_t)(token >> EXS_TOKEN_ZEROS_BITS) << EXS_TOKEN_MAX_ZEROS |
           UINT64_C(1) << (EXS_TOKEN_MAX_ZEROS - 1) >> zeros;
}

static void make_dense(ExsUllBuilder *builder)
{
    int32_t p = builder->params.p;

    if (builder->registers)
        return;
    builder->registers = exs_alloc_zero(builder->arena, exs_ull_register_count(p));
    for (size_t i = 0; i < builder->slot_count; i++)
        if (builder->slots[i] != 0)
            exs_ull_update_register(builder->registers, p, hash_of(builder->slots[i] - 1));
    exs_free(builder->slots);
    builder->slots = NULL;
    builder->slot_count = builder->token_count = 0;
}

ExsUllBuilder *exs_ull_create(ExsArena *arena, ExsUllParams params)
{
    exs_ull_check_p(params.p);

    ExsUllBuilder *builder = exs_alloc(arena, sizeof *builder);

    *builder = (ExsUllBuilder){.params = params, .arena = arena, .slot_count = FIRST_SLOTS};
    builder->slots = exs_alloc_zero(arena, FIRST_SLOTS * sizeof(uint32_t));
    if (params.max_only)
        make_dense(builder);
    return builder;
}

/* Returns whether the entry is new. Mixed again, because a caller's own hashes may be poor. */
EXS_INLINE bool insert(uint32_t *slots, uint32_t slot_count, uint32_t entry)
{
    uint32_t at = (uint32_t)((entry * EXS_GOLDEN) >> 40) & (slot_count - 1);

    for (; slots[at] != 0; at = (at + 1) & (slot_count - 1))
        if (slots[at] == entry)
            return false;
    slots[at] = entry;
    return true;
}

static void grow(ExsUllBuilder *builder)
{
    uint32_t slot_count = builder->slot_count * 4;
    uint32_t *slots = exs_alloc_zero(builder->arena, slot_count * sizeof(uint32_t));

    for (size_t i = 0; i < builder->slot_count; i++)
        if (builder->slots[i] != 0)
            insert(slots, slot_count, builder->slots[i]);
    exs_free(builder->slots);
    builder->slots = slots;
    builder->slot_count = slot_count;
}

void exs_ull_add_sparse(ExsUllBuilder *builder, uint64_t hash)
{
    if (!insert(builder->slots, builder->slot_count, token_of(hash) + 1))
        return;
    if (++builder->token_count > exs_ull_max_tokens(builder->params.p))
        make_dense(builder);
    else if (builder->token_count > builder->slot_count / 2)
        grow(builder);
}

static void add_tokens(ExsUllBuilder *builder, const ExsUllView *view)
{
    for (size_t i = 0; i < view->token_count; i++)
        exs_ull_add(builder, hash_of(view->tokens[i]));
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
    exs_kernels->merge_registers(builder->registers, view->registers,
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
    double *keys = exs_alloc(EXS_SCRATCH, (builder->token_count + 1) * sizeof(double));
    uint32_t *tokens = exs_alloc(EXS_SCRATCH, builder->token_count * sizeof(uint32_t));
    size_t count = 0;

    for (size_t i = 0; i < builder->slot_count; i++) {
        keys[count] = builder->slots[i];
        count += builder->slots[i] != 0;
    }
    exs_sort(keys, count);
    for (size_t i = 0; i < count; i++)
        tokens[i] = (uint32_t)keys[i] - 1;
    exs_free(keys);
    return tokens;
}

ExsUllView exs_ull_finish(const ExsUllBuilder *builder)
{
    ExsUllView view = {.params = builder->params, .registers = builder->registers};

    if (view.params.max_only) {
        view.registers = without_low_bits(view.registers, exs_ull_register_count(view.params.p));
    } else if (!view.registers) {
        view.tokens = sorted_tokens(builder);
        view.token_count = builder->token_count;
    }
    return view;
}

const uint8_t *exs_ull_registers(const ExsUllView *view)
{
    if (view->registers)
        return view->registers;

    uint8_t *registers = exs_alloc_zero(EXS_SCRATCH, exs_ull_register_count(view->params.p));

    for (size_t i = 0; i < view->token_count; i++)
        exs_ull_update_register(registers, view->params.p, hash_of(view->tokens[i]));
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
            exs_ull_update_register(builder->registers, builder->params.p,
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
