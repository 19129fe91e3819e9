#include "sketch/ull/ull.h"

#include "base/memory.h"
#include "kernel/tiers.h"
#include "sketch/ull/packed.h"

/* Registers that a kernel takes between two chances to cancel. */
#define STRIDE (1 << 20)

/* Tokens whose updates are worked out, four at a time, before any is applied. */
#define BATCH 64

typedef uint32_t Four __attribute__((vector_size(16)));
typedef int32_t FourSigned __attribute__((vector_size(16)));
typedef float FourFloats __attribute__((vector_size(16)));

/*
 * The register that each token alone would leave.
 *
 * postgresql-hll's registers pass over a hash with nothing but zeros after its index, as the empty
 * string's is. Under its hash ours do too, or the update would hide what its register holds there.
 * DataSketches counts zeros in another word than that of the index, so only the token's own count.
 */
EXS_INLINE Four registers_for(Four tokens, int32_t p, ExsHashFunction function)
{
    Four zeros = tokens % (1 << EXS_TOKEN_ZEROS_BITS);

    if (function == EXS_DATASKETCHES_HLL_HASH)
        return 4 * (zeros + (uint32_t)p - 1);

    /* A float's exponent is 126 plus the bits that the number takes. */
    Four rest = tokens >> EXS_TOKEN_ZEROS_BITS & ((UINT32_C(1) << (EXS_ULL_MAX_P - p)) - 1);
    Four width = ((Four) __builtin_convertvector((FourSigned)rest, FourFloats) >> 23) - 126;
    Four is_zero = (Four)(rest == 0);
    Four update = EXS_ULL_MAX_P - 1 + (zeros & is_zero) - (width & ~is_zero);

    if (function == EXS_HLL_HASH)
        update &= (Four)(update != EXS_ULL_MAX_UPDATE);
    return 4 * update;
}

EXS_INLINE size_t index_of(uint32_t token, int32_t p)
{
    return token >> (32 - p);
}

void exs_ull_apply_tokens(uint8_t *registers, const ExsUllParams *params, const uint32_t *tokens,
                          size_t count)
{
    int32_t p = params->p;
    ExsHashFunction function = params->hash.function;

    for (size_t start = 0; start < count; start += BATCH) {
        const uint32_t *batch = tokens + start;
        size_t size = EXS_MIN(count - start, BATCH);
        uint32_t updates[BATCH];

        for (size_t i = 0; i < size; i += 4) {
            Four four;

            if (i + 4 <= size)
                memcpy(&four, batch + i, sizeof four);
            else
                four = (Four){batch[i], batch[EXS_MIN(i + 1, size - 1)], batch[size - 1]};
            four = registers_for(four, p, function);
            memcpy(updates + i, &four, sizeof four);
        }
        for (size_t i = 0; i < size; i++) {
            uint8_t *at = &registers[index_of(batch[i], p)];

            *at = exs_update_register(*at, (uint8_t)updates[i]);
        }
    }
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
    uint32_t token = exs_ull_token(hash);

    if (exs_ull_is_sparse(view))
        return has_token(view, token);

    size_t index = index_of(token, params->p);
    uint8_t update = (uint8_t)registers_for((Four){token}, params->p, params->hash.function)[0];
    uint8_t old =
        view->form == EXS_ULL_REGISTERS ? view->bytes[index] : exs_ull_packed_register(view, index);

    return params->max_only ? update <= old : exs_update_register(old, update) == old;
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
