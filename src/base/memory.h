/* Copying and clearing that can be cancelled. Fresh pages make 256 MiB take most of a second. */
#ifndef EXS_BASE_MEMORY_H
#define EXS_BASE_MEMORY_H

#include "base/bits.h"
#include "base/host.h"

#define EXS_MEMORY_PIECE ((size_t)1 << 20)

static inline void *exs_copy(void *to, const void *from, size_t size)
{
    size_t at = 0;

    for (; size - at > EXS_MEMORY_PIECE; at += EXS_MEMORY_PIECE) {
        exs_check_interrupts();
        memcpy((char *)to + at, (const char *)from + at, EXS_MEMORY_PIECE);
    }
    memcpy((char *)to + at, (const char *)from + at, size - at);
    return to;
}

static inline void *exs_clear(void *memory, size_t size)
{
    size_t at = 0;

    for (; size - at > EXS_MEMORY_PIECE; at += EXS_MEMORY_PIECE) {
        exs_check_interrupts();
        memset((char *)memory + at, 0, EXS_MEMORY_PIECE);
    }
    memset((char *)memory + at, 0, size - at);
    return memory;
}

#endif
