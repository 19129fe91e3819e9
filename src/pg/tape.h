/*
 * A sequence of varlenas that goes on in a temporary file once it has filled its memory. Unlike a
 * tuplestore, it is read from any place that was noted, and can be cut short and written again.
 */
#ifndef EXS_PG_TAPE_H
#define EXS_PG_TAPE_H

#include "pg/compat.h"

#include "nodes/execnodes.h"

typedef struct ExsTape ExsTape;

/* It lasts through the query, but is emptied whenever the expression context is shut down. */
ExsTape *exs_tape_create(ExprContext *owner, size_t most_memory);

/* The place of the next value to be written. The first is at 0. */
uint64 exs_tape_end(const ExsTape *tape);

/* Takes NULL. A TOAST pointer is kept as it is. */
void exs_tape_write(ExsTape *tape, const struct varlena *value);

/* Moves `place` on. The value is in scratch memory, or the tape's own until that is written. */
const struct varlena *exs_tape_read(ExsTape *tape, uint64 *place);

/* Moves `place` on, and tells whether the value there is other than NULL. */
bool exs_tape_skip(ExsTape *tape, uint64 *place);

/* Forgets the values from that place on. From 0, it also gives up the file. */
void exs_tape_truncate(ExsTape *tape, uint64 place);

#endif
