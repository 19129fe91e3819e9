/* A family's parameters, described once: for constructors, aggregates and type modifiers. */
#ifndef EXS_SKETCH_PARAMS_H
#define EXS_SKETCH_PARAMS_H

#include "base/bits.h"

#define EXS_MAX_PARAMS 5

typedef enum ExsParamType {
    EXS_INTEGER_PARAM,
    EXS_BIGINT_PARAM,
    EXS_BOOLEAN_PARAM,
} ExsParamType;

typedef struct ExsParam {
    const char *name;
    ExsParamType type;
    int64_t fallback;
    int64_t low; /* the range of an integer; the other types take any value */
    int64_t high;
    const char *choices; /* for messages, where not all of the range is allowed */
} ExsParam;

#define EXS_SEED_PARAM                                                                             \
    {                                                                                              \
        "seed", EXS_BIGINT_PARAM, 0, 0, 0, NULL                                                    \
    }

/* The values, in the order of the family's SQL arguments. The rest are 0. */
typedef struct ExsParams {
    int64_t values[EXS_MAX_PARAMS];
} ExsParams;

#endif
