#include "exchange/text.h"

#include "exchange/import.h"

static bool is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* The server's own decoder would raise the wrong SQLSTATE, and can't fail softly. */
static unsigned read_digit(const ExsFamily *family, const char *text, size_t at)
{
    static const char *const hint = "A sketch is written as \\x and pairs of hexadecimal digits.";
    unsigned c = (unsigned char)text[at];

    if (c - '0' < 10)
        return c - '0';
    if ((c | 0x20) - 'a' < 6)
        return (c | 0x20) - 'a' + 10;
    if (c == 0 || is_space(text[at]))
        exs_fail(EXS_BAD_TEXT, hint, "invalid input syntax for type %s: odd number of digits",
                 family->name);
    exs_fail(EXS_BAD_TEXT, hint,
             "invalid input syntax for type %s: character %zu is not a hexadecimal digit",
             family->name, at + 1);
}

ExsSketch exs_import_text(const ExsFamily *family, const char *text)
{
    uint8_t *bytes = exs_alloc(EXS_SCRATCH, strlen(text) / 2);
    size_t size = 0;

    /* Some editors start a file with a byte-order mark. */
    size_t at = strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;

    while (is_space(text[at]))
        at++;
    if ((text[at] == '\\' || text[at] == '0') && (text[at + 1] == 'x' || text[at + 1] == 'X'))
        at += 2;
    for (; text[at] != '\0'; at++) {
        if (is_space(text[at]))
            continue;

        unsigned high = read_digit(family, text, at++);
        unsigned low = read_digit(family, text, at);

        exs_check_interrupts_at(size);
        bytes[size++] = (uint8_t)(high << 4 | low);
    }
    if (size == 0)
        exs_fail(EXS_BAD_TEXT, "Use NULL for no sketch.",
                 "invalid input syntax for type %s: the text is empty", family->name);
    return exs_import(family, bytes, size);
}
