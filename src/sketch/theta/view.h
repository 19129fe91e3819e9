/*
 * A theta sketch at rest (Dasgupta, Lang, Rhodes and Thaler, 2016): a threshold, and the keys of
 * all items below it. The threshold is the key after the k smallest, or lower if an operand's was.
 * So a sketch depends on its items alone, and not on their order.
 */
#ifndef EXS_SKETCH_THETA_VIEW_H
#define EXS_SKETCH_THETA_VIEW_H

#include "sketch/hash_identity.h"
#include "sketch/kinds.h"
#include "sketch/params.h"
#include "sketch/theta/keys.h"

#define EXS_THETA_MIN_K 16
#define EXS_THETA_MAX_K (1 << 24)
#define EXS_THETA_DEFAULT_K 4096
#define EXS_DATASKETCHES_DEFAULT_SEED 9001

typedef struct ExsThetaParams {
    ExsHash hash;
    int32_t k;
} ExsThetaParams;

/*
 * It borrows its keys. Those of a stored sketch stay packed until they are asked for: an estimate
 * needs none, and a merge only those below the other side's threshold.
 */
typedef struct ExsThetaView {
    ExsThetaParams params;
    ExsKinds kinds;
    uint64_t threshold;
    size_t count;
    const uint64_t *keys; /* strictly increasing; NULL while packed, and perhaps if count is 0 */
    ExsReader packed;
} ExsThetaView;

/*
 * Part of the format. Among k items, two share a key in one set of 6,000; two more bits for each
 * doubling of k keep it so. DataSketches' hashes stay whole, so that they can go back out.
 */
static inline int exs_theta_precision(const ExsThetaParams *params)
{
    if (params->hash.function == EXS_DATASKETCHES_HASH)
        return EXS_WHOLE_HASH;
    return 35 + 2 * EXS_MAX(exs_bit_width((uint64_t)params->k - 1) - 12, 0);
}

static inline uint64_t exs_theta_last_key(const ExsThetaParams *params)
{
    return exs_key_of(EXS_NO_THRESHOLD - 1, exs_theta_precision(params));
}

EXS_INLINE ExsParams exs_theta_param_values(const ExsThetaParams *params)
{
    return (ExsParams){{params->k, (int64_t)params->hash.seed}};
}

static inline bool exs_theta_is_exact(const ExsThetaView *view)
{
    return view->threshold == EXS_NO_THRESHOLD;
}

/* A sketch without keys under a threshold is not: its items may all lie above that. */
static inline bool exs_theta_is_empty(const ExsThetaView *view)
{
    return view->count == 0 && exs_theta_is_exact(view);
}

static inline ExsThetaView exs_theta_empty(ExsThetaParams params)
{
    return (ExsThetaView){.params = params, .threshold = EXS_NO_THRESHOLD};
}

/* For a result with no items to decide it: the smaller k, and the same hash in either order. */
ExsThetaParams exs_theta_common_params(ExsThetaParams a, ExsThetaParams b);

/* The threshold at a precision that is no higher than the view's. */
uint64_t exs_theta_threshold_at(const ExsThetaView *view, int precision);

/* The keys at that precision, below a threshold at it. In scratch memory, or borrowed. */
ExsSet exs_theta_keys(const ExsThetaView *view, int precision, uint64_t threshold);

static inline ExsSet exs_theta_all_keys(const ExsThetaView *view)
{
    return exs_theta_keys(view, exs_theta_precision(&view->params), EXS_NO_THRESHOLD);
}

/* Takes the keys into the view. If they are more than k, the next one becomes the threshold. */
void exs_theta_set_keys(ExsThetaView *view, ExsSet set);

/* The first key, then blocks of gaps. */
void exs_theta_pack_keys(ExsWriter *writer, const ExsThetaView *view);

/* Fails with EXS_BAD_BYTES unless the keys increase within range, and fill their bytes. */
void exs_theta_check_keys(const ExsThetaView *view);

#endif
