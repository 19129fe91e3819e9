#include "sketch/ull/builder.h"

#include "kernel/token_set.h"

/* The first set has room for a whole log. */
#define FIRST_SET 32

/* A log that is at most this full without its repeats is not worth a set. */
#define KEPT_IN_LOG 12

/* Tokens that are sorted on the stack. */
#define FEW_TOKENS 256

_Static_assert(sizeof(ExsUllBuilder) <= 128, "a builder is rounded up to twice its size");

static bool is_dense(const ExsUllBuilder *builder)
{
    return builder->table && builder->set_size == 0;
}

static ExsTokenSet set_of(const ExsUllBuilder *builder)
{
    return (ExsTokenSet){builder->table, builder->set_size, builder->set_used};
}

static uint32_t set_limit(int32_t p, size_t size)
{
    return (uint32_t)EXS_MIN(size * 3 / 4, exs_ull_max_tokens(p));
}

/* A power of two, but for the last: the server doesn't round a large allocation. */
static size_t set_size_for(int32_t p, size_t tokens)
{
    size_t size = exs_ceil_power_of_two(EXS_MAX((tokens * 4 + 2) / 3, FIRST_SET));
    size_t last = exs_ull_max_tokens(p) * 3 / 2;

    return size >= 4096 && 2 * size > last ? last : size;
}

static void apply_tokens(ExsUllBuilder *builder, const uint32_t *tokens, size_t count)
{
    ExsUllParams params = exs_ull_params(builder);

    exs_ull_apply_tokens(builder->table, &params, tokens, count);
}

/* Moves the set's tokens to a set with room for `tokens`, or to registers if that is too many. */
static void make_room(ExsUllBuilder *builder, size_t tokens)
{
    ExsTokenSet old = set_of(builder);
    size_t size = tokens > exs_ull_max_tokens(builder->p) ? 0 : set_size_for(builder->p, tokens);

    builder->table =
        exs_alloc_zero(exs_arena_of(builder),
                       size > 0 ? size * sizeof(uint32_t) : exs_ull_register_count(builder->p));
    builder->set_size = (uint16_t)size;
    if (!old.slots)
        return;
    exs_token_set_list(&old, old.slots);
    if (size > 0)
        exs_token_set_add(&(ExsTokenSet){builder->table, (uint32_t)size, 0}, old.slots, old.used,
                          old.used);
    else
        apply_tokens(builder, old.slots, old.used);
    exs_free(old.slots);
}

static uint8_t *registers_of(ExsUllBuilder *builder)
{
    if (!is_dense(builder))
        make_room(builder, SIZE_MAX);
    return builder->table;
}

/* Makes room at once for `distinct` tokens, which must be few enough for a sparse sketch. */
static void add_to_table(ExsUllBuilder *builder, const uint32_t *tokens, size_t count,
                         size_t distinct)
{
    if (!is_dense(builder) &&
        (!builder->table || distinct > set_limit(builder->p, builder->set_size)))
        make_room(builder, distinct);
    while (count > 0 && !is_dense(builder)) {
        ExsTokenSet set = set_of(builder);
        uint32_t limit = set_limit(builder->p, set.size);
        size_t taken = exs_token_set_add(&set, tokens, count, limit);

        builder->set_used = (uint16_t)set.used;
        tokens += taken;
        count -= taken;
        if (set.used > limit)
            make_room(builder, set.used);
    }
    if (count > 0)
        apply_tokens(builder, tokens, count);
}

static void empty_log(ExsUllBuilder *builder)
{
    add_to_table(builder, builder->log, builder->logged, 0);
    builder->logged = 0;
}

static void drop_repeats_from_log(ExsUllBuilder *builder)
{
    uint32_t slots[FIRST_SET] = {0};
    ExsTokenSet set = {slots, FIRST_SET, 0};

    exs_token_set_add(&set, builder->log, builder->logged, EXS_ULL_LOG);
    exs_token_set_list(&set, slots);
    memcpy(builder->log, slots, sizeof builder->log);
    builder->logged = (uint8_t)set.used;
}

ExsUllBuilder *exs_ull_add_to_full_log(ExsUllBuilder *builder, uint32_t token)
{
    if (!builder->table)
        drop_repeats_from_log(builder);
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

    return builder->logged + builder->set_used == 0 &&
           (!is_dense(builder) || exs_ull_is_empty(&registers));
}

static void add_tokens(ExsUllBuilder *builder, const uint32_t *tokens, size_t count)
{
    if (builder->logged + count > EXS_ULL_LOG) {
        add_to_table(builder, tokens, count, count);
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
    exs_kinds_add(&builder->kinds, view->kinds, "ull", false);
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
    if (is_dense(builder)) {
        if (builder->max_only)
            keep_only_maxima(builder);
        view = exs_ull_of_registers(view.params, builder->table);
    } else if (builder->table) {
        ExsTokenSet set = set_of(builder);
        uint32_t *tokens = exs_alloc(EXS_SCRATCH, (set.used + 1) * sizeof(uint32_t));

        exs_token_set_list(&set, tokens);
        view.tokens = tokens;
        view.token_count = set.used;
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
 * all zero the register carries over as it is; elsewhere they alone decide the update.
 */
static void fold_registers(uint8_t *into, int32_t p, const ExsUllView *view)
{
    const uint8_t *registers = exs_ull_registers(view);
    int dropped = view->params.p - p;

    for (size_t i = 0; i < exs_ull_register_count(view->params.p); i++) {
        size_t rest = i - (i >> dropped << dropped);
        uint8_t *at = &into[i >> dropped];

        exs_check_interrupts_at(i);
        if (rest == 0)
            *at = registers[i];
        else if (registers[i] != 0)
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

size_t exs_ull_builder_size(int32_t p, double items)
{
    if (items > exs_ull_max_tokens(p))
        return sizeof(ExsUllBuilder) + exs_ull_register_count(p);
    return sizeof(ExsUllBuilder) +
           (items > KEPT_IN_LOG ? set_size_for(p, (size_t)items) * sizeof(uint32_t) : 0);
}
