#include "sketch/theta/algebra.h"

/* Two sketches at one precision and under one threshold, and the view of a result but its keys. */
typedef struct Operands {
    ExsSet a;
    ExsSet b;
    ExsThetaView result;
} Operands;

static Operands align(const ExsThetaView *a, const ExsThetaView *b)
{
    ExsThetaView result = {.params = exs_theta_common_params(a->params, b->params)};

    if (!exs_theta_is_empty(a) && !exs_theta_is_empty(b))
        exs_hash_check_same("theta", &a->params.hash, &b->params.hash);
    else if (!exs_theta_is_empty(a) || !exs_theta_is_empty(b))
        result.params.hash = (exs_theta_is_empty(a) ? b : a)->params.hash;
    result.kinds = a->kinds;
    exs_kinds_merge(&result.kinds, b->kinds, "theta", true);

    int precision = exs_theta_precision(&result.params);
    uint64_t of_a = exs_theta_threshold_at(a, precision);
    uint64_t of_b = exs_theta_threshold_at(b, precision);

    result.threshold = EXS_MIN(of_a, of_b);
    return (Operands){exs_theta_keys(a, precision, result.threshold),
                      exs_theta_keys(b, precision, result.threshold), result};
}

static ExsSet filter(ExsSet a, ExsSet b, bool keep_shared)
{
    uint64_t *keys = exs_alloc(EXS_SCRATCH, a.count * sizeof(uint64_t));

    return (ExsSet){keys, exs_set_filter(a, b, keep_shared, keys)};
}

/*
 * Such a side makes a result empty for certain, whatever the other's threshold. A side that an
 * earlier operation emptied does not: (a & b) & c would then differ from a & (b & c), which must
 * carry c's threshold, and an aggregate would depend on its plan.
 */
static bool never_held_items(const ExsThetaView *view)
{
    return exs_theta_is_empty(view) && exs_kinds_are_none(view->kinds);
}

ExsThetaView exs_theta_intersect(const ExsThetaView *a, const ExsThetaView *b)
{
    if (never_held_items(a) || never_held_items(b))
        return exs_theta_empty(exs_theta_common_params(a->params, b->params));

    Operands sides = align(a, b);

    exs_theta_set_keys(&sides.result, filter(sides.a, sides.b, true));
    return sides.result;
}

ExsThetaView exs_theta_except(const ExsThetaView *a, const ExsThetaView *b)
{
    if (never_held_items(a) || exs_theta_is_empty(b))
        return *a;

    Operands sides = align(a, b);

    sides.result.kinds = a->kinds;
    exs_theta_set_keys(&sides.result, filter(sides.a, sides.b, false));
    return sides.result;
}

ExsThetaView exs_theta_downsize(const ExsThetaView *view, int32_t k)
{
    exs_check_parameter("k", k, EXS_THETA_MIN_K, view->params.k);

    ExsThetaView result = {.params = {view->params.hash, k}, .kinds = view->kinds};
    int precision = exs_theta_precision(&result.params);

    result.threshold = exs_theta_threshold_at(view, precision);
    exs_theta_set_keys(&result, exs_theta_keys(view, precision, result.threshold));
    return result;
}

ExsThetaOverlap exs_theta_overlap(const ExsThetaView *a, const ExsThetaView *b)
{
    Operands sides = align(a, b);
    size_t shared = filter(sides.a, sides.b, true).count;

    return (ExsThetaOverlap){shared, sides.a.count, sides.a.count + sides.b.count - shared,
                             exs_theta_is_exact(&sides.result)};
}
