#include "pg/tape.h"

#include "executor/executor.h"
#include "storage/buffile.h"
#include "utils/memutils.h"

#define FIRST_CAPACITY 1024

/* A value's size, or 0 for NULL. Its bytes follow, padded to keep the next one aligned. */
typedef uint32 Header;

struct ExsTape {
    ExprContext *owner;
    char *memory;
    size_t capacity;
    size_t most_memory;
    uint64 in_memory; /* the values from this place on are in the file */
    uint64 end;
    BufFile *file;
    uint64 file_position;
};

ExsTape *exs_tape_create(ExprContext *owner, size_t most_memory)
{
    ExsTape *tape = MemoryContextAlloc(owner->ecxt_per_query_memory, sizeof *tape);

    *tape = (ExsTape){
        .owner = owner,
        .memory = MemoryContextAlloc(owner->ecxt_per_query_memory, FIRST_CAPACITY),
        .capacity = FIRST_CAPACITY,
        .most_memory = most_memory,
    };
    return tape;
}

uint64 exs_tape_end(const ExsTape *tape)
{
    return tape->end;
}

/* Not called after an error, when the file's resource owner closes it. */
static void close_file(Datum argument)
{
    ExsTape *tape = (ExsTape *)DatumGetPointer(argument);

    BufFileClose(tape->file);
    tape->file = NULL;
    tape->end = tape->in_memory = 0;
}

static void open_file(ExsTape *tape)
{
    MemoryContext caller = MemoryContextSwitchTo(tape->owner->ecxt_per_query_memory);

    tape->file = BufFileCreateTemp(false);
    tape->file_position = 0;
    RegisterExprContextCallback(tape->owner, close_file, PointerGetDatum(tape));
    MemoryContextSwitchTo(caller);
}

/* Goes to a place in the file, from which so many bytes are then read or written. */
static void seek(ExsTape *tape, uint64 place, size_t size)
{
    uint64 position = place - tape->in_memory;

    if (position != tape->file_position &&
        BufFileSeek(tape->file, 0, (off_t)position, SEEK_SET) != 0)
        ereport(ERROR, errcode_for_file_access(),
                errmsg("could not seek in the temporary file of a sliding frame"));
    tape->file_position = position + size;
}

static void read_file(ExsTape *tape, uint64 place, void *into, size_t size)
{
    seek(tape, place, size);
    if (BufFileRead(tape->file, into, size) != size)
        ereport(ERROR, errcode_for_file_access(),
                errmsg("could not read from the temporary file of a sliding frame"));
}

static bool make_room(ExsTape *tape, size_t size)
{
    if (tape->end > tape->in_memory || tape->end + size > tape->most_memory)
        return false;
    if (tape->end + size > tape->capacity) {
        tape->capacity = Min(2 * (tape->end + size), tape->most_memory);
        tape->memory = repalloc_huge(tape->memory, tape->capacity);
    }
    return true;
}

void exs_tape_write(ExsTape *tape, const struct varlena *value)
{
    Header size = value ? (Header)VARSIZE_ANY(value) : 0;
    size_t padded = sizeof size + INTALIGN(size);

    if (make_room(tape, padded)) {
        memcpy(tape->memory + tape->end, &size, sizeof size);
        if (value)
            memcpy(tape->memory + tape->end + sizeof size, value, size);
        tape->in_memory += padded;
    } else {
        if (!tape->file)
            open_file(tape);
        seek(tape, tape->end, padded);
        BufFileWrite(tape->file, &size, sizeof size);
        BufFileWrite(tape->file, unconstify(struct varlena *, value), size);
        BufFileWrite(tape->file, &(Header){0}, INTALIGN(size) - size);
    }
    tape->end += padded;
}

static Header step_over(ExsTape *tape, uint64 *place)
{
    Header size;

    Assert(*place < tape->end);
    if (*place < tape->in_memory)
        memcpy(&size, tape->memory + *place, sizeof size);
    else
        read_file(tape, *place, &size, sizeof size);
    *place += sizeof size + INTALIGN(size);
    return size;
}

const struct varlena *exs_tape_read(ExsTape *tape, uint64 *place)
{
    uint64 start = *place + sizeof(Header);
    size_t padded = INTALIGN(step_over(tape, place));

    if (padded == 0)
        return NULL;
    if (start < tape->in_memory)
        return (const struct varlena *)(tape->memory + start);

    struct varlena *value = MemoryContextAllocHuge(CurrentMemoryContext, padded);

    read_file(tape, start, value, padded);
    return value;
}

bool exs_tape_skip(ExsTape *tape, uint64 *place)
{
    return step_over(tape, place) > 0;
}

void exs_tape_truncate(ExsTape *tape, uint64 place)
{
    tape->end = place;
    tape->in_memory = Min(tape->in_memory, place);
    if (place == 0 && tape->file) {
        UnregisterExprContextCallback(tape->owner, close_file, PointerGetDatum(tape));
        close_file(PointerGetDatum(tape));
    }
}
