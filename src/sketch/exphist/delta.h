#ifndef EXS_SKETCH_EXPHIST_DELTA_H
#define EXS_SKETCH_EXPHIST_DELTA_H

#include "sketch/exphist/view.h"

/* What a cumulative histogram gained, in scratch memory; all of `newer` if it was restarted. */
ExsExphistView exs_exphist_delta(const ExsExphistView *newer, const ExsExphistView *older);

#endif
