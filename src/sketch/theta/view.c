#include "sketch/theta/view.h"

#include "codec/packed.h"
#include "kernel/gaps.h"

ExsThetaParams exs_theta_common_params(ExsThetaParams a, ExsThetaParams b)
{
    bool takes_b = a.hash.function != b.hash.function ? a.hash.function < b.hash.function
                                                      : a.hash.seed < b.hash.seed;

    return (ExsThetaParams){takes_b ? b.hash : a.hash, EXS_MIN(a.k, b.k)};
}

uint64_t exs_theta_threshold_at(const ExsThetaView *view, int precision)
{
    return exs_coarsen_threshold(view->threshold, exs_theta_precision(&view->params), precision);
}

_Static_assert(EXS_GAP_RUN == EXS_BLOCK, "the kernel takes one full block");

/* The next keys after keys[-1]. */
static void unpack_block(ExsReader *reader, uint64_t *keys, size_t count)
{
    size_t size = exs_remaining(reader);
    uint64_t key = keys[-1];

    if (count == EXS_BLOCK && size > 0 &&
        exs_try_adding_gaps(reader->at + 1, size - 1, *reader->at, keys)) {
        reader->at += 1 + EXS_BLOCK / 8 * *reader->at;
        return;
    }
    exs_read_block(reader, keys, count);
    for (size_t i = 0; i < count; i++)
        keys[i] = key += keys[i];
}

/* Stops after the block that reaches the bound. */
static ExsSet unpack_keys(ExsReader *reader, size_t total, uint64_t bound)
{
    uint64_t *keys = exs_alloc(EXS_SCRATCH, total * sizeof(uint64_t));
    size_t count = 1;

    keys[0] = exs_read_varint(reader);
    while (count < total && keys[count - 1] < bound) {
        size_t size = exs_block_size(count, total);

        exs_check_interrupts_at(count / EXS_BLOCK);
        unpack_block(reader, keys + count, size);
        count += size;
    }
    return (ExsSet){keys, count};
}

ExsSet exs_theta_keys(const ExsThetaView *view, int precision, uint64_t threshold)
{
    int own = exs_theta_precision(&view->params);
    uint64_t bound = exs_coarsen_threshold(threshold, precision, own);
    ExsSet set = {view->keys, view->count};
    ExsReader reader = view->packed;

    exs_check_interrupts();
    if (!view->keys && view->count > 0)
        set = unpack_keys(&reader, view->count, bound);
    set = exs_set_below(set, bound);
    if (own == precision)
        return set;
    return exs_coarsen_keys(set, own, precision,
                            exs_alloc(EXS_SCRATCH, set.count * sizeof(uint64_t)));
}

void exs_theta_set_keys(ExsThetaView *view, ExsSet set)
{
    view->keys = set.keys;
    view->count = EXS_MIN(set.count, (size_t)view->params.k);
    if (set.count > view->count)
        view->threshold = set.keys[view->count];
}

void exs_theta_pack_keys(ExsWriter *writer, const ExsThetaView *view)
{
    ExsSet set = exs_theta_all_keys(view);

    if (set.count > 0)
        exs_write_varint(writer, set.keys[0]);
    for (size_t start = 1; start < set.count; start += EXS_BLOCK) {
        size_t size = exs_block_size(start, set.count);
        uint64_t gaps[EXS_BLOCK];

        exs_check_interrupts_at(start / EXS_BLOCK);
        for (size_t i = 0; i < size; i++)
            gaps[i] = set.keys[start + i] - set.keys[start + i - 1];
        exs_write_block(writer, gaps, size);
    }
}

void exs_theta_check_keys(const ExsThetaView *view)
{
    ExsReader reader = view->packed;
    ExsSet set = {view->keys, view->count};

    if (!view->keys && view->count > 0)
        set = unpack_keys(&reader, view->count, EXS_NO_THRESHOLD);
    if (!exs_keys_are_in_order(set,
                               EXS_MIN(view->threshold, exs_theta_last_key(&view->params) + 1)))
        exs_reject(&reader, "the hashes do not increase from above 0 to below the threshold");
    exs_read_end(&reader);
}
