/*
 * UltraLogLog (Ertl, 2024) at rest, with the registers of hash4j.
 *
 * A small sketch is a set of tokens: a hash's top 26 bits, then six bits that count the zeros
 * after them. A token gives the register update at any p. Whether a sketch is sparse depends on its
 * set of tokens alone, so the order of its items doesn't matter.
 */
#ifndef EXS_SKETCH_ULL_VIEW_H
#define EXS_SKETCH_ULL_VIEW_H

#include "kernel/registers.h"
#include "kernel/tokens.h"
#include "sketch/hash_identity.h"
#include "sketch/kinds.h"

#define EXS_ULL_MIN_P 4
#define EXS_ULL_MAX_P 26
#define EXS_ULL_DEFAULT_P 14

#define EXS_TOKEN_MAX_ZEROS (64 - EXS_ULL_MAX_P)

/* The highest update that a hash can make. */
#define EXS_ULL_MAX_UPDATE 63

typedef struct ExsUllParams {
    ExsHash hash;
    int32_t p;
    bool max_only; /* HyperLogLog data: always dense, and the two low bits of a register are 0 */

    /* Unless 0, the update at which a max-only sketch's registers stop, and mean "at least". */
    uint8_t ceiling;
} ExsUllParams;

/* The numbers are stored. */
typedef enum ExsUllForm {
    EXS_ULL_TOKENS = 0,
    EXS_ULL_REGISTERS = 1,
    EXS_ULL_PACKED = 2, /* every register, in a prefix code */
    EXS_ULL_LISTED = 3, /* the few registers that are set, and where they are */
} ExsUllForm;

/* It borrows its array. */
typedef struct ExsUllView {
    ExsUllParams params;
    ExsKinds kinds;
    ExsUllForm form;
    uint32_t token_count;
    const uint32_t *tokens; /* strictly increasing */
    const uint8_t *bytes;   /* of the other forms */
    size_t size;
} ExsUllView;

static inline size_t exs_ull_register_count(int32_t p)
{
    return (size_t)1 << p;
}

/* Part of the format. More would outweigh the registers, or overfill an EXSK frame's extension. */
static inline uint32_t exs_ull_max_tokens(int32_t p)
{
    return (uint32_t)EXS_MIN(exs_ull_register_count(p) / 4, 16000);
}

static inline bool exs_ull_is_sparse(const ExsUllView *view)
{
    return view->form == EXS_ULL_TOKENS;
}

/* Bare registers don't say what they were made from. */
static inline ExsUllView exs_ull_of_registers(ExsUllParams params, const uint8_t *registers)
{
    return (ExsUllView){.params = params,
                        .kinds = EXS_UNKNOWN_KINDS,
                        .form = EXS_ULL_REGISTERS,
                        .bytes = registers,
                        .size = exs_ull_register_count(params.p)};
}

EXS_INLINE uint32_t exs_ull_token(uint64_t hash)
{
    uint32_t prefix = (uint32_t)(hash >> EXS_TOKEN_MAX_ZEROS);
    int zeros = __builtin_clzll(hash << EXS_ULL_MAX_P | UINT64_C(1) << (EXS_ULL_MAX_P - 1));

    return prefix << EXS_TOKEN_ZEROS_BITS | (uint32_t)zeros;
}

/* The register of a sketch that has seen only a hash with that many zeros after its index. */
EXS_INLINE uint8_t exs_ull_register(int32_t p, int zeros)
{
    return (uint8_t)(4 * (zeros + p - 1));
}

/* The zeros of a register's highest update, or -1 if it has had none. */
EXS_INLINE int exs_ull_zeros(int32_t p, uint8_t value)
{
    return value == 0 ? -1 : value / 4 - (p - 1);
}

/* The ceiling as HyperLogLog counts: 1 for an update without zeros. */
static inline int exs_ull_ceiling_rank(const ExsUllParams *params)
{
    return params->ceiling - params->p + 2;
}

#endif
