/*
 * The smallest state of a group. The groups of a rollup mostly count the same few items, and all
 * have the same parameters. So a roster, which they share, keeps those and numbers the items, and
 * a group's tally takes three bytes an item. Whatever doesn't fit turns the tally into a builder.
 */
#ifndef EXS_SKETCH_CMS_TALLY_H
#define EXS_SKETCH_CMS_TALLY_H

#include "sketch/cms/builder.h"

#define EXS_ROSTER_ITEMS 2047
#define EXS_ROSTER_SLOT_BITS 13

/* Items are numbered from 1, and never leave. */
typedef struct ExsRoster {
    ExsCmsParams params;
    ExsKinds kinds;
    size_t count;
    uint16_t slots[1 << EXS_ROSTER_SLOT_BITS]; /* open-addressed: a number, or 0 */
    uint64_t hashes[1 + EXS_ROSTER_ITEMS];     /* by number */
} ExsRoster;

/*
 * It fills 2^(size_class + 4) bytes. An item is in one of two windows of eight places, so one
 * vector comparison nearly always finds it.
 */
typedef struct ExsTally {
    const char *tagged_roster; /* a builder starts with an aligned pointer, or NULL */
#if UINTPTR_MAX == UINT32_MAX
    uint32_t size_class; /* the tag is the class where a pointer has three bits to spare */
#endif
    uint16_t numbers[]; /* 0 where empty; then a byte with the count of each */
} ExsTally;

#define EXS_TALLY_WINDOW 8

EXS_INLINE size_t exs_tally_tag(const void *state)
{
    const char *first;

    memcpy(&first, state, sizeof first);
    return (uintptr_t)first % sizeof first;
}

/* 0 if the state is a builder. */
EXS_INLINE size_t exs_tally_class(const void *state)
{
#if UINTPTR_MAX == UINT32_MAX
    return exs_tally_tag(state) ? ((const ExsTally *)state)->size_class : 0;
#else
    return exs_tally_tag(state);
#endif
}

EXS_INLINE const ExsRoster *exs_roster_of(const ExsTally *tally)
{
    return (const ExsRoster *)(tally->tagged_roster - exs_tally_tag(tally));
}

EXS_INLINE size_t exs_tally_places(size_t size_class)
{
    return (((uint32_t)16 << size_class) - 8) / 3;
}

EXS_INLINE size_t exs_roster_home(uint64_t hash)
{
    return hash * EXS_GOLDEN >> (64 - EXS_ROSTER_SLOT_BITS);
}

/* Where the first or second window of a number starts. */
EXS_INLINE size_t exs_tally_window(unsigned number, size_t places, bool is_second)
{
    return (uint16_t)(number * (is_second ? 0x6A09U : 0x9E37U)) * (places - EXS_TALLY_WINDOW + 1) >>
           16;
}

/* A place of the window that holds the number, or EXS_TALLY_WINDOW. */
EXS_INLINE size_t exs_search_window(const uint16_t *window, uint16_t number)
{
    const uint64_t ones = UINT64_C(0x0001000100010001);
    uint16_t places __attribute__((vector_size(2 * EXS_TALLY_WINDOW)));
    uint8_t found[sizeof places];

    memcpy(&places, window, sizeof places);
    places = (__typeof__(places))(places == number);
    memcpy(found, &places, sizeof found);

    uint64_t bits = (exs_load(found, 8) & ones) | (exs_load(found + 8, 8) & ones << 1);

    if (bits == 0)
        return EXS_TALLY_WINDOW;

    size_t bit = (size_t)__builtin_ctzll(bits);

    return bit / 16 + bit % 2 * 4;
}

/* Counts an item that is where it is first looked for, in the roster and in the tally. */
EXS_INLINE bool exs_tally_try_add_one(ExsTally *tally, const ExsRoster *roster, uint64_t hash)
{
    size_t places = exs_tally_places(exs_tally_class(tally));
    uint16_t number = roster->slots[exs_roster_home(hash)];

    if (number == 0 || roster->hashes[number] != hash)
        return false;

    size_t window = exs_tally_window(number, places, false);
    size_t place = exs_search_window(tally->numbers + window, number);
    uint8_t *count = (uint8_t *)(tally->numbers + places) + window + place;

    if (place == EXS_TALLY_WINDOW || *count == UINT8_MAX)
        return false;
    ++*count;
    return true;
}

/* For items of just those kinds. It must outlive its tallies. */
ExsRoster *exs_roster_create(ExsArena *arena, ExsCmsParams params, ExsKinds kinds);

/* A group's state after its first row: a tally, or a builder. The count is above 0. */
void *exs_tally_start(ExsArena *arena, ExsRoster *roster, uint64_t hash, int64_t count);

/* Returns the state to go on with: the tally, a larger one, or a builder. */
void *exs_tally_add(ExsTally *tally, uint64_t hash, int64_t count);

/* A builder in the same arena. The tally is freed. */
ExsCmsBuilder *exs_tally_to_builder(ExsTally *tally);

/* For a state that may be a tally or a builder. */
EXS_INLINE const ExsCmsParams *exs_cms_state_params(const void *state)
{
    return exs_tally_class(state) ? &exs_roster_of(state)->params
                                  : &((const ExsCmsBuilder *)state)->params;
}

/* Likewise, as exs_cms_finish(). */
ExsCmsView exs_cms_finish_state(void *state, bool partial);

/* About the memory of a group with that many rows, or 0 if it will not stay a tally. */
size_t exs_tally_size(double rows, double all_items);

#endif
