#ifndef TEST_SUPPORT_TOPK_H
#define TEST_SUPPORT_TOPK_H

#include "sketch/topk/builder.h"
#include "support/samples.h"

/* The n-th item of a form, with its hash. Its bytes last until the next call. */
ExsTopkEntry topk_item(ExsTopkForm form, uint64_t item);

void topk_add(ExsTopkBuilder *builder, ExsTopkForm form, uint64_t item, uint64_t weight);

/* A DataSketches image of text or integer items, with the view's threshold as its offset. */
ExsWriter frequent_items_image(const ExsTopkView *view);

/*
 * Reads the bytes as an image of each item type, and as a partial state, and exercises whatever is
 * accepted. Returns whether anything was.
 */
bool exercise_topk_bytes(const uint8_t *bytes, size_t size);

#endif
