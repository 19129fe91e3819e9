#include "sketch/ull/builder.h"

#include "kernel/kernel.h"

#define FIRST_PILE 32

/* A log that is at most this full without its repeats is not worth a pile. */
#define KEPT_IN_LOG 12

/* After this many passes a pile has had far more rows than it holds, and can afford more room. */
#define MANY_PASSES 15

/* So many tokens are sorted, or rid of their repeats, on the stack. */
#define FEW_TOKENS 256

_Static_assert(sizeof(ExsUllBuilder) <= 128, "a builder is rounded up to twice its size");

static bool is_dense(const ExsUllBuilder *builder)
{
    return builder->table && builder->capacity == 0;
}

/* Just past the most tokens, which is all that a stream of new items needs. */
static size_t enough_for(int32_t p)
{
    return exs_ull_max_tokens(p) + FEW_TOKENS;
}

/* A power of two, but for the last: the server doesn't round a large allocation. */
static size_t capacity_for(int32_t p, size_t tokens, bool is_roomy)
{
    size_t enough = enough_for(p);
    size_t wanted = is_roomy ? 3 * tokens : tokens + tokens / 3 + 1;
    size_t capacity = exs_ceil_power_of_two(EXS_MAX(wanted, FIRST_PILE));

    return 2 * capacity > enough && capacity >= 4096 ? EXS_MAX(enough, wanted) : capacity;
}

/* With an open-addressed set of token + 1, mixed again because a caller's hashes may be poor. */
static size_t drop_repeats(uint32_t *tokens, size_t count)
{
    uint32_t few[4 * FEW_TOKENS];
    size_t slots = exs_ceil_power_of_two(4 * count);
    uint32_t *seen = count <= FEW_TOKENS ? few : exs_alloc(EXS_SCRATCH, slots * sizeof(uint32_t));
    size_t kept = 0;

    memset(seen, 0, slots * sizeof(uint32_t));
    for (size_t i = 0; i < count; i++) {
        uint32_t entry = tokens[i] + 1;
        size_t at = ((entry * EXS_GOLDEN) >> 40) & (slots - 1);

        while ((seen[at] != 0) & (seen[at] != entry))
            at = (at + 1) & (slots - 1);
        tokens[kept] = entry - 1;
        kept += seen[at] == 0;
        seen[at] = entry;
    }
    if (seen != few)
        exs_free(seen);
    return kept;
}

static void apply_tokens(ExsUllBuilder *builder, const uint32_t *tokens, size_t count)
{
    ExsUllParams params = exs_ull_params(builder);

    exs_ull_apply_tokens(builder->table, &params, tokens, count);
}

static void grow_pile(ExsUllBuilder *builder, size_t capacity)
{
    if (builder->table && capacity <= builder->capacity)
        return;

    uint32_t *pile = exs_alloc(exs_arena_of(builder), capacity * sizeof(uint32_t));

    if (builder->table)
        memcpy(pile, builder->table, builder->piled * sizeof(uint32_t));
    exs_free(builder->table);
    builder->table = pile;
    builder->capacity = (uint16_t)capacity;
    builder->passes = 0;
}

static uint8_t *registers_of(ExsUllBuilder *builder)
{
    if (is_dense(builder))
        return builder->table;

    uint32_t *pile = builder->table;

    builder->table = exs_alloc_zero(exs_arena_of(builder), exs_ull_register_count(builder->p));
    apply_tokens(builder, pile, builder->piled);
    builder->capacity = builder->piled = 0;
    exs_free(pile);
    return builder->table;
}

static void settle_pile(ExsUllBuilder *builder)
{
    builder->piled = (uint16_t)drop_repeats(builder->table, builder->piled);
    if (builder->piled > exs_ull_max_tokens(builder->p))
        registers_of(builder);
}

static void make_room_on_pile(ExsUllBuilder *builder)
{
    settle_pile(builder);
    if (is_dense(builder))
        return;

    bool is_all_new = builder->piled == builder->capacity && builder->piled >= FEW_TOKENS;
    bool is_busy = builder->passes == MANY_PASSES;
    size_t capacity = capacity_for(builder->p, builder->piled, is_all_new || is_busy);

    builder->passes += !is_busy;
    grow_pile(builder, is_all_new ? EXS_MIN(capacity, enough_for(builder->p)) : capacity);
}

static void add_to_table(ExsUllBuilder *builder, const uint32_t *tokens, size_t count)
{
    if (!builder->table || (!is_dense(builder) && count > builder->capacity))
        grow_pile(builder, capacity_for(builder->p, count, false));
    while (count > 0 && !is_dense(builder)) {
        size_t fitting = EXS_MIN(count, (size_t)builder->capacity - builder->piled);

        memcpy((uint32_t *)builder->table + builder->piled, tokens, fitting * sizeof(uint32_t));
        builder->piled += fitting;
        tokens += fitting;
        count -= fitting;
        if (count > 0)
            make_room_on_pile(builder);
    }
    if (count > 0)
        apply_tokens(builder, tokens, count);
}

static void empty_log(ExsUllBuilder *builder)
{
    add_to_table(builder, builder->log, builder->logged);
    builder->logged = 0;
}

ExsUllBuilder *exs_ull_add_to_full_log(ExsUllBuilder *builder, uint32_t token)
{
    if (!builder->table)
        builder->logged = (uint8_t)drop_repeats(builder->log, builder->logged);
    if (builder->logged > KEPT_IN_LOG)
        empty_log(builder);
    builder->log[builder->logged++] = token;
    return builder;
}

ExsUllBuilder *exs_ull_create(ExsArena *arena, ExsUllParams params)
{
    ExsUllBuilder *builder = exs_alloc(arena, sizeof *builder);

    *builder = (ExsUllBuilder){.seed = params.hash.seed,
                               .p = (uint8_t)params.p,
                               .function = params.hash.function,
                               .max_only = params.max_only,
                               .ceiling = params.ceiling};
    if (params.max_only)
        registers_of(builder);
    return builder;
}

bool exs_ull_builder_is_empty(const ExsUllBuilder *builder)
{
    ExsUllView registers = exs_ull_of_registers(exs_ull_params(builder), builder->table);

    return builder->logged + builder->piled == 0 &&
           (!is_dense(builder) || exs_ull_is_empty(&registers));
}

static void add_tokens(ExsUllBuilder *builder, const uint32_t *tokens, size_t count)
{
    if (builder->logged + count > EXS_ULL_LOG) {
        add_to_table(builder, tokens, count);
    } else if (count > 0) {
        memcpy(builder->log + builder->logged, tokens, count * sizeof(uint32_t));
        builder->logged += count;
    }
}

void exs_ull_merge(ExsUllBuilder *builder, const ExsUllView *view)
{
    ExsUllParams own = exs_ull_params(builder);
    uint8_t ceiling = view->params.ceiling;

    /* The hash first: downsizing would not mend that. */
    exs_hash_check_same("ull", &own.hash, &view->params.hash);
    if (own.p != view->params.p)
        exs_fail(EXS_BAD_PARAMETER, "Bring the larger one down with ull_downsize(sketch, p).",
                 "cannot combine ull sketches with p=%d and p=%d", own.p, view->params.p);
    exs_kinds_merge(&builder->kinds, view->kinds, "ull", false);
    builder->max_only |= view->params.max_only;
    if (ceiling != 0 && (own.ceiling == 0 || ceiling < own.ceiling))
        builder->ceiling = ceiling;
    if (exs_ull_is_sparse(view))
        add_tokens(builder, view->tokens, view->token_count);
    else if (builder->table)
        exs_ull_apply(registers_of(builder), view);
    else
        builder->table = exs_ull_copy_registers(exs_arena_of(builder), view);
}

/* Drops from the registers what a max-only sketch doesn't know. No later update brings it back. */
static void keep_only_maxima(ExsUllBuilder *builder)
{
    typedef uint8_t Sixteen __attribute__((vector_size(16)));
    uint8_t highest = (uint8_t)(4 * (builder->ceiling ? builder->ceiling : EXS_ULL_MAX_UPDATE));
    uint8_t *registers = builder->table;

    for (size_t i = 0, count = exs_ull_register_count(builder->p); i < count; i += 16) {
        Sixteen values;

        exs_check_interrupts_at(i / 16);
        memcpy(&values, registers + i, sizeof values);
        values &= 0xFC;
        values ^= (values ^ highest) & (Sixteen)(values > highest);
        memcpy(registers + i, &values, sizeof values);
    }
}

ExsUllView exs_ull_finish_partly(ExsUllBuilder *builder)
{
    ExsUllView view = {.params = exs_ull_params(builder), .tokens = builder->log};

    if (builder->table || builder->logged > exs_ull_max_tokens(builder->p))
        empty_log(builder);
    if (builder->capacity > 0)
        settle_pile(builder);
    if (is_dense(builder)) {
        if (builder->max_only)
            keep_only_maxima(builder);
        view = exs_ull_of_registers(view.params, builder->table);
    } else if (builder->table) {
        view.tokens = builder->table;
        view.token_count = builder->piled;
    } else {
        view.token_count = builder->logged;
    }
    view.kinds = builder->kinds;
    return view;
}

/* Tokens are exact as doubles, which have the sorting kernel. */
static void sort_tokens(ExsUllView *view)
{
    size_t count = view->token_count;
    double few[FEW_TOKENS];
    double *keys = count <= FEW_TOKENS ? few : exs_alloc(EXS_SCRATCH, count * sizeof(double));
    uint32_t *sorted = exs_alloc(EXS_SCRATCH, count * sizeof(uint32_t));
    uint32_t distinct = 0;

    for (size_t i = 0; i < count; i++)
        keys[i] = view->tokens[i];
    exs_sort(keys, count);
    for (size_t i = 0; i < count; i++) {
        sorted[distinct] = (uint32_t)keys[i];
        distinct += i + 1 == count || keys[i] != keys[i + 1];
    }
    if (keys != few)
        exs_free(keys);
    view->tokens = sorted;
    view->token_count = distinct;
}

ExsUllView exs_ull_finish(ExsUllBuilder *builder)
{
    ExsUllView view = exs_ull_finish_partly(builder);

    if (exs_ull_is_sparse(&view))
        sort_tokens(&view);
    return view;
}

/*
 * The bits that leave a register's index become the start of the rest of the hash. Where they are
 * all zero the register carries over as it is; elsewhere they alone decide the update. Under
 * DataSketches' hash they are no part of it, so a register keeps its zeros, counted from the new p.
 */
static void fold_registers(uint8_t *into, int32_t p, const ExsUllView *view)
{
    const uint8_t *registers = exs_ull_registers(view);
    int dropped = view->params.p - p;

    for (size_t i = 0; i < exs_ull_register_count(view->params.p); i++) {
        size_t rest = i - (i >> dropped << dropped);
        uint8_t *at = &into[i >> dropped];

        exs_check_interrupts_at(i);
        if (registers[i] == 0)
            continue;
        if (view->params.hash.function == EXS_DATASKETCHES_HLL_HASH)
            *at = exs_merge_register(*at, (uint8_t)(registers[i] - 4 * dropped));
        else if (rest == 0)
            *at = registers[i];
        else
            *at = exs_merge_register(*at, exs_ull_register(p, dropped - exs_bit_width(rest)));
    }
}

ExsUllView exs_ull_downsize(const ExsUllView *view, int32_t p)
{
    ExsUllParams params = view->params;

    exs_check_parameter("p", p, EXS_ULL_MIN_P, params.p);
    params.p = p;

    ExsUllBuilder *builder = exs_ull_create(EXS_SCRATCH, params);

    builder->kinds = view->kinds;
    if (exs_ull_is_sparse(view))
        add_tokens(builder, view->tokens, view->token_count);
    else
        fold_registers(registers_of(builder), p, view);
    return exs_ull_finish(builder);
}

size_t exs_ull_builder_size(int32_t p, double rows, double items)
{
    if (items > exs_ull_max_tokens(p))
        return sizeof(ExsUllBuilder) + exs_ull_register_count(p);
    if (items <= KEPT_IN_LOG)
        return sizeof(ExsUllBuilder);

    size_t capacity = capacity_for(p, (size_t)items, false);

    if (rows - items > MANY_PASSES * ((double)capacity - items))
        capacity = capacity_for(p, (size_t)items, true);
    return sizeof(ExsUllBuilder) + capacity * sizeof(uint32_t);
}
