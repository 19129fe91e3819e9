#include "sketch/topk/builder.h"

#include "base/memory.h"
#include "sketch/topk/narrow.h"
#include "sketch/topk/order.h"

/* How many counters the table holds before it is pruned, for each that the sketch keeps. */
#define WIDTH_FACTOR 5

/* A table narrower than this saves little memory, and loses much accuracy. */
#define MIN_WIDTH 256

/* The entries that a merge takes at once, each a bit of a word. */
#define MERGE_BATCH 64

/* Three short items. */
#define FIRST_BLOCK_SIZE 128
#define FIRST_SLOT_COUNT 8

/* Holds the largest sketch with room to spare, and is the largest that the server allocates. */
#define MAX_BLOCK_SIZE (2 * EXS_TOPK_MAX_BYTES)

static size_t width_of(const ExsTopkBuilder *builder)
{
    return EXS_MAX(WIDTH_FACTOR * (size_t)builder->capacity, MIN_WIDTH);
}

static size_t counter_limit(const ExsTopkBuilder *builder)
{
    return builder->slot_count / 2;
}

static void update_room(ExsTopkBuilder *builder)
{
    builder->room = (uint32_t)EXS_MIN(counter_limit(builder), width_of(builder));
}

static void use_block(ExsTopkBuilder *builder, size_t size, size_t slot_count)
{
    builder->slots = exs_alloc(exs_arena_of(builder), size);
    builder->slot_count = (uint32_t)slot_count;
    builder->counters = (ExsTopkCounter *)(builder->slots + slot_count);
    builder->end = (uint8_t *)builder->slots + size;
    update_room(builder);
}

static void fill_slots(ExsTopkBuilder *builder)
{
    const ExsTopkBuilder table = *builder; /* a copy, which stores to the slots can't alias */

    exs_clear(table.slots, table.slot_count * sizeof *table.slots);
    for (uint32_t i = 0; i < table.size; i++) {
        exs_check_interrupts_at(i);
        *exs_topk_slot(&table, table.counters[i].hash) = i + 1;
    }
}

ExsTopkBuilder *exs_topk_create(ExsArena *arena, int32_t capacity)
{
    ExsTopkBuilder *builder = exs_alloc(arena, sizeof *builder);

    *builder = (ExsTopkBuilder){.capacity = capacity, .salt = exs_topk_salt(builder)};
    use_block(builder, FIRST_BLOCK_SIZE, FIRST_SLOT_COUNT);
    fill_slots(builder);
    return builder;
}

/* Zeros past the last counter, so that admitting an item needn't touch the credits. */
static void allocate_credits(ExsTopkBuilder *builder)
{
    uint64_t *old = builder->credits;

    builder->credits = exs_alloc_zero(exs_arena_of(builder), counter_limit(builder) * sizeof *old);
    if (old)
        memcpy(builder->credits, old, builder->size * sizeof *old);
    exs_free(old);
}

static size_t least_slot_count(const ExsTopkBuilder *builder, size_t counters)
{
    return EXS_MAX(exs_ceil_power_of_two(2 * counters), builder->slot_count);
}

static size_t table_size(size_t slots, size_t counters, size_t bytes)
{
    return slots * sizeof(uint32_t) + counters * sizeof(ExsTopkCounter) + bytes;
}

/* Moves to a block that holds that many counters and bytes of items. */
static void grow(ExsTopkBuilder *builder, size_t counters, size_t bytes)
{
    ExsTopkBuilder old = *builder;
    size_t least_slots = least_slot_count(builder, counters);
    size_t size = exs_ceil_power_of_two(table_size(least_slots, counters, bytes));
    size_t slots = least_slots;

    /* Spare bytes go to slots: the emptier those are, the more probes end at the first. */
    while (2 * slots <= EXS_MIN(size / 16, 8 * counters) &&
           table_size(2 * slots, counters, bytes) <= size)
        slots *= 2;
    use_block(builder, size, slots);
    exs_copy(builder->counters, old.counters, old.size * sizeof *old.counters);
    exs_copy(builder->end - old.depth, old.end - old.depth, old.depth);
    exs_free(old.slots);
    if (builder->credits)
        allocate_credits(builder);
    fill_slots(builder);
}

/* Items lie in the order of their counters, so each moves only over those that were dropped. */
static void close_gaps(ExsTopkBuilder *builder)
{
    uint8_t *end = builder->end;
    uint32_t depth = 0;

    for (ExsTopkCounter *at = builder->counters, *stop = at + builder->size; at < stop; at++) {
        depth += at->size;
        if (at->depth != depth)
            exs_topk_move_bytes(end - depth, end - at->depth, at->size);
        at->depth = depth;
    }
    builder->depth = depth;
}

/* Leaves up to `contenders` that have the most excess, and the highest counts: `most` in all. */
static void prune(ExsTopkBuilder *builder, size_t contenders, size_t most)
{
    if (!builder->credits)
        allocate_credits(builder);

    ExsTopkCounter *counters = builder->counters;
    uint64_t *credits = builder->credits;
    size_t size = builder->size;
    uint64_t *values = exs_alloc(EXS_SCRATCH, size * sizeof *values);

    for (size_t i = 0; i < size; i++)
        values[i] = counters[i].count - credits[i];

    ExsCut by_excess = exs_find_cut(values, size, contenders);

    for (size_t i = 0; i < size; i++)
        values[i] = counters[i].count;

    size_t leaders = EXS_MIN(width_of(builder) / WIDTH_FACTOR, most - by_excess.above);
    ExsCut by_count = exs_find_cut(values, size, leaders);
    size_t ties = leaders - by_count.above;
    size_t kept = 0;
    uint64_t rise = 0;

    exs_free(values);
    for (size_t i = 0; i < size; i++) {
        uint64_t count = counters[i].count;
        uint64_t excess = count - credits[i];
        size_t is_kept_tie = (size_t)(count == by_count.value) & (ties > 0);
        size_t is_kept = (excess > by_excess.value) | (count > by_count.value) | is_kept_tie;

        counters[kept] = counters[i];
        credits[kept] = credits[i];
        rise = EXS_MAX(rise, excess & ((uint64_t)is_kept - 1));
        kept += is_kept;
        ties -= is_kept_tie;
    }
    for (size_t i = 0; i < kept; i++)
        credits[i] = EXS_MIN(credits[i] + rise, counters[i].count);
    memset(credits + kept, 0, (size - kept) * sizeof *credits);
    builder->size = (uint32_t)kept;
    builder->threshold += rise;
    builder->least_leader = by_count.value;
    close_gaps(builder);
    fill_slots(builder);
}

static void prune_if_full(ExsTopkBuilder *builder)
{
    size_t width = width_of(builder);

    if (builder->size >= width)
        prune(builder, width / 2, width);
}

static bool fits(const ExsTopkBuilder *builder, size_t item_size)
{
    return builder->size < counter_limit(builder) && exs_topk_has_bytes(builder, item_size);
}

/* Long items can fill the largest block before the table is full. Then it does without width. */
static void reserve(ExsTopkBuilder *builder, size_t item_size)
{
    size_t counters = builder->size + 1;

    if (table_size(least_slot_count(builder, counters), counters, builder->depth + item_size) >
        MAX_BLOCK_SIZE) {
        if (builder->size > (size_t)builder->capacity)
            prune(builder, (size_t)builder->capacity, (size_t)builder->capacity);
        while (builder->is_union && builder->depth > EXS_TOPK_MAX_BYTES)
            prune(builder, builder->size / 4, builder->size / 2);
        exs_topk_check_bytes(builder->depth);
    }
    if (!fits(builder, item_size))
        grow(builder, builder->size + 1, builder->depth + item_size);
}

void exs_topk_make_room(ExsTopkBuilder *builder, size_t item_size)
{
    prune_if_full(builder);
    if (!fits(builder, item_size))
        reserve(builder, item_size);
}

void exs_topk_reject_total(void)
{
    exs_fail(EXS_OUT_OF_RANGE, "Scale the weights down.",
             "the total weight of a topk is out of range for type bigint");
}

static int32_t merged_capacity(const ExsTopkBuilder *builder, const ExsTopkView *from)
{
    if ((builder->total == 0) != (from->total == 0))
        return builder->total == 0 ? from->capacity : builder->capacity;
    return EXS_MIN(builder->capacity, from->capacity);
}

static size_t bytes_of(const ExsTopkEntry *entries, size_t count)
{
    size_t bytes = 0;

    for (size_t i = 0; i < count; i++)
        bytes += entries[i].item.size;
    return bytes;
}

/* One step to the size of a first sketch, in place of many doublings. */
static void grow_for(ExsTopkBuilder *builder, const ExsTopkView *from)
{
    size_t bytes = bytes_of(from->entries, from->size);

    if (from->size > counter_limit(builder) ||
        !exs_topk_has_bytes(builder, (from->size - 1) * sizeof(ExsTopkCounter) + bytes))
        grow(builder, from->size, bytes);
}

static void add_entry(ExsTopkBuilder *builder, size_t position, const ExsTopkEntry *entry,
                      uint64_t threshold)
{
    builder->counters[position].count += entry->count;
    if (threshold > 0)
        builder->credits[position] += threshold - entry->doubt;
}

/* Whether the slot so many past the hash's first holds another item. Sets what it holds. */
EXS_INLINE bool must_go_on(const ExsTopkBuilder *table, uint64_t hash, size_t round, uint32_t *held)
{
    uint32_t slot = table->slots[(exs_topk_home(table, hash) + round) & (table->slot_count - 1)];

    *held = slot;
    return (slot != 0) & (table->counters[slot - (slot != 0)].hash != hash);
}

/*
 * Each entry's position plus 1, or 0. Whether a probe ends can't be predicted, so those that don't
 * are marked for another round, without a branch.
 */
static void find_entries(const ExsTopkBuilder *builder, const ExsTopkEntry *entries, size_t count,
                         uint32_t *found)
{
    const ExsTopkBuilder table = *builder;
    uint64_t open = 0;

    for (size_t i = count; i-- > 0;)
        open = 2 * open + must_go_on(&table, entries[i].hash, 0, &found[i]);
    for (size_t round = 1; open != 0; round++) {
        uint64_t ended = 0;

        for (uint64_t left = open; left != 0; left &= left - 1) {
            int i = __builtin_ctzll(left);

            ended |= (uint64_t)!must_go_on(&table, entries[i].hash, round, &found[i]) << i;
        }
        open -= ended;
    }
}

/*
 * Most of a pruned part is its rarest items, whose upper bound is its threshold. Dropping one costs
 * no error, and the next pruning would, so a new one isn't admitted unless it is among the leaders.
 */
static void merge_batch(ExsTopkBuilder *builder, const ExsTopkEntry *entries, size_t count,
                        uint64_t threshold)
{
    uint64_t least_leader = builder->least_leader;
    uint32_t found[MERGE_BATCH];
    uint64_t known = 0;
    uint64_t wanted = 0;

    if (builder->size > 0)
        find_entries(builder, entries, count, found);
    else
        memset(found, 0, sizeof found);
    for (size_t i = count; i-- > 0;) {
        uint64_t weight = entries[i].count;

        known = 2 * known + (found[i] != 0);
        wanted = 2 * wanted + ((weight + entries[i].doubt > threshold) | (weight >= least_leader));
    }
    wanted &= ~known;
    for (; known != 0; known &= known - 1) {
        int i = __builtin_ctzll(known);

        add_entry(builder, found[i] - 1, &entries[i], threshold);
    }
    for (; wanted != 0; wanted &= wanted - 1) {
        const ExsTopkEntry *entry = &entries[__builtin_ctzll(wanted)];

        if (!fits(builder, entry->item.size))
            reserve(builder, entry->item.size);

        uint32_t *slot = exs_topk_slot(builder, entry->hash);

        if (*slot == 0)
            exs_topk_place(builder, slot, entry->hash, entry->item, 0);
        add_entry(builder, *slot - 1, entry, threshold);
    }
}

/* The table outgrows its width rather than be pruned on the way, so that a || b is b || a. */
void exs_topk_merge(ExsTopkBuilder *builder, const ExsTopkView *from)
{
    exs_kinds_merge(&builder->kinds, from->kinds, "topk", true);
    if (builder->total + from->total > INT64_MAX)
        exs_topk_reject_total();
    prune_if_full(builder);
    builder->capacity = merged_capacity(builder, from);
    builder->is_union |= builder->total > 0;
    builder->is_unbounded |= from->is_unbounded;
    builder->total += from->total;
    builder->threshold += from->threshold;
    update_room(builder);
    if (builder->size == 0 && from->size > 0)
        grow_for(builder, from);
    if (from->threshold > 0 && !builder->credits)
        allocate_credits(builder);
    for (size_t start = 0; start < from->size; start += MERGE_BATCH) {
        exs_check_interrupts_at(start + MERGE_BATCH - 1);
        merge_batch(builder, from->entries + start, EXS_MIN(from->size - start, MERGE_BATCH),
                    from->threshold);
    }
}

ExsTopkView exs_topk_finish(const ExsTopkBuilder *builder, bool partial)
{
    bool is_wide = partial && builder->depth < EXS_TOPK_MAX_BYTES / 16;
    size_t keep = is_wide ? exs_topk_partial_size(builder->capacity) : (size_t)builder->capacity;
    ExsTopkEntry *entries = exs_alloc(EXS_SCRATCH, builder->size * sizeof *entries);
    ExsTopkView view = {
        .capacity = builder->capacity,
        .is_unbounded = builder->is_unbounded,
        .is_partial = partial,
        .kinds = builder->kinds,
        .total = builder->total,
        .threshold = builder->threshold,
        .size = EXS_MIN(builder->size, keep),
    };

    for (size_t i = 0; i < builder->size; i++) {
        const ExsTopkCounter *counter = &builder->counters[i];

        entries[i] = (ExsTopkEntry){
            counter->hash,
            counter->count,
            builder->threshold - (builder->credits ? builder->credits[i] : 0),
            {builder->end - counter->depth, counter->size, counter->form},
        };
    }
    if (view.size < builder->size)
        exs_topk_narrow(&view, entries, builder->size);
    if (builder->spell)
        builder->spell(builder->pending_type, entries, view.size);
    while (builder->is_union && bytes_of(entries, view.size) > EXS_TOPK_MAX_BYTES) {
        size_t count = view.size;

        view.size -= count / 16;
        exs_topk_narrow(&view, entries, count);
    }
    exs_topk_check_bytes(bytes_of(entries, view.size));
    view.entries = partial ? entries : exs_topk_sorted(entries, view.size);
    if (!partial)
        exs_free(entries);
    return view;
}

ExsTopkView exs_topk_downsize(const ExsTopkView *view, int64_t capacity)
{
    exs_check_parameter("capacity", capacity, 1, view->capacity);

    ExsTopkBuilder *builder = exs_topk_create(EXS_SCRATCH, view->capacity);

    exs_topk_merge(builder, view);
    builder->capacity = (int32_t)capacity;
    return exs_topk_finish(builder, false);
}

/* A counter, its slots and a short item take 40 bytes, and a block is three quarters full. */
double exs_topk_memory(int32_t capacity, double distinct)
{
    double width = (double)width_of(&(ExsTopkBuilder){.capacity = capacity});

    if (distinct > width)
        return 66 * width;
    return (double)exs_ceil_power_of_two(sizeof(ExsTopkBuilder)) +
           EXS_MAX(FIRST_BLOCK_SIZE, 54 * distinct);
}
