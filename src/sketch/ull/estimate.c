#include "sketch/ull/estimate.h"

#include <math.h>

#include "sketch/ull/builder.h"

/* Ertl (2024) for UltraLogLog and Ertl (2017) for HyperLogLog, both by maximum likelihood. */
#define ULL_ERROR 0.7608621
#define ULL_BIAS 0.4814738
#define HLL_ERROR 1.0366969
#define HLL_BIAS 1.0101591

/* Two hashes share a token if they share 26 bits and then, one time in three, their zeros. */
#define TOKEN_COLLISION (0x1p-26 / 3)

/*
 * With x items to a register, an update of probability q has been seen with probability
 * 1 - exp(-x q). The log-likelihood of the registers is therefore
 *
 *   -x * unseen + the sum over j of seen[j] * log(1 - exp(-x / 2^j))
 */
typedef struct Likelihood {
    double unseen;
    double seen[64];
    bool is_full;
} Likelihood;

double exs_ull_standard_error(ExsUllParams params)
{
    return (params.max_only ? HLL_ERROR : ULL_ERROR) /
           sqrt((double)exs_ull_register_count(params.p));
}

/* 2^-j, for j from 0 to 64. */
static double halved(int j)
{
    return exs_bits_double((uint64_t)(1023 - j) << 52);
}

static Likelihood likelihood_of(const ExsUllView *view)
{
    const ExsUllParams *params = &view->params;
    uint32_t histogram[256];
    Likelihood likelihood = {0};

    /* An update with z zeros has probability 2^-j for j = z + 1, but the last takes all the rest.
     */
    int last = (params->ceiling ? params->ceiling : EXS_ULL_MAX_UPDATE) - params->p + 2;

    exs_ull_histogram(view, histogram);
    likelihood.unseen = histogram[0];
    for (int value = 4 * (params->p - 1); value < 256; value++) {
        if (histogram[value] == 0)
            continue;

        double registers = histogram[value];
        int j = value / 4 - params->p + 2;

        likelihood.seen[EXS_MIN(j, last - 1)] += registers;
        if (j < last)
            likelihood.unseen += registers * halved(j);
        for (int back = 1; back <= 2 && back < j && !params->max_only; back++) {
            if (value & (4 >> back))
                likelihood.seen[j - back] += registers;
            else
                likelihood.unseen += registers * halved(j - back);
        }
    }
    /* Registers that are all full would give infinity: take it that one is half a step short. */
    likelihood.is_full = params->ceiling && likelihood.unseen == 0;
    likelihood.unseen = fmax(likelihood.unseen, halved(last));
    return likelihood;
}

/* x times the slope of the log-likelihood; *curvature gets -x^2 times its second derivative. */
static double scaled_slope(const Likelihood *likelihood, double x, double *curvature)
{
    double slope = -x * likelihood->unseen;

    *curvature = 0;
    for (int j = 0; j < 64; j++) {
        if (likelihood->seen[j] == 0)
            continue;

        double load = x * halved(j);
        double ratio = load / expm1(load);

        slope += likelihood->seen[j] * ratio;
        *curvature += likelihood->seen[j] * ratio * (ratio + load);
    }
    return slope;
}

static ExsUllCount count_dense(const ExsUllView *view)
{
    Likelihood likelihood = likelihood_of(view);
    double m = (double)exs_ull_register_count(view->params.p);
    double seen = 0;
    double seen_probability = 0;
    double curvature = 0;

    for (int j = 0; j < 64; j++) {
        seen += likelihood.seen[j];
        seen_probability += likelihood.seen[j] * halved(j);
    }
    if (seen == 0)
        return (ExsUllCount){.p = view->params.p};

    /* The scaled slope is convex and falls, so from this lower bound Newton's method only rises. */
    double x = seen / (likelihood.unseen + seen_probability / 2);

    for (int i = 0; i < 200; i++) {
        double slope = scaled_slope(&likelihood, x, &curvature);
        double step = slope / (curvature - slope);

        x += x * step;
        if (!(step > 1e-12))
            break;
    }

    /* The curvature is for a Poisson number of items, whose own variance a fixed count lacks. */
    return (ExsUllCount){
        .estimate = m * x / (1 + (view->params.max_only ? HLL_BIAS : ULL_BIAS) / m),
        .relative_error = sqrt(fmax(1 / curvature - 1 / (m * x), 0)),
        .p = view->params.p,
        .is_full = likelihood.is_full,
    };
}

/* Tokens collide so seldom that their number is the likeliest count at every size allowed. */
ExsUllCount exs_ull_count(const ExsUllView *view)
{
    if (!exs_ull_is_sparse(view))
        return count_dense(view);
    return (ExsUllCount){.estimate = view->token_count, .p = view->params.p, .is_sparse = true};
}

double exs_ull_estimate(const ExsUllView *view)
{
    return exs_ull_count(view).estimate;
}

/* The most collisions, at that confidence, among so many pairs of items: a Poisson quantile. */
static double likely_collisions(double pairs, double confidence)
{
    double mean = pairs * TOKEN_COLLISION;
    double term = exp(-mean);
    double below = term;
    int count = 0;

    while (below < confidence && term > 0x1p-53) {
        term *= mean / ++count;
        below += term;
    }
    return count;
}

ExsBounds exs_ull_count_bounds(const ExsUllCount *count, double confidence)
{
    double items = count->estimate;

    exs_check_confidence(confidence);
    if (count->is_sparse)
        return (ExsBounds){items, items + likely_collisions(items * (items - 1) / 2, confidence)};

    /* Few registers have heavier tails than the normal law, and a true count is a whole number. */
    double m = (double)exs_ull_register_count(count->p);
    double factor = exp(exs_deviations_for(confidence) * count->relative_error * (1 + 1 / m));

    return (ExsBounds){floor(items / factor), count->is_full ? 0x1p64 : ceil(items * factor)};
}

ExsBounds exs_ull_bounds(const ExsUllView *view, double confidence)
{
    ExsUllCount count = exs_ull_count(view);

    return exs_ull_count_bounds(&count, confidence);
}

static ExsUllOverlap overlap_of_tokens(const ExsUllView *a, const ExsUllView *b, double confidence)
{
    double shared = 0;

    for (size_t i = 0, j = 0; i < a->token_count && j < b->token_count;) {
        uint32_t least = EXS_MIN(a->tokens[i], b->tokens[j]);

        shared += a->tokens[i] == b->tokens[j];
        i += a->tokens[i] == least;
        j += b->tokens[j] == least;
    }

    /* A collision within the shared items hides one; one across the two sides invents one. */
    double each_side = (1 + confidence) / 2;
    double hidden = likely_collisions(shared * (shared - 1) / 2, each_side);
    double invented =
        likely_collisions((a->token_count - shared) * (b->token_count - shared), each_side);

    return (ExsUllOverlap){shared, {fmax(shared - invented, 0), shared + hidden}};
}

typedef struct Sizes {
    double a;
    double b;
    double a_error; /* absolute standard errors */
    double b_error;
    double relative_error; /* of the union */
} Sizes;

/*
 * The standard error of a + b - union if the true overlap is the one given. The three estimates
 * share items, and so err together: two of them correlate about as their Jaccard similarity.
 */
static double overlap_error(const Sizes *sizes, double overlap)
{
    double either = sizes->a + sizes->b - overlap;
    double union_error = sizes->relative_error * either;
    double variance = union_error * union_error + sizes->a_error * sizes->a_error +
                      sizes->b_error * sizes->b_error +
                      2 *
                          (sizes->a_error * sizes->b_error * overlap -
                           union_error * (sizes->a_error * sizes->a + sizes->b_error * sizes->b)) /
                          either;

    return sqrt(fmax(variance, 0));
}

static ExsUllView union_of(const ExsUllView *a, const ExsUllView *b)
{
    ExsUllBuilder *builder = exs_ull_create(EXS_SCRATCH, a->params);

    exs_ull_merge(builder, a);
    exs_ull_merge(builder, b);
    return exs_ull_finish(builder);
}

/* A dense side as the union sees it, so that the two use the same estimator. */
static double estimate_within(const ExsUllView *side, const ExsUllView *both)
{
    ExsUllView like_union = *side;

    like_union.params = both->params;
    return exs_ull_estimate(&like_union);
}

ExsUllOverlap exs_ull_overlap(const ExsUllView *a, const ExsUllView *b, double confidence)
{
    double deviations = exs_deviations_for(confidence);
    ExsUllView both = union_of(a, b);

    if (exs_ull_is_sparse(a) && exs_ull_is_sparse(b))
        return overlap_of_tokens(a, b, confidence);

    Sizes sizes = {.a = estimate_within(a, &both), .b = estimate_within(b, &both)};

    if (sizes.a == 0 || sizes.b == 0)
        return (ExsUllOverlap){0, {0, 0}};

    ExsUllCount all = exs_ull_count(&both);

    /* Registers at a ceiling tell less than the usual error assumes. */
    sizes.relative_error =
        fmax(exs_ull_standard_error(both.params), both.params.ceiling ? all.relative_error : 0);
    sizes.a_error = exs_ull_is_sparse(a) ? 0 : sizes.relative_error * sizes.a;
    sizes.b_error = exs_ull_is_sparse(b) ? 0 : sizes.relative_error * sizes.b;

    double either = all.estimate;
    double raw = sizes.a + sizes.b - either;
    double smaller = fmin(sizes.a, sizes.b);
    double estimate = fmin(fmax(raw, 0), smaller);

    /* A small side shows in the union as a few jumps of about this size, and not as normal noise.
     */
    double jump = 2 * sizes.relative_error * sizes.relative_error * either;
    double spare = deviations * deviations * jump / 2;

    /* The error is least at a full overlap, so the lower bound is found from below. */
    double lower = 0;

    for (int i = 0; i < 20; i++)
        lower = fmin(fmax(raw - deviations * overlap_error(&sizes, lower) - spare, 0), estimate);

    double upper = estimate + deviations * overlap_error(&sizes, estimate) + spare;
    double each_side = fmin((1 + confidence) / 2, nextafter(1, 0));
    double most = fmin(exs_ull_bounds(a, each_side).upper, exs_ull_bounds(b, each_side).upper);

    if (all.is_full)
        return (ExsUllOverlap){estimate, {0, fmax(most, estimate)}};
    return (ExsUllOverlap){estimate, {floor(lower), fmax(fmin(ceil(upper), most), estimate)}};
}
