/*
 * The two open-addressed tables of a builder that is not yet plain. The server rounds a small
 * allocation up to a power of two, so each table fills one.
 */
#ifndef EXS_SKETCH_CMS_TABLES_H
#define EXS_SKETCH_CMS_TABLES_H

#include "sketch/cms/cms.h"

/* Crafted keys can clog a table. A search gives up after this many slots, and the table grows. */
#define EXS_MOST_PROBES 512

/* Empty while the count is 0. */
typedef struct __attribute__((packed, aligned(4))) ExsItemSlot {
    uint64_t hash;
    uint32_t count;
} ExsItemSlot;

/*
 * Never the last slot, so the next one exists. Hashes may be the user's own, and are mixed. Tables
 * of different sizes mix differently, or one that is filled in another's order would pile up.
 */
EXS_INLINE size_t exs_home_of_item(uint64_t hash, size_t slot_count)
{
    return ((hash * (EXS_GOLDEN * (2 * slot_count + 1)) >> 32) * (slot_count - 1)) >> 32;
}

/* Adds 1 to an item that is in its home or the next slot. Which of them takes no branch. */
EXS_INLINE bool exs_try_count_item(ExsItemSlot *slots, size_t slot_count, uint64_t hash)
{
    ExsItemSlot *slot = &slots[exs_home_of_item(hash, slot_count)];

    slot += slot->hash != hash;
    if (slot->hash != hash || slot->count == 0)
        return false;
    slot->count++;
    return true;
}

/* The item's slot, the empty one where it belongs, or NULL. */
EXS_INLINE ExsItemSlot *exs_find_item(ExsItemSlot *slots, size_t slot_count, uint64_t hash)
{
    size_t at = exs_home_of_item(hash, slot_count);

    for (size_t probes = 0; probes < EXS_MOST_PROBES; probes++) {
        if ((slots[at].hash == hash) | (slots[at].count == 0))
            return &slots[at];
        at = at + 1 == slot_count ? 0 : at + 1;
    }
    return NULL;
}

/*
 * From this size on, a table ends with room for hashes that wait to be counted. Among many groups
 * its slots are seldom in the CPU's cache, and those of a batch can all be fetched at once.
 */
#define EXS_BATCHED_TABLE_SIZE 2048
#define EXS_ITEM_BATCH_SIZE 15

EXS_INLINE size_t exs_item_slots_in(size_t size)
{
    return (size - (size < EXS_BATCHED_TABLE_SIZE ? 0 : EXS_ITEM_BATCH_SIZE * sizeof(uint64_t))) /
           sizeof(ExsItemSlot);
}

/* Small tables are many, so they are filled further. */
EXS_INLINE size_t exs_most_items(size_t slot_count)
{
    return slot_count < EXS_MOST_PROBES ? slot_count * 13 / 16 : slot_count * 5 / 8;
}

/* The bytes of the least table that holds that many items. */
size_t exs_item_table_size(size_t items);

/* A cell's slot is count * EXS_CMS_MAX_CELLS + cell, or 0 if it is empty. */
#define EXS_MAX_CELL_COUNT (UINT64_MAX / EXS_CMS_MAX_CELLS)

/* The cell's slot, the empty one where it belongs, or NULL. slot_count is a power of two. */
EXS_INLINE uint64_t *exs_find_cell(uint64_t *slots, size_t slot_count, size_t cell)
{
    size_t at = exs_mix(cell + slot_count);

    for (size_t probes = 0; probes < EXS_MOST_PROBES; probes++, at++) {
        uint64_t *slot = &slots[at & (slot_count - 1)];

        if ((*slot == 0) | (*slot % EXS_CMS_MAX_CELLS == cell))
            return slot;
    }
    return NULL;
}

/* These move a table's content to an empty one. False if that is clogged. */
bool exs_move_items(ExsItemSlot *into, size_t into_count, const ExsItemSlot *slots, size_t count);
bool exs_move_cells(uint64_t *into, size_t into_count, const uint64_t *slots, size_t count);

/* These fill in the form and the arrays of a view, in scratch memory, from `used` full slots. */
void exs_list_items(ExsCmsView *view, const ExsItemSlot *slots, size_t used);
void exs_list_cells(ExsCmsView *view, const uint64_t *slots, size_t slot_count, size_t used);

/* Turns a view of items that fill no counter into a sparse or plain one, and frees its arrays. */
void exs_place_items(ExsCmsView *view);

#endif
