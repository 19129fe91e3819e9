/*
 * unit [--verbose] [WORD]   runs the tests whose names contain the word
 * unit --fingerprint        prints a checksum of many sketches, to compare between machines
 */
#include <stdarg.h>
#include <stdio.h>

#include "unit/check.h"
#include "unit/fingerprint.h"

#define MAX_TESTS 256
#define MAX_REPORTS 10

static struct {
    const char *name;
    void (*function)(void);
} tests[MAX_TESTS];

static size_t test_count;
static int failed_checks;
static bool verbose;

void register_test(const char *name, void (*function)(void))
{
    tests[test_count].name = name;
    tests[test_count++].function = function;
}

static void print_line(const char *format, va_list arguments)
{
    printf("    ");
    vprintf(format, arguments);
    printf("\n");
}

void check_failed(const char *file, int line, const char *condition, const char *format, ...)
{
    va_list arguments;

    if (failed_checks++ >= MAX_REPORTS)
        return;
    printf("%s:%d: %s\n", file, line, condition);
    va_start(arguments, format);
    print_line(format, arguments);
    va_end(arguments);
}

void note(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (verbose)
        print_line(format, arguments);
    va_end(arguments);
}

static void run_test(const void *index)
{
    tests[*(const size_t *)index].function();
}

int main(int count, char **arguments)
{
    const char *word = "";
    int passed = 0;
    int failed = 0;

    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    for (int i = 1; i < count; i++) {
        if (strcmp(arguments[i], "--fingerprint") == 0)
            return printf("%08x\n", fingerprint("auto")) < 0;
        if (strcmp(arguments[i], "--verbose") == 0)
            verbose = true;
        else
            word = arguments[i];
    }
    for (size_t i = 0; i < test_count; i++) {
        if (!strstr(tests[i].name, word))
            continue;
        failed_checks = 0;
        seed_random(1);
        exs_use_kernels(exs_find_kernels("auto"));
        CHECK(!fails(run_test, &i), "%s", last_failure.message);
        free_everything();
        printf("%s %s\n", failed_checks == 0 ? "ok  " : "FAIL", tests[i].name);
        passed += failed_checks == 0;
        failed += failed_checks != 0;
    }
    printf("unit: %d passed, %d failed\n", passed, failed);
    return failed > 0 || passed == 0;
}
