#include "sketch/quantile/intake.h"

#include "kernel/kernel.h"

/* So many chunks hold one block of the sorting network. Only a large k goes on to more. */
#define USUAL_CHUNKS 10
#define MAX_CHUNKS 24
#define LINK_SIZE sizeof(double)

/* Small integers are counted rather than sorted, where their range is this narrow. */
#define COUNTING_RANGE 4096
#define COUNTING_RANGE_PER_VALUE 6

typedef struct Piece {
    const uint8_t *bytes;
    size_t size;
} Piece;

static size_t chunk_size(size_t index)
{
    static const uint16_t usual[USUAL_CHUNKS] = {128, 128,  256,  512,  512,
                                                 512, 1024, 1024, 2048, 2048};

    return index < USUAL_CHUNKS ? usual[index] : (size_t)EXS_INTAKE_BYTES << (index - USUAL_CHUNKS);
}

static uint8_t *chunk_before(const uint8_t *chunk)
{
    uint8_t *before;

    memcpy((void *)&before, chunk, sizeof before);
    return before;
}

/* Returns the number of pieces. They come last first. */
static size_t find_pieces(const ExsIntake *intake, Piece *pieces)
{
    const uint8_t *chunk = intake->last;
    size_t count = 0;

    for (; count < intake->chunk_count; count++, chunk = chunk_before(chunk))
        pieces[count] =
            (Piece){chunk + LINK_SIZE, chunk_size(intake->chunk_count - 1 - count) - LINK_SIZE};
    pieces[count] = (Piece){intake->first, sizeof intake->first};
    pieces[0].size = (size_t)(intake->next - pieces[0].bytes);
    return count + 1;
}

void exs_intake_init(ExsIntake *intake)
{
    intake->next = intake->first;
    intake->end = intake->first + sizeof intake->first;
    intake->width = sizeof(int16_t);
    intake->chunk_count = 0;
    intake->last = NULL;
}

size_t exs_intake_count(const ExsIntake *intake)
{
    size_t size = sizeof intake->first;

    for (size_t i = 0; i < intake->chunk_count; i++)
        size += chunk_size(i) - LINK_SIZE;
    return (size - (size_t)(intake->end - intake->next)) >> __builtin_ctz(intake->width);
}

EXS_INLINE double value_at(const uint8_t *at, size_t width)
{
    int16_t small;
    float single;
    double value;

    memcpy(width == sizeof small    ? (void *)&small
           : width == sizeof single ? (void *)&single
                                    : (void *)&value,
           at, width);
    return width == sizeof small ? small : width == sizeof single ? single : value;
}

EXS_INLINE double *copy_keys(Piece piece, size_t width, double sign, double *out)
{
    size_t at = 0;

    /* A fixed length is what the compiler turns into vector code. */
    for (double lanes[8]; at + EXS_COUNT_OF(lanes) * width <= piece.size;) {
#pragma GCC unroll 8
        for (size_t i = 0; i < EXS_COUNT_OF(lanes); i++)
            lanes[i] = value_at(piece.bytes + at + i * width, width) * sign + 0.0;
        memcpy(out, lanes, sizeof lanes);
        at += EXS_COUNT_OF(lanes) * width;
        out += EXS_COUNT_OF(lanes);
    }
    for (; at < piece.size; at += width)
        *out++ = value_at(piece.bytes + at, width) * sign + 0.0;
    return out;
}

void exs_intake_keys(const ExsIntake *intake, bool hra, double *keys)
{
    Piece pieces[MAX_CHUNKS + 1];
    double sign = hra ? -1 : 1;

    for (size_t i = find_pieces(intake, pieces); i-- > 0;) {
        if (intake->width == sizeof(double))
            keys = copy_keys(pieces[i], sizeof(double), sign, keys);
        else if (intake->width == sizeof(float))
            keys = copy_keys(pieces[i], sizeof(float), sign, keys);
        else
            keys = copy_keys(pieces[i], sizeof(int16_t), sign, keys);
    }
}

void exs_intake_empty(ExsIntake *intake)
{
    for (; intake->chunk_count > 0; intake->chunk_count--) {
        uint8_t *chunk = intake->last;

        intake->last = chunk_before(chunk);
        exs_free(chunk);
    }
    intake->next = intake->first;
    intake->end = intake->first + sizeof intake->first;
}

static void add_chunk(ExsIntake *intake, ExsArena *arena)
{
    size_t size = chunk_size(intake->chunk_count);
    uint8_t *chunk = exs_alloc(arena, size);

    memcpy(chunk, (void *)&intake->last, sizeof intake->last);
    intake->last = chunk;
    intake->chunk_count++;
    intake->next = chunk + LINK_SIZE;
    intake->end = chunk + size;
}

static uint8_t width_of(double value)
{
    if (fabs(value) <= INT16_MAX && (int16_t)value == value)
        return sizeof(int16_t);
    return (float)value == value ? sizeof(float) : sizeof(double);
}

static bool widen_chain(ExsIntake *intake, ExsArena *arena, uint8_t width)
{
    double values[EXS_INTAKE_BYTES / 2 / sizeof(float)];
    size_t count = exs_intake_count(intake);

    if (count * width > EXS_INTAKE_BYTES / 2)
        return false;
    exs_intake_keys(intake, false, values);
    exs_intake_empty(intake);
    intake->width = width;
    for (size_t i = 0; i < count; i++)
        while (!exs_intake_try_add(intake, values[i]))
            add_chunk(intake, arena);
    return true;
}

bool exs_intake_make_room(ExsIntake *intake, ExsArena *arena, double value, size_t least)
{
    uint8_t width = width_of(value);

    if (width > intake->width && !widen_chain(intake, arena, width))
        return false;
    if (intake->next != intake->end)
        return true;
    if (intake->chunk_count == MAX_CHUNKS ||
        (intake->chunk_count >= USUAL_CHUNKS && exs_intake_count(intake) >= least))
        return false;
    add_chunk(intake, arena);
    return true;
}

EXS_INLINE int32_t integer_at(const uint8_t *at)
{
    int16_t integer;

    memcpy(&integer, at, sizeof integer);
    return integer;
}

static void widen_range(Piece piece, int16_t *low, int16_t *high)
{
    int16_t least = *low;
    int16_t most = *high;
    size_t at = 0;

    for (int16_t lanes[32]; at + sizeof lanes <= piece.size; at += sizeof lanes) {
        memcpy(lanes, piece.bytes + at, sizeof lanes);
        for (size_t i = 0; i < EXS_COUNT_OF(lanes); i++) {
            least = (int16_t)EXS_MIN(least, lanes[i]);
            most = (int16_t)EXS_MAX(most, lanes[i]);
        }
    }
    for (; at < piece.size; at += sizeof(int16_t)) {
        least = (int16_t)EXS_MIN(least, integer_at(piece.bytes + at));
        most = (int16_t)EXS_MAX(most, integer_at(piece.bytes + at));
    }
    *low = least;
    *high = most;
}

/* False if the integers are too far apart. */
static bool count_integers(const ExsIntake *intake, size_t count, bool hra, ExsEntries *entries)
{
    Piece pieces[MAX_CHUNKS + 1];
    size_t piece_count = find_pieces(intake, pieces);
    int16_t low = INT16_MAX;
    int16_t high = INT16_MIN;

    for (size_t i = 0; i < piece_count; i++)
        widen_range(pieces[i], &low, &high);

    size_t range = (size_t)(high - low) + 1;
    uint32_t counts[COUNTING_RANGE];

    if (range > EXS_MIN(COUNTING_RANGE, COUNTING_RANGE_PER_VALUE * count))
        return false;
    memset(counts, 0, range * sizeof(uint32_t));
    for (size_t i = 0; i < piece_count; i++) {
#pragma GCC unroll 4
        for (size_t at = 0; at < pieces[i].size; at += sizeof(int16_t))
            counts[integer_at(pieces[i].bytes + at) - low]++;
    }

    exs_entries_reserve(entries, EXS_SCRATCH, EXS_MIN(range, count));

    double *keys = entries->keys;
    uint64_t *weights = entries->weights;
    int32_t first = hra ? -high : low;
    size_t size = 0;

    /* The last of the range was seen, so nothing is written past it. */
#pragma GCC unroll 4
    for (size_t i = 0; i < range; i++) {
        uint32_t seen = counts[hra ? range - 1 - i : i];

        keys[size] = first + (int32_t)i;
        weights[size] = seen;
        size += seen != 0;
    }
    entries->size = size;
    return true;
}

double *exs_intake_sorted(const ExsIntake *intake, bool hra)
{
    size_t count = exs_intake_count(intake);
    double *keys = exs_alloc(EXS_SCRATCH, count * sizeof(double));

    exs_intake_keys(intake, hra, keys);
    exs_sort(keys, count);
    return keys;
}

ExsEntries exs_intake_entries(const ExsIntake *intake, bool hra)
{
    size_t count = exs_intake_count(intake);
    ExsEntries entries = {0};

    if (count == 0 ||
        (intake->width == sizeof(int16_t) && count_integers(intake, count, hra, &entries)))
        return entries;

    double *keys = exs_intake_sorted(intake, hra);

    entries = exs_entries_of_sorted(keys, count, 1);
    exs_free(keys);
    return entries;
}
