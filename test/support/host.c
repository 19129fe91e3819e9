#include "support/host.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Chunk {
    struct Chunk *next;
    struct Chunk **link;
    ExsArena *arena;
    size_t size;
} Chunk;

struct ExsArena {
    Chunk *first;
};

static ExsArena scratch;
static ExsArena lasting;

jmp_buf *failure_handler;
Failure last_failure;
size_t suspicions[EXS_SUSPICION_COUNT];
size_t memory_cap = (size_t)1 << 30;
size_t memory_in_use;

ExsArena *lasting_arena(void)
{
    return &lasting;
}

void *exs_alloc(ExsArena *arena, size_t size)
{
    memory_in_use += size;

    Chunk *chunk = memory_in_use <= memory_cap ? malloc(sizeof(Chunk) + size) : NULL;

    if (!chunk) {
        fprintf(stderr, "asked for %zu bytes, past the cap of %zu\n", size, memory_cap);
        abort();
    }
    arena = arena ? arena : &scratch;
    *chunk = (Chunk){arena->first, &arena->first, arena, size};
    if (chunk->next)
        chunk->next->link = &chunk->next;
    arena->first = chunk;
    return chunk + 1;
}

void *exs_alloc_zero(ExsArena *arena, size_t size)
{
    return memset(exs_alloc(arena, size), 0, size);
}

ExsArena *exs_arena_of(void *memory)
{
    return ((Chunk *)memory - 1)->arena;
}

void exs_free(void *memory)
{
    if (!memory)
        return;

    Chunk *chunk = (Chunk *)memory - 1;

    *chunk->link = chunk->next;
    if (chunk->next)
        chunk->next->link = chunk->link;
    memory_in_use -= chunk->size;
    free(chunk);
}

static void free_arena(ExsArena *arena)
{
    for (Chunk *chunk = arena->first, *next; chunk; chunk = next) {
        next = chunk->next;
        memory_in_use -= chunk->size;
        free(chunk);
    }
    arena->first = NULL;
}

void free_scratch(void)
{
    free_arena(&scratch);
}

void free_everything(void)
{
    free_arena(&scratch);
    free_arena(&lasting);
}

void exs_check_interrupts(void)
{
}

__attribute__((no_sanitize("address", "undefined"))) uint32_t exs_crc32c(const uint8_t *bytes,
                                                                         size_t size)
{
    static uint32_t table[256];
    uint32_t crc = UINT32_MAX;

    for (uint32_t byte = 0; table[255] == 0; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0x82F63B78 : 0);
    }
    for (size_t i = 0; i < size; i++)
        crc = crc >> 8 ^ table[(crc ^ bytes[i]) & 0xFF];
    return ~crc;
}

void exs_raise(const ExsError *error)
{
    last_failure.code = error->code;
    snprintf(last_failure.message, sizeof last_failure.message, "%s", error->message);
    snprintf(last_failure.hint, sizeof last_failure.hint, "%s", error->hint ? error->hint : "");
    if (failure_handler)
        longjmp(*failure_handler, 1);
    fprintf(stderr, "unexpected failure: %s\n", error->message);
    abort();
}

void exs_raise_suspicion(ExsSuspicion what, const ExsError *error)
{
    suspicions[what]++;
}

bool fails(void (*function)(const void *), const void *argument)
{
    jmp_buf *outer = failure_handler;
    jmp_buf handler;

    failure_handler = &handler;
    if (setjmp(handler) != 0) {
        failure_handler = outer;
        return true;
    }
    function(argument);
    failure_handler = outer;
    return false;
}
