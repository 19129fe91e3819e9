/* Failure with a reason. */
#ifndef EXS_BASE_ERROR_H
#define EXS_BASE_ERROR_H

#include <stdbool.h>

#define EXS_PRINTF(format_at) __attribute__((format(printf, (format_at), (format_at) + 1)))

typedef enum ExsErrorCode {
    EXS_BAD_PARAMETER,
    EXS_OUT_OF_RANGE,
    EXS_BAD_TEXT,
    EXS_BAD_BYTES,
    EXS_OVER_LIMIT,
} ExsErrorCode;

typedef struct ExsError {
    ExsErrorCode code;
    const char *message;
    const char *hint; /* or NULL */
} ExsError;

/* Input that a release accepted, but that is nearly always a mistake. */
typedef enum ExsSuspicion {
    EXS_SKETCH_AS_ITEM,
    EXS_MIXED_KINDS,
    EXS_FULL_COUNTER,
    EXS_LOWERED_K,
    EXS_INDETERMINATE_COLLATION,
    EXS_UPDATED_SOURCE,
    EXS_SUSPICION_COUNT,
} ExsSuspicion;

/* Fails with EXS_BAD_PARAMETER if is_error. Otherwise the host warns, fails or lets it pass. */
void exs_suspect(ExsSuspicion what, bool is_error, const char *hint, const char *format, ...)
    EXS_PRINTF(4);

_Noreturn void exs_fail(ExsErrorCode code, const char *hint, const char *format, ...) EXS_PRINTF(3);

/* Fails with EXS_BAD_PARAMETER unless low <= value <= high. */
void exs_check_parameter(const char *name, long long value, long long low, long long high);

/* The host defines these two. */
_Noreturn void exs_raise(const ExsError *error);
void exs_raise_suspicion(ExsSuspicion what, const ExsError *error);

#endif
