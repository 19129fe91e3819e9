/* What a builder holds once its intake has been full. Only builder.c and finish.c see it. */
#ifndef EXS_SKETCH_QUANTILE_STATE_H
#define EXS_SKETCH_QUANTILE_STATE_H

#include "sketch/quantile/levels.h"

/* Under one part in so many, an addition leaves a base as it is, and a base is just a part. */
#define EXS_MINOR_PART 8

struct ExsQuantileState {
    uint64_t count; /* these two leave out the intake */
    uint64_t weight;
    double min_key; /* these two leave out the weighted rows as well */
    double max_key;
    ExsEntries weighted_rows; /* not yet sorted */
    ExsEntries tally;
    ExsLevels levels;

    /*
     * A compacted sketch that outweighed all before it. It is kept as it came, so that adding a
     * little to a large sketch, again and again, doesn't resample it each time.
     */
    ExsQuantileView *base;

    /* Of the keys. NULL while the tally holds them all, and they can still be added up there. */
    ExsAccumulator *sum;
};

#endif
