#include "sketch/ull/ull.h"

#include "base/memory.h"
#include "kernel/tiers.h"
#include "sketch/ull/packed.h"

/* Registers that a kernel takes between two chances to cancel. */
#define STRIDE (1 << 20)

typedef struct Update {
    size_t index;
    uint8_t value;
} Update;

/*
 * postgresql-hll's registers pass over a hash with nothing but zeros after its index, as the empty
 * string's is. Under its hash ours do too, or the update would hide what its register holds there.
 * DataSketches counts zeros in another word than that of the index, so only the token's own count.
 */
EXS_INLINE Update update_of(uint32_t token, int32_t p, ExsHashFunction function)
{
    uint32_t last_zeros = token % (1 << EXS_TOKEN_ZEROS_BITS);
    uint64_t shifted = (uint64_t)(token - last_zeros) * (UINT32_C(1) << p);
    uint32_t rest = (uint32_t)shifted;
    int zeros = rest != 0 ? __builtin_clz(rest) : EXS_ULL_MAX_P - p + (int)last_zeros;

    if (function == EXS_DATASKETCHES_HLL_HASH)
        zeros = (int)last_zeros;
    return (Update){shifted >> 32,
                    function == EXS_HLL_HASH && zeros == 64 - p ? 0 : exs_ull_register(p, zeros)};
}

EXS_INLINE void apply_tokens(uint8_t *registers, int32_t p, ExsHashFunction function,
                             const uint32_t *tokens, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        Update update = update_of(tokens[i], p, function);

        registers[update.index] = exs_update_register(registers[update.index], update.value);
    }
}

void exs_ull_apply_tokens(uint8_t *registers, const ExsUllParams *params, const uint32_t *tokens,
                          size_t count)
{
    if (params->hash.function == EXS_HLL_HASH)
        apply_tokens(registers, params->p, EXS_HLL_HASH, tokens, count);
    else if (params->hash.function == EXS_DATASKETCHES_HLL_HASH)
        apply_tokens(registers, params->p, EXS_DATASKETCHES_HLL_HASH, tokens, count);
    else
        apply_tokens(registers, params->p, EXS_XXH3, tokens, count);
}

void exs_ull_apply(uint8_t *registers, const ExsUllView *view)
{
    if (view->form == EXS_ULL_TOKENS) {
        exs_ull_apply_tokens(registers, &view->params, view->tokens, view->token_count);
    } else if (view->form != EXS_ULL_REGISTERS) {
        exs_ull_apply_packed(registers, view);
    } else {
        for (size_t at = 0; at < view->size; at += STRIDE) {
            exs_check_interrupts();
            exs_merge_registers(registers + at, view->bytes + at, EXS_MIN(view->size - at, STRIDE));
        }
    }
}

uint8_t *exs_ull_copy_registers(ExsArena *arena, const ExsUllView *view)
{
    size_t count = exs_ull_register_count(view->params.p);
    uint8_t *registers = exs_alloc(arena, count);

    if (view->form == EXS_ULL_TOKENS)
        exs_ull_apply(exs_clear(registers, count), view);
    else if (view->form == EXS_ULL_REGISTERS)
        exs_copy(registers, view->bytes, count);
    else
        exs_ull_unpack(registers, view);
    return registers;
}

const uint8_t *exs_ull_registers(const ExsUllView *view)
{
    return view->form == EXS_ULL_REGISTERS ? view->bytes
                                           : exs_ull_copy_registers(EXS_SCRATCH, view);
}

static size_t tokens_below(const ExsUllView *view, uint32_t token)
{
    size_t below = 0;

    for (size_t step = exs_ceil_power_of_two(view->token_count); step > 0; step /= 2)
        if (below + step <= view->token_count && view->tokens[below + step - 1] < token)
            below += step;
    return below;
}

static bool has_token(const ExsUllView *view, uint32_t token)
{
    size_t at = tokens_below(view, token);

    return at < view->token_count && view->tokens[at] == token;
}

bool exs_ull_try_insert(ExsUllView *view, uint64_t hash)
{
    uint32_t token = exs_ull_token(hash);
    size_t count = view->token_count;

    if (count == 0 || count == exs_ull_max_tokens(view->params.p) || has_token(view, token))
        return false;

    uint32_t *tokens = exs_alloc(EXS_SCRATCH, (count + 1) * sizeof token);
    size_t at = tokens_below(view, token);

    memcpy(tokens, view->tokens, at * sizeof token);
    tokens[at] = token;
    memcpy(tokens + at + 1, view->tokens + at, (count - at) * sizeof token);
    view->tokens = tokens;
    view->token_count++;
    return true;
}

bool exs_ull_covers(const ExsUllView *view, uint64_t hash)
{
    const ExsUllParams *params = &view->params;

    if (exs_ull_is_sparse(view))
        return has_token(view, exs_ull_token(hash));

    Update update = update_of(exs_ull_token(hash), params->p, params->hash.function);
    uint8_t old = view->form == EXS_ULL_REGISTERS ? view->bytes[update.index]
                                                  : exs_ull_packed_register(view, update.index);

    return params->max_only ? update.value <= old : exs_update_register(old, update.value) == old;
}

void exs_ull_histogram(const ExsUllView *view, uint32_t histogram[256])
{
    memset(histogram, 0, 256 * sizeof(uint32_t));
    if (view->form != EXS_ULL_REGISTERS) {
        exs_ull_packed_histogram(view, histogram);
        return;
    }
    for (size_t at = 0; at < view->size; at += STRIDE) {
        exs_check_interrupts();
        exs_tier_kernels()->count(view->bytes + at, EXS_MIN(view->size - at, STRIDE), histogram);
    }
}

bool exs_ull_is_empty(const ExsUllView *view)
{
    uint32_t histogram[256];

    if (exs_ull_is_sparse(view))
        return view->token_count == 0;
    if (view->form == EXS_ULL_REGISTERS)
        return view->bytes[0] == 0 && memcmp(view->bytes, view->bytes + 1, view->size - 1) == 0;
    exs_ull_histogram(view, histogram);
    return histogram[0] == exs_ull_register_count(view->params.p);
}

static bool is_possible(const ExsUllParams *params, uint8_t value)
{
    int zeros = exs_ull_zeros(params->p, value);

    /* The lowest update has no zeros, so the first two have fewer than two below them. */
    int low_bits = params->max_only || zeros == 0 ? 0 : zeros == 1 ? 2 : 3;

    return value == 0 || (zeros >= 0 && (value & 3 & ~low_bits) == 0 &&
                          (params->ceiling == 0 || value / 4 <= params->ceiling));
}

void exs_ull_check_registers(const ExsUllView *view)
{
    uint32_t histogram[256];
    bool impossible[256];
    bool any = false;

    if (exs_ull_is_sparse(view))
        return;
    if (view->form != EXS_ULL_REGISTERS)
        exs_ull_check_packed(view);
    exs_ull_histogram(view, histogram);
    for (size_t value = 0; value < 256; value++) {
        impossible[value] = histogram[value] > 0 && !is_possible(&view->params, (uint8_t)value);
        any |= impossible[value];
    }
    if (!any)
        return;

    const uint8_t *registers = exs_ull_registers(view);
    size_t at = 0;

    for (; !impossible[registers[at]]; at++)
        exs_check_interrupts_at(at);
    exs_fail(EXS_BAD_BYTES, NULL, "invalid ull registers: register %zu cannot hold %d at p=%d", at,
             registers[at], view->params.p);
}
