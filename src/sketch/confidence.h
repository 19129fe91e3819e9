/* What the error bounds of all four families share. */
#ifndef EXS_SKETCH_CONFIDENCE_H
#define EXS_SKETCH_CONFIDENCE_H

typedef struct ExsBounds {
    double lower;
    double upper;
} ExsBounds;

/* Fails unless 0 < confidence < 1. */
void exs_check_confidence(double confidence);

/* How many standard deviations around its mean hold that share of a normal distribution. */
double exs_deviations_for(double confidence);

#endif
