/* Theta's variants for aggregates, which share its stored id and have no row in the table. */
#ifndef EXS_SKETCH_THETA_FAMILY_H
#define EXS_SKETCH_THETA_FAMILY_H

#include "sketch/family.h"

/* Starts builders with DataSketches' hash, and has their default seed. */
extern const ExsFamily exs_theta_datasketches_family;

/* Its merge intersects. It takes no items. */
extern const ExsFamily exs_theta_intersection_family;

/*
 * SQL's NULL as an operand of that merge: the empty set, with no parameters of its own. Where there
 * was nothing else, it is also the result.
 */
#define EXS_THETA_NULL ((ExsThetaView){.threshold = EXS_NO_THRESHOLD})

static inline bool exs_theta_is_null(const ExsThetaView *view)
{
    return view->params.k == 0;
}

#endif
