#ifndef EXS_PG_FUNCTIONS_EXPHIST_H
#define EXS_PG_FUNCTIONS_EXPHIST_H

#include "pg/datum.h"

static inline Datum exs_exphist_datum(ExsExphistView view)
{
    return exs_sketch_datum(&(ExsSketch){.family = &exs_exphist_family, .exphist = view});
}

#endif
