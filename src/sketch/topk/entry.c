#include "sketch/topk/entry.h"

#include "sketch/hash.h"

/* Each is a bit of a word. */
#define BATCH 64

/* XXH3 takes one way up to this size, and another above it. */
#define ONE_WORD 8

EXS_INLINE void hash_entry(ExsTopkEntry *entry)
{
    ExsTopkItem item = entry->item;

    if (item.form == EXS_TOPK_INTEGER)
        entry->hash = exs_topk_hash_of(item);
    else if (!exs_topk_keeps_hash(item.form))
        entry->hash = item.size <= EXS_SHORT_HASH_INPUT
                          ? XXH3_len_0to16_64b(item.bytes, item.size, XXH3_kSecret, 0)
                          : exs_topk_hash_of(item);
}

/* Sizes that straddle a word would mispredict every other hash, so each side goes by itself. */
void exs_topk_hash_entries(ExsTopkEntry *entries, size_t count)
{
    for (size_t start = 0; start < count; start += BATCH) {
        ExsTopkEntry *batch = entries + start;
        size_t size = EXS_MIN(count - start, BATCH);
        uint64_t shorter = 0;

        exs_check_interrupts();
        for (size_t i = size; i-- > 0;)
            shorter = 2 * shorter + (batch[i].item.size <= ONE_WORD);

        uint64_t longer = shorter ^ UINT64_MAX >> (BATCH - size);

        for (; shorter != 0; shorter &= shorter - 1)
            hash_entry(&batch[__builtin_ctzll(shorter)]);
        for (; longer != 0; longer &= longer - 1)
            hash_entry(&batch[__builtin_ctzll(longer)]);
    }
}
