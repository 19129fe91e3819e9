#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void exs_fail(ExsErrorCode code, const char *hint, const char *format, ...)
{
    char message[256];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    exs_raise(&(ExsError){.code = code, .message = message, .hint = hint});
}

void exs_suspect(ExsSuspicion what, bool is_error, const char *hint, const char *format, ...)
{
    char message[256];
    ExsError error = {.code = EXS_BAD_PARAMETER, .message = message, .hint = hint};
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (is_error)
        exs_raise(&error);
    exs_raise_suspicion(what, &error);
}

void exs_check_parameter(const char *name, long long value, long long low, long long high)
{
    if (value < low || value > high)
        exs_fail(EXS_BAD_PARAMETER, NULL, "%s must be between %lld and %lld, not %lld", name, low,
                 high, value);
}
