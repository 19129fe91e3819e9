/* Choosing the entries that a topk stores. */
#ifndef EXS_SKETCH_TOPK_NARROW_H
#define EXS_SKETCH_TOPK_NARROW_H

#include "sketch/topk/view.h"

/*
 * Of `count` entries under the view's threshold, moves to the front as many as its size, which is
 * fewer, and raises the threshold to cover the rest. The choice doesn't depend on their order.
 */
void exs_topk_narrow(ExsTopkView *view, ExsTopkEntry *entries, size_t count);

#endif
