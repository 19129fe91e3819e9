#include "sketch/cms/tally.h"

/* 1,024 bytes, with 338 places. The class must fit in the low three bits of a pointer. */
#define LARGEST_CLASS 6

#define ROSTER_SLOTS ((size_t)1 << EXS_ROSTER_SLOT_BITS)

/* Crafted hashes can clog a roster, and then go unlisted. */
#define MOST_ROSTER_PROBES 16

_Static_assert(offsetof(ExsCmsBuilder, items) == 0, "the first word tells a builder from a tally");

ExsRoster *exs_roster_create(ExsArena *arena, ExsCmsParams params, ExsKinds kinds)
{
    ExsRoster *roster = exs_alloc_zero(arena, sizeof *roster);

    roster->params = params;
    roster->kinds = kinds;
    return roster;
}

/* Lists the item if it is new. 0 if there is no room. */
static uint16_t number_of(ExsRoster *roster, uint64_t hash)
{
    for (size_t probes = 0; probes < MOST_ROSTER_PROBES; probes++) {
        uint16_t *slot = &roster->slots[(exs_roster_home(hash) + probes) % ROSTER_SLOTS];

        if (*slot == 0 && roster->count < EXS_ROSTER_ITEMS) {
            *slot = (uint16_t)++roster->count;
            roster->hashes[*slot] = hash;
        }
        if (*slot == 0 || roster->hashes[*slot] == hash)
            return *slot;
    }
    return 0;
}

static size_t size_of_class(size_t size_class)
{
    return (size_t)16 << size_class;
}

static ExsTally *create(ExsArena *arena, const ExsRoster *roster, size_t size_class)
{
    ExsTally *tally = exs_alloc_zero(arena, size_of_class(size_class));

#if UINTPTR_MAX == UINT32_MAX
    tally->tagged_roster = (const char *)roster + 1;
    tally->size_class = size_class;
#else
    tally->tagged_roster = (const char *)roster + size_class;
#endif
    return tally;
}

/*
 * Where the number's count is, after giving it a place if it has none. NULL if both windows are
 * full. No place is ever emptied, so a number is in its second window only if the first is full.
 */
EXS_INLINE uint8_t *count_of(ExsTally *tally, uint16_t number)
{
    size_t places = exs_tally_places(exs_tally_class(tally));

    for (int is_second = 0; is_second <= 1; is_second++) {
        size_t window = exs_tally_window(number, places, is_second);
        size_t place = exs_search_window(tally->numbers + window, number);

        if (place == EXS_TALLY_WINDOW)
            place = exs_search_window(tally->numbers + window, 0);
        if (place < EXS_TALLY_WINDOW) {
            tally->numbers[window + place] = number;
            return (uint8_t *)(tally->numbers + places) + window + place;
        }
    }
    return NULL;
}

/* The same counts in a tally of twice the size, and then this one is freed. Or NULL. */
static ExsTally *enlarged(ExsTally *tally)
{
    size_t size_class = exs_tally_class(tally);
    size_t places = exs_tally_places(size_class);
    const uint8_t *counts = (const uint8_t *)(tally->numbers + places);

    if (size_class == LARGEST_CLASS)
        return NULL;

    ExsTally *larger = create(exs_arena_of(tally), exs_roster_of(tally), size_class + 1);

    for (size_t i = 0; i < places; i++) {
        if (tally->numbers[i] == 0)
            continue;

        uint8_t *count = count_of(larger, tally->numbers[i]);

        if (!count) {
            exs_free(larger);
            return NULL;
        }
        *count = counts[i];
    }
    exs_free(tally);
    return larger;
}

static ExsCmsView list_items(const ExsTally *tally)
{
    const ExsRoster *roster = exs_roster_of(tally);
    size_t places = exs_tally_places(exs_tally_class(tally));
    const uint8_t *counts = (const uint8_t *)(tally->numbers + places);
    ExsCmsView view = {.params = roster->params, .kinds = roster->kinds};
    uint64_t *hashes = exs_cms_make_list(&view, EXS_CMS_ITEMS, places);
    uint64_t total = 0;
    size_t used = 0;

    /* An empty place is copied too, and then overwritten. */
    for (size_t i = 0; i < places; i++) {
        hashes[used] = roster->hashes[tally->numbers[i]];
        hashes[places + used] = counts[i];
        total += counts[i];
        used += counts[i] != 0;
    }
    view.total = total;
    view.used = used;
    return view;
}

ExsCmsBuilder *exs_tally_to_builder(ExsTally *tally)
{
    ExsCmsView view = list_items(tally);
    ExsCmsBuilder *builder = exs_cms_create(exs_arena_of(tally), view.params);

    exs_cms_merge(builder, &view);
    exs_free((void *)view.keys);
    exs_free(tally);
    return builder;
}

void *exs_tally_add(ExsTally *tally, uint64_t hash, int64_t count)
{
    ExsRoster *roster = (ExsRoster *)exs_roster_of(tally);
    uint16_t number = count > 0 && count <= UINT8_MAX ? number_of(roster, hash) : 0;

    for (ExsTally *tried = number ? tally : NULL; tried; tried = enlarged(tally)) {
        uint8_t *counted = count_of(tried, number);

        tally = tried;
        if (counted && *counted + count > UINT8_MAX)
            break;
        if (counted) {
            *counted += (uint8_t)count;
            return tally;
        }
    }

    ExsCmsBuilder *builder = exs_tally_to_builder(tally);

    exs_cms_add(builder, hash, roster->kinds, count);
    return builder;
}

void *exs_tally_start(ExsArena *arena, ExsRoster *roster, uint64_t hash, int64_t count)
{
    if (count <= UINT8_MAX && number_of(roster, hash) != 0)
        return exs_tally_add(create(arena, roster, 1), hash, count);

    ExsCmsBuilder *builder = exs_cms_create(arena, roster->params);

    exs_cms_add(builder, hash, roster->kinds, count);
    return builder;
}

ExsCmsView exs_cms_finish_state(void *state, bool partial)
{
    if (!exs_tally_class(state))
        return exs_cms_finish(state, partial);

    ExsCmsView view = list_items(state);

    if (!partial)
        exs_place_items(&view);
    return view;
}

/* Beyond so many rows an item, on average, some count has likely passed its byte. */
#define MOST_ROWS_AN_ITEM 16

size_t exs_tally_size(double rows, double all_items)
{
    double items = EXS_MIN(rows, all_items);

    if (all_items > EXS_ROSTER_ITEMS || rows > EXS_MAX(UINT8_MAX, MOST_ROWS_AN_ITEM * all_items))
        return 0;
    for (size_t size_class = 1; size_class <= LARGEST_CLASS; size_class++)
        if (items <= (double)exs_tally_places(size_class))
            return size_of_class(size_class);
    return 0;
}
