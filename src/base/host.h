/*
 * What the plain C asks of the program around it. src/pg/host.c answers for the server and
 * test/support/host.c for the tests.
 *
 * Any function that takes part in this seam may not return: the host unwinds on failure and then
 * reclaims whole arenas, so callers free only what is large or in a loop.
 */
#ifndef EXS_BASE_HOST_H
#define EXS_BASE_HOST_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

typedef struct ExsArena ExsArena;

/* Memory that lasts until the host's current call ends. */
#define EXS_SCRATCH ((ExsArena *)NULL)

/* Never returns NULL. The memory is aligned for a double and not cleared. */
void *exs_alloc(ExsArena *arena, size_t size);
void *exs_alloc_zero(ExsArena *arena, size_t size);

ExsArena *exs_arena_of(void *memory);

/* Takes NULL. */
void exs_free(void *memory);

/* Gives the host a chance to cancel a long loop. */
void exs_check_interrupts(void);

uint32_t exs_crc32c(const uint8_t *bytes, size_t size);

/* For loops whose steps take nanoseconds. */
static inline void exs_check_interrupts_at(size_t step)
{
    if ((step & 0xFFFF) == 0xFFFF)
        exs_check_interrupts();
}

#endif
