/* Sorting any number of doubles with the fixed-size network and the merge kernel. */
#include "base/host.h"
#include "kernel/kernel.h"

/* Up to here, insertion beats filling the network's smallest block. */
#define INSERTION_LIMIT 12

/* Up to here, padding a block is always cheaper than splitting it. */
#define PADDING_LIMIT 128

static void insertion_sort(double *items, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        double item = items[i];
        size_t at = i;

        for (; at > 0 && items[at - 1] > item; at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}

static bool is_sorted(const double *items, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (items[i - 1] > items[i])
            return false;
    return true;
}

size_t exs_count_up_to(const double *items, size_t count, double value)
{
    size_t base = 0;

    if (count == 0)
        return 0;
    while (count > 1) {
        size_t half = count / 2;

        base += items[base + half - 1] <= value ? half : 0;
        count -= half;
    }
    return base + (items[base] <= value);
}

void exs_merge_adjacent(double *items, size_t split, size_t count)
{
    if (split == 0 || split == count || items[split - 1] <= items[split])
        return;

    /* Only where the runs overlap is there anything to move. */
    size_t start = exs_count_up_to(items, split, items[split]);
    size_t b_count = exs_count_up_to(items + split, count - split, items[split - 1]);
    size_t a_count = split - start;
    double on_stack[EXS_SORT_BLOCK];
    double *a = on_stack;

    if (a_count > EXS_SORT_BLOCK) {
        exs_check_interrupts();
        a = exs_alloc(EXS_SCRATCH, a_count * sizeof(double));
    }
    memcpy(a, items + start, a_count * sizeof(double));
    if (items[split + b_count - 1] <= a[0]) {
        /* The runs only change places, as they always do for descending input. */
        memmove(items + start, items + split, b_count * sizeof(double));
        memcpy(items + start + b_count, a, a_count * sizeof(double));
    } else {
        exs_kernels->merge_runs(a, a_count, items + split, b_count, items + start);
    }
    if (a != on_stack)
        exs_free(a);
}

void exs_sort(double *items, size_t count)
{
    if (count <= INSERTION_LIMIT) {
        insertion_sort(items, count);
        return;
    }
    if (is_sorted(items, count))
        return;

    size_t padded = exs_ceil_power_of_two(count);

    if (count <= PADDING_LIMIT || (count <= EXS_SORT_BLOCK && count > padded / 8 * 5)) {
        exs_kernels->sort_block(items, count);
        return;
    }
    exs_sort(items, padded / 2);
    exs_sort(items + padded / 2, count - padded / 2);
    exs_merge_adjacent(items, padded / 2, count);
}
