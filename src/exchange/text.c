#include "exchange/text.h"

#include <stdio.h>

#include "exchange/identify.h"
#include "exchange/import.h"

#define BAD_SYNTAX "invalid input syntax for type %s: "
#define NOT_A_DIGIT 16

/* The most that a cell holds in Excel and in Google Sheets. */
#define EXCEL_CELL 32767
#define SHEETS_CELL 50000

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Unicode's white space past ASCII, and the invisible marks that editors and web pages add. */
static size_t wide_space_size(const char *text)
{
    static const char *const spaces[] = {
        "\xC2\x85",     "\xC2\xA0",     "\xC2\xAD",     "\xE1\x9A\x80", "\xE2\x80\xA8",
        "\xE2\x80\xA9", "\xE2\x80\xAF", "\xE2\x81\x9F", "\xE2\x81\xA0", "\xE3\x80\x80",
        "\xEF\xBB\xBF", "\xA0", /* the no-break space of the one-byte encodings */
    };

    /* U+2000 to U+200F */
    if (starts_with(text, "\xE2\x80") && ((unsigned char)text[2] & 0xF0) == 0x80)
        return 3;
    for (size_t i = 0; i < sizeof spaces / sizeof spaces[0]; i++)
        if (starts_with(text, spaces[i]))
            return strlen(spaces[i]);
    return 0;
}

static const char *skip_space(const char *at)
{
    for (size_t step = 0;; step++) {
        size_t size = (unsigned char)*at >= 0x80 ? wide_space_size(at)
                                                 : *at == ' ' || (*at >= '\t' && *at <= '\r');

        if (size == 0)
            return at;
        exs_check_interrupts_at(step);
        at += size;
    }
}

static const char *skip_prefix(const char *start)
{
    if (*start != '\\' && *start != '0')
        return start;

    const char *second = skip_space(start + 1);

    return *second == 'x' || *second == 'X' ? second + 1 : start;
}

/* Each digit's value plus 1, since a branch on digit or letter would be a coin toss. */
static unsigned digit_value(char c)
{
    static const uint8_t successors[256] = {
        ['0'] = 1, 2,  3,  4,  5,  6,          7,  8,  9,  10, ['A'] = 11,
        12,        13, 14, 15, 16, ['a'] = 11, 12, 13, 14, 15, 16,
    };

    return successors[(unsigned char)c] - 1U;
}

static bool is_digit(char c)
{
    return digit_value(c) < NOT_A_DIGIT;
}

static bool is_octal_escape(const char *at)
{
    return at[0] == '\\' && strspn(at + 1, "01234567") >= 3;
}

/* Hexadecimal digits fit the alphabet too, but a sketch's header in base64 has later letters. */
static bool is_base64(const char *start)
{
    size_t length =
        strspn(start, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/-_=\r\n");

    return length >= 12 && *skip_space(start + length) == '\0' &&
           strcspn(start, "GHIJKLMNOPQRSTUVWYZghijklmnopqrstuvwyz") < 12;
}

/* What has likely happened to a text, from its start and its first bad character. */
static const char *hint_for(const char *start, const char *bad)
{
    if (starts_with(start, "\\\\x"))
        return "The backslash is doubled, as in COPY's text format. Load it with COPY, or remove "
               "one backslash.";
    if (is_octal_escape(start) || starts_with(start, "EXSK"))
        return "This looks like bytea's escape format. Cast the text to bytea first, or export "
               "with bytea_output = hex.";
    if (starts_with(start, "flags "))
        return "This looks like a tdigest. Pass tdigest_send(d) to kll_deserialize_tdigest() or "
               "req_deserialize_tdigest().";
    if (is_base64(start))
        return "This looks like base64. Decode it first, as with decode(..., 'base64').";
    if (*start == 'x' && bad == start)
        return "The backslash before the x has been lost. Put it back, or remove the x.";
    if (starts_with(start, "b'") || starts_with(start, "<memory at") ||
        starts_with(start, "<Buffer") || starts_with(start, "[B@") ||
        starts_with(start, "{\"type\":\"Buffer\""))
        return "This is how a program prints bytes. Pass the bytes themselves as the parameter.";
    if (*bad == '"' || *bad == '\'' || starts_with(bad, "\xE2\x80\x98") ||
        starts_with(bad, "\xE2\x80\x9C"))
        return "Remove the quotation marks.";
    if (starts_with(bad, "...") || starts_with(bad, "\xE2\x80\xA6"))
        return "The value was shortened for display. Fetch it whole, as with COPY.";
    if (strcmp(start, "\\N") == 0 || strcmp(start, "NULL") == 0 || strcmp(start, "null") == 0)
        return "Use NULL for no sketch, or name this spelling in COPY's NULL option.";
    return "A sketch is written as \\x and pairs of hexadecimal digits.";
}

/* Counts as a person would in UTF-8. In other encodings only white space can make it differ. */
static size_t characters_in(const char *from, const char *to)
{
    size_t count = 0;

    for (; from < to; from++)
        count += ((unsigned char)*from & 0xC0) != 0x80;
    return count;
}

static _Noreturn void reject_character(const ExsFamily *family, const char *text, const char *bad)
{
    exs_fail(EXS_BAD_TEXT, hint_for(skip_space(text), bad),
             BAD_SYNTAX "character %zu is not a hexadecimal digit", family->name,
             characters_in(text, bad) + 1);
}

/* No sketch starts with a digit or a sign and has only these, but a longer text may be an image. */
static bool is_number(const char *start)
{
    size_t length = strspn(start, "+-.0123456789eE");

    return length <= 24 && strcspn(start, "0123456789") < EXS_MIN(length, 3) &&
           *skip_space(start + length) == '\0';
}

/* In sketch > '1000' the literal takes the sketch's type. */
static _Noreturn void reject_number(const ExsFamily *family)
{
    bool has_items = family == &exs_ull_family || family == &exs_theta_family ||
                     family == &exs_cms_family || family == &exs_topk_family;
    char hint[96];

    snprintf(hint, sizeof hint,
             "To compare a sketch with a number, read it first, as with %s_%s().", family->name,
             has_items ? "estimate" : "quantile");
    exs_fail(EXS_BAD_TEXT, hint, BAD_SYNTAX "a number is not a sketch", family->name);
}

/* Only the stored form always has a checksum. A frame that is cut is left to its reader. */
static bool fails_checksum(const uint8_t *bytes, size_t size)
{
    return size > EXS_CRC_SIZE && exs_identify(bytes, size).format == EXS_FORMAT_STORED &&
           exs_load(bytes + size - EXS_CRC_SIZE, EXS_CRC_SIZE) !=
               exs_crc32c(bytes, size - EXS_CRC_SIZE);
}

static void check_whole(const ExsFamily *family, size_t length, const uint8_t *bytes, size_t digits)
{
    if (digits == 0)
        exs_fail(EXS_BAD_TEXT, "Use NULL for no sketch.", BAD_SYNTAX "the text is empty",
                 family->name);
    if ((length == EXCEL_CELL || length == SHEETS_CELL) &&
        (digits % 2 == 1 || fails_checksum(bytes, digits / 2)))
        exs_fail(EXS_BAD_TEXT,
                 "That is all that a spreadsheet's cell holds. Export it again, and keep it out of "
                 "the spreadsheet.",
                 BAD_SYNTAX "the text is cut off at %zu characters", family->name, length);
    if (digits % 2 == 1)
        exs_fail(EXS_BAD_TEXT, "The text has been cut short, or has lost or gained a character.",
                 BAD_SYNTAX "odd number of digits", family->name);
}

/* The server's own decoder would raise the wrong SQLSTATE, and can't fail softly. */
ExsSketch exs_import_text(const ExsFamily *family, const char *text)
{
    size_t length = strlen(text);
    uint8_t *bytes = exs_alloc(EXS_SCRATCH, length / 2 + 1);
    const char *at = skip_prefix(skip_space(text));
    size_t digits = 0;

    if (is_number(skip_space(text)))
        reject_number(family);
    for (;; digits++, at++) {
        if (EXS_UNLIKELY(!is_digit(*at))) {
            at = skip_space(at);
            if (!is_digit(*at))
                break;
        }
        exs_check_interrupts_at(digits);
        bytes[digits / 2] = (uint8_t)(digits % 2 == 0 ? digit_value(*at) << 4
                                                      : bytes[digits / 2] | digit_value(*at));
    }
    if (*at != '\0')
        reject_character(family, text, at);
    check_whole(family, length, bytes, digits);
    return exs_import(family, bytes, digits / 2);
}
