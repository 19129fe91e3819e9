/* Catching the plain C's own failures, and nothing else. */
#ifndef EXS_PG_HOST_H
#define EXS_PG_HOST_H

#include "pg/compat.h"

#include "base/host.h"

int exs_sqlstate(ExsErrorCode code);

/*
 * False, with the reason, if the work calls exs_fail(). It must hold nothing but memory. The
 * server's errors pass through: a cancel, or a parallel worker's error that the leader rethrows.
 */
bool exs_try(void (*work)(void *argument), void *argument, ExsError *failure);

#endif
