#include "exchange/text.h"
#include "support/exercise.h"
#include "unit/check.h"

static void import_as_kll(const void *text)
{
    exs_import_text(&exs_kll_family, text);
}

static const char *joined(const char *first, size_t size, const char *second, const char *third)
{
    ExsWriter text = {0};

    exs_write_bytes(&text, first, size);
    exs_write_bytes(&text, second, strlen(second));
    exs_write_bytes(&text, third, strlen(third) + 1);
    return (const char *)text.bytes;
}

TEST(text_takes_any_white_space_anywhere)
{
    static const char *const spaces[] = {" ",      "\t",     "\r\n",     "\f\v",   "\xA0",
                                         "\u00A0", "\u2003", "\u200B",   "\u2028", "\u202F",
                                         "\u3000", "\uFEFF", " \u00A0\n"};
    const char *text = "\\xa11210c801031e05a05080010200afc8ecc4";
    ExsSketch plain = exs_import_text(&exs_kll_family, text);

    for (size_t i = 0; i < COUNT_OF(spaces); i++) {
        for (size_t at = 0; at <= strlen(text); at++) {
            ExsSketch spaced =
                exs_import_text(&exs_kll_family, joined(text, at, spaces[i], text + at));

            CHECK(same_sketch(&plain, &spaced), "space %zu at %zu", i, at);
        }
    }
}

TEST(text_is_not_read_past_its_end)
{
    static const char *const endings[] = {"\\",         "0",      "\\ ", "a1\xE2",
                                          "a1\xE2\x80", "a1\xC2", "\\2", "o"};

    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        size_t size = strlen(endings[i]) + 1;

        CHECK(fails(import_as_kll, memcpy(exs_alloc(EXS_SCRATCH, size), endings[i], size)) &&
                  last_failure.code == EXS_BAD_TEXT,
              "ending %zu", i);
    }
}
