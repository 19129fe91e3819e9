#include "sketch/quantile/budget.h"

/*
 * Sections double, and shrink by sqrt(2), each time the schedule has been through all of them.
 * These are the sizes of Apache DataSketches, so that a level means the same there.
 */
ExsReqShape exs_req_shape(int32_t k, uint64_t compactions)
{
    static const double shrink[] = {1, 0.70710678, 0.5, 0.35355339, 0.25};
    uint32_t sections = 3;
    size_t doublings = 0;

    for (; doublings < 4 && compactions >> (sections - 1) != 0; doublings++)
        sections *= 2;

    uint32_t half_size = (uint32_t)(exs_req_effective_k(k) * shrink[doublings] / 2 + 0.5);

    return (ExsReqShape){sections, 2 * EXS_MAX(half_size, 2)};
}

/* The n-th compaction takes the overflow, and one section more than n has trailing ones. */
size_t exs_req_kept(int32_t k, uint64_t compactions)
{
    ExsReqShape shape = exs_req_shape(k, compactions);
    uint32_t taken = EXS_MIN((uint32_t)__builtin_ctzll(~compactions) + 1, shape.sections);

    return exs_req_capacity(shape) - (size_t)taken * shape.section_size;
}

size_t exs_quantile_budget(ExsQuantileParams params, uint64_t weight)
{
    if (!params.relative)
        return exs_kll_budget(params.k);

    /* About what untied values take. The spacing stops doubling halfway to the far end. */
    uint64_t density = exs_req_density(params.k);
    int doublings = exs_bit_width(weight / density / 4);

    return density * (uint64_t)doublings + EXS_MAX((weight >> doublings) + 1, 2 * density);
}
