#include "sketch/confidence.h"

#include <math.h>
#include <stddef.h>

#include "base/error.h"

void exs_check_confidence(double confidence)
{
    if (!(confidence > 0 && confidence < 1))
        exs_fail(EXS_BAD_PARAMETER, NULL, "confidence must be above 0 and below 1, not %.15g",
                 confidence);
}

double exs_deviations_for(double confidence)
{
    /* Nine deviations leave less outside than the gap between 1 and the double below it. */
    double low = 0;
    double high = 9;

    exs_check_confidence(confidence);
    while (high - low > 1e-6) {
        double middle = (low + high) / 2;

        if (erfc(middle / sqrt(2)) > 1 - confidence)
            low = middle;
        else
            high = middle;
    }
    return high;
}
