/*
 * The values that a builder has not looked at yet. Most groups never fill it, so it is about the
 * size of its content: each value takes two, four or eight bytes, the least that holds them all,
 * and it grows by a chain of small chunks, which leaves nothing behind to be freed.
 */
#ifndef EXS_SKETCH_QUANTILE_INTAKE_H
#define EXS_SKETCH_QUANTILE_INTAKE_H

#include <math.h>

#include "sketch/quantile/entries.h"

/* What a full intake takes. */
#define EXS_INTAKE_BYTES 8192

typedef struct ExsIntake {
    uint8_t *next;
    uint8_t *end;
    uint8_t width;
    uint8_t chunk_count;
    uint8_t *last;     /* each chunk starts with the address of the one before */
    uint8_t first[80]; /* fills the builder to 128 bytes */
} ExsIntake;

/* False if there is no room, or the value is NaN or too wide. */
EXS_INLINE bool exs_intake_try_add(ExsIntake *intake, double value)
{
    uint8_t *next = intake->next;

    if (EXS_UNLIKELY(next == intake->end))
        return false;
    if (intake->width == sizeof(double)) {
        if (EXS_UNLIKELY(isnan(value)))
            return false;
        intake->next = next + sizeof(double);
        memcpy(next, &value, sizeof(double));
    } else if (intake->width == sizeof(int16_t)) {
        if (EXS_UNLIKELY(!(fabs(value) <= INT16_MAX) || (int16_t)value != value))
            return false;
        intake->next = next + sizeof(int16_t);
        memcpy(next, &(int16_t){(int16_t)value}, sizeof(int16_t));
    } else {
        if (EXS_UNLIKELY((float)value != value))
            return false;
        intake->next = next + sizeof(float);
        memcpy(next, &(float){(float)value}, sizeof(float));
    }
    return true;
}

void exs_intake_init(ExsIntake *intake);
size_t exs_intake_count(const ExsIntake *intake);

/*
 * Grows or widens to take the value. False if it must be emptied first, which is never for want of
 * room before it holds `least` values.
 */
bool exs_intake_make_room(ExsIntake *intake, ExsArena *arena, double value, size_t least);

/* Frees its chunks, which other groups can then use. */
void exs_intake_empty(ExsIntake *intake);

/* In any order. */
void exs_intake_keys(const ExsIntake *intake, bool hra, double *keys);

/* These are in scratch memory. For small integers, the entries are the quicker to get. */
ExsEntries exs_intake_entries(const ExsIntake *intake, bool hra);
double *exs_intake_sorted(const ExsIntake *intake, bool hra);

#endif
