/* The plain C's host inside the server: an arena is a memory context, and a failure an ERROR. */
#include "pg/host.h"

#include <setjmp.h>

#include "miscadmin.h"
#include "port/pg_crc32c.h"
#include "utils/memutils.h"

#include "base/memory.h"

static MemoryContext context_of(ExsArena *arena)
{
    return arena ? (MemoryContext)arena : CurrentMemoryContext;
}

void *exs_alloc(ExsArena *arena, size_t size)
{
    return MemoryContextAlloc(context_of(arena), size);
}

void *exs_alloc_zero(ExsArena *arena, size_t size)
{
    return exs_clear(exs_alloc(arena, size), size);
}

ExsArena *exs_arena_of(void *memory)
{
    return (ExsArena *)GetMemoryChunkContext(memory);
}

void exs_free(void *memory)
{
    if (memory)
        pfree(memory);
}

void exs_check_interrupts(void)
{
    CHECK_FOR_INTERRUPTS();
}

uint32_t exs_crc32c(const uint8_t *bytes, size_t size)
{
    const size_t piece = (size_t)1 << 24;
    pg_crc32c crc;

    INIT_CRC32C(crc);
    for (size_t at = 0; at < size; at += piece) {
        CHECK_FOR_INTERRUPTS();
        COMP_CRC32C(crc, bytes + at, EXS_MIN(piece, size - at));
    }
    FIN_CRC32C(crc);
    return crc;
}

int exs_sqlstate(ExsErrorCode code)
{
    static const int sqlstates[] = {
        [EXS_BAD_PARAMETER] = ERRCODE_INVALID_PARAMETER_VALUE,
        [EXS_OUT_OF_RANGE] = ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE,
        [EXS_BAD_TEXT] = ERRCODE_INVALID_TEXT_REPRESENTATION,
        [EXS_BAD_BYTES] = ERRCODE_INVALID_BINARY_REPRESENTATION,
        [EXS_OVER_LIMIT] = ERRCODE_PROGRAM_LIMIT_EXCEEDED,
    };

    return sqlstates[code];
}

typedef struct Catcher {
    sigjmp_buf jump;
    ExsError *failure;
} Catcher;

/* Set while exs_try() runs. */
static Catcher *catcher;

void exs_raise(const ExsError *error)
{
    if (catcher) {
        *catcher->failure = (ExsError){error->code, pstrdup(error->message),
                                       error->hint ? pstrdup(error->hint) : NULL};
        siglongjmp(catcher->jump, 1);
    }
    ereport(ERROR, errcode(exs_sqlstate(error->code)), errmsg("%s", error->message),
            error->hint ? errhint("%s", error->hint) : 0);
    pg_unreachable();
}

bool exs_try(void (*work)(void *argument), void *argument, ExsError *failure)
{
    Catcher here = {.failure = failure};
    Catcher *outer = catcher;
    volatile bool succeeded = false;

    PG_TRY();
    {
        catcher = &here;
        if (sigsetjmp(here.jump, 0) == 0) {
            work(argument);
            succeeded = true;
        }
    }
    PG_FINALLY();
    {
        catcher = outer;
    }
    PG_END_TRY();
    return succeeded;
}
