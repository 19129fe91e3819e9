/*
 * Each of n items lies below the threshold with a probability p, so the number of keys m is
 * binomial. Zubkov and Serov (2013) bound its tails at every n, p and m: P(X <= m) is at most the
 * normal tail at the signed root of the deviance of m + 1, and P(X >= m) that at the deviance of
 * m - 1. A bound is where that deviance reaches the square of the confidence's deviations.
 */
#include "sketch/theta/estimate.h"

#include <math.h>

#include "sketch/theta/algebra.h"

/* Far below one item, or any digit of a share that is worth reading. */
#define TOLERANCE 1e-12

double exs_theta_sampling_rate(const ExsThetaView *view)
{
    return (double)exs_hash_limit(view->threshold, exs_theta_precision(&view->params)) / 0x1p63;
}

double exs_theta_estimate(const ExsThetaView *view)
{
    return (double)view->count / exs_theta_sampling_rate(view);
}

/* `hits` of `trials`, at a probability of `share` each. */
typedef struct Binomial {
    double hits;
    double trials;
    double share;
} Binomial;

static double deviance(const Binomial *draw)
{
    double misses = draw->trials - draw->hits;
    double of_hits = draw->hits * log(draw->hits / (draw->trials * draw->share));
    double of_misses = misses * (log1p(-draw->hits / draw->trials) - log1p(-draw->share));

    return 2 * ((draw->hits > 0 ? of_hits : 0) + (misses > 0 ? of_misses : 0));
}

/* Moves a field of the draw from `inside` toward `outside`, until the deviance passes the limit. */
static double solve(Binomial *draw, double *field, double inside, double outside, double limit)
{
    for (int step = 0; step < 128 && fabs(outside - inside) > TOLERANCE * inside; step++) {
        *field = (inside + outside) / 2;
        if (deviance(draw) <= limit)
            inside = *field;
        else
            outside = *field;
    }
    return outside;
}

ExsBounds exs_theta_bounds(const ExsThetaView *view, double confidence)
{
    double count = (double)view->count;
    double rate = exs_theta_sampling_rate(view);

    exs_check_confidence(confidence);
    if (rate == 1)
        return (ExsBounds){count, count};

    double limit = pow(exs_deviations_for(confidence), 2);
    Binomial more = {.hits = count + 1, .share = rate};
    Binomial fewer = {.hits = count - 1, .share = rate};

    /* The deviance is at least (mean - hits)^2 / mean, which passes the limit before `far`. */
    double far = (2 * more.hits + limit) / rate;
    double upper = solve(&more, &more.trials, more.hits / rate, far, limit);
    double lower =
        count > 1 ? solve(&fewer, &fewer.trials, fewer.hits / rate, fewer.hits, limit) : 0;

    return (ExsBounds){fmax(floor(lower), count), ceil(upper)};
}

/* A set's keys are a sample of it without replacement, which errs less than a binomial. */
static ExsThetaShare share_of(size_t hits, size_t keys, bool is_certain, double confidence)
{
    double limit = pow(exs_deviations_for(confidence), 2);
    double total = (double)keys;
    double share = keys > 0 ? (double)hits / total : NAN;
    Binomial more = {.hits = (double)hits + 1, .trials = total};
    Binomial fewer = {.hits = (double)hits - 1, .trials = total};
    ExsThetaShare result = {share, {0, 1}};

    if (is_certain && keys > 0)
        return (ExsThetaShare){share, {share, share}};
    if (fewer.hits > 0)
        result.bounds.lower = solve(&fewer, &fewer.share, fewer.hits / total, 0, limit);
    if (more.hits < total)
        result.bounds.upper = solve(&more, &more.share, more.hits / total, 1, limit);
    return result;
}

ExsThetaShare exs_theta_jaccard(const ExsThetaView *a, const ExsThetaView *b, double confidence)
{
    ExsThetaOverlap overlap = exs_theta_overlap(a, b);
    bool has_empty_side = exs_theta_is_empty(a) || exs_theta_is_empty(b);

    /* A sample without keys reads as no overlap, which only an empty side makes certain. */
    return share_of(overlap.shared, EXS_MAX(overlap.total, 1), overlap.is_exact || has_empty_side,
                    confidence);
}

ExsThetaShare exs_theta_share(const ExsThetaView *a, const ExsThetaView *b, double confidence)
{
    ExsThetaOverlap overlap = exs_theta_overlap(a, b);

    /* A small set can lie whole below a large one's threshold. */
    bool is_whole = exs_theta_is_exact(a) && overlap.of_first == a->count;

    return share_of(overlap.shared, overlap.of_first, is_whole || exs_theta_is_empty(b),
                    confidence);
}
