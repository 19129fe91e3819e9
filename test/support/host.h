/* The host of the plain C in tests: malloc with a cap, and failures that can be caught. */
#ifndef TEST_SUPPORT_HOST_H
#define TEST_SUPPORT_HOST_H

#include <setjmp.h>
#include <stdbool.h>

#include "base/host.h"

typedef struct Failure {
    ExsErrorCode code;
    char message[256];
    char hint[256];
} Failure;

/* Where a failure jumps to. Without one, a failure aborts. */
extern jmp_buf *failure_handler;
extern Failure last_failure;

/* How often each has been raised. */
extern size_t suspicions[EXS_SUSPICION_COUNT];

/* An allocation that takes the total past this aborts. */
extern size_t memory_cap;
extern size_t memory_in_use;

/* Memory that free_scratch() leaves alone. */
ExsArena *lasting_arena(void);

void free_scratch(void);
void free_everything(void);

/* Whether the function fails; then last_failure says how. */
bool fails(void (*function)(const void *), const void *argument);

#endif
