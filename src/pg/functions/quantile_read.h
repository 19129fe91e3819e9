/* The arguments of the functions that read percentiles. */
#ifndef EXS_PG_FUNCTIONS_QUANTILE_READ_H
#define EXS_PG_FUNCTIONS_QUANTILE_READ_H

#include "pg/call.h"

/* Of the first argument, a kll, req or exphist. NULL is the sketch of no rows. */
const ExsDistribution *exs_distribution_argument(FunctionCallInfo fcinfo);

/* An array that is not NULL. Fails unless its elements are increasing numbers. */
const double *exs_edges_argument(FunctionCallInfo fcinfo, int argument, int *count);

#endif
