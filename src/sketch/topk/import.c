#include "sketch/topk/import.h"

#include "sketch/topk/order.h"

void exs_topk_check_threshold(const ExsReader *reader, uint64_t threshold, uint64_t missing)
{
    if (threshold > missing || (threshold == 0 && missing > 0))
        exs_reject(reader, "the counts lack %llu of the total, so their error cannot be %llu",
                   (unsigned long long)missing, (unsigned long long)threshold);
}

void exs_topk_check_list_size(size_t size)
{
    if (size > EXS_TOPK_MAX_CAPACITY)
        exs_fail(EXS_OVER_LIMIT, NULL, "%zu items are over the limit of %d for a topk", size,
                 EXS_TOPK_MAX_CAPACITY);
}

ExsTopkView exs_topk_from_list(ExsTopkList list, const ExsReader *reader)
{
    uint64_t missing = exs_expect(reader, "the total", list.total, 0, INT64_MAX);
    size_t bytes = 0;

    for (size_t i = 0; i < list.size; i++) {
        ExsTopkEntry *entry = &list.entries[i];

        if (entry->count > missing)
            exs_reject(reader, "the counts add up to more than the total");
        missing -= entry->count;
        bytes += entry->item.size;
        entry->doubt = list.doubt;
    }
    exs_topk_check_threshold(reader, list.doubt, missing);
    exs_topk_check_bytes(bytes);
    exs_topk_hash_entries(list.entries, list.size);

    /* Never below the default, or a small import would narrow every rollup that it joins. */
    size_t capacity = EXS_MAX(EXS_MAX(list.capacity, list.size), EXS_TOPK_DEFAULT_CAPACITY);
    ExsTopkView view = {
        .capacity = (int32_t)EXS_MIN(capacity, EXS_TOPK_MAX_CAPACITY),
        .kinds = list.total > 0 ? exs_kinds_of(list.kind) : EXS_NO_KINDS,
        .total = list.total,
        .threshold = list.doubt,
        .size = list.size,
        .entries = exs_topk_sorted(list.entries, list.size),
    };

    exs_topk_validate(&view, reader);
    return view;
}
