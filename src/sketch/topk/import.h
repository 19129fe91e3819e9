/* A topk from another library's list of items and counts. */
#ifndef EXS_SKETCH_TOPK_IMPORT_H
#define EXS_SKETCH_TOPK_IMPORT_H

#include "sketch/topk/view.h"

typedef struct ExsTopkList {
    ExsKind kind;
    ExsTopkEntry *entries; /* each with its item, any hash that is kept, and a count above 0 */
    size_t size;
    size_t capacity; /* what the other library would keep, if that is known */
    uint64_t total;
    uint64_t doubt; /* the most that any item's count can lack, listed or not */
} ExsTopkList;

/* Call it before allocating the entries. */
void exs_topk_check_list_size(size_t size);

/* Checks the list in full. `reader` names it in messages. */
ExsTopkView exs_topk_from_list(ExsTopkList list, const ExsReader *reader);

/* Rejects a threshold that the weight missing from the counts can't explain. */
void exs_topk_check_threshold(const ExsReader *reader, uint64_t threshold, uint64_t missing);

#endif
