/* topk's items, and each way in which its bytes can be wrong. */
#include "exchange/datasketches/frequent_items.h"
#include "sketch/stored.h"
#include "support/topk.h"
#include "unit/check.h"

#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

TEST(topk_integers_come_back_and_keep_their_order)
{
    for (size_t trial = 0; trial < 20000; trial++) {
        uint8_t rooms[2][EXS_TOPK_INTEGER_ROOM];
        int64_t a = trial < 2 ? INT64_MAX : (int64_t)(random_bits() >> (1 + random_below(63)));
        int64_t b = trial % 3 ? (int64_t)(random_bits() >> (1 + random_below(63))) : a ^ 1;

        a = trial % 2 ? a : ~a;
        b = trial % 4 < 2 ? b : ~b;

        ExsTopkItem item = exs_topk_integer(rooms[0], a);
        int order = exs_topk_compare_items(item, exs_topk_integer(rooms[1], b));

        CHECK(exs_topk_integer_value(item) == a && !exs_topk_item_fault(item), "%lld",
              (long long)a);
        CHECK((order < 0) == (a < b) && (order > 0) == (a > b), "trial %zu", trial);
    }
}

TEST(topk_takes_only_well_formed_utf8)
{
    static const char *const good[] = {"",
                                       "a",
                                       "\xC2\x80",
                                       "\xED\x9F\xBF",
                                       "\xEE\x80\x80",
                                       "\xF0\x90\x80\x80",
                                       "\xF4\x8F\xBF\xBF"};
    static const char *const bad[] = {"\x80",
                                      "\xC1\xBF",
                                      "\xC3",
                                      "\xC3\x28",
                                      "\xE0\x9F\xBF",
                                      "\xED\xA0\x80",
                                      "\xF0\x8F\xBF\xBF",
                                      "\xF4\x90\x80\x80",
                                      "\xF8\x90\x80\x80",
                                      "a\xE2\x82"};

    for (size_t i = 0; i < EXS_COUNT_OF(good); i++)
        CHECK(exs_is_utf8((const uint8_t *)good[i], strlen(good[i])), "good %zu", i);
    for (size_t i = 0; i < EXS_COUNT_OF(bad); i++)
        CHECK(!exs_is_utf8((const uint8_t *)bad[i], strlen(bad[i])), "bad %zu", i);
    CHECK(!exs_is_utf8(BYTES("a\0b")), "a zero byte");
}

typedef struct Damage {
    const uint8_t *bytes;
    size_t size;
    const char *reason;
} Damage;

static void read_stored(const void *argument)
{
    const Damage *damage = argument;
    ExsSketch sketch = exs_decode(damage->bytes, damage->size);

    sketch.family->ops->validate(&sketch);
}

/*
 * After the header: kinds, flags, capacity, total, [threshold,] items; blocks of [forms,] shared
 * sizes, other sizes, counts less 1 [and doubts]; and the items' bytes.
 */
TEST(topk_names_what_is_wrong_with_stored_bytes)
{
    static const Damage damages[] = {
        {BYTES("\xA1\x50\2\0\5\2\2"
               "\0\1\3\0"
               "ab"),
         NULL},
        {BYTES("\xA1\x57\2\0\5\2\2"
               "\0\1\3\0"
               "ab"),
         "unknown encoding"},
        {BYTES("\xA1\x50\2\4\5\2\2"
               "\0\1\3\0"
               "ab"),
         "unknown flags"},
        {BYTES("\xA1\x50\2\0\0\2\2"
               "\0\1\3\0"
               "ab"),
         "the capacity is 0"},
        {BYTES("\xA1\x50\2\0\1\2\2"
               "\0\1\3\0"
               "ab"),
         "the number of entries is 2"},
        {BYTES("\xA1\x50\2\0\5\1\2"
               "\0\1\3\0"
               "ab"),
         "more than the total"},
        {BYTES("\xA1\x50\2\0\5\3\2"
               "\0\1\3\0"
               "ab"),
         "their error cannot be 0"},
        {BYTES("\xA1\x50\2\2\5\2\1\2"
               "\0\1\3\0\0"
               "ab"),
         "their error cannot be 1"},
        {BYTES("\xA1\x50\2\2\5\3\1\2"
               "\0\1\3\0\2\2"
               "ab"),
         "doubt is 2"},
        {BYTES("\xA1\x50\2\2\5\4\2\2"
               "\0\1\3\0\0"
               "ab"),
         "doubt is 0"},
        {BYTES("\xA1\x50\2\0\5\2\2"
               "\1\1\1\3\0"
               "ab"),
         "shared prefix is 1"},
        {BYTES("\xA1\x50\2\0\5\1\1"
               "\0\x15\1\0\x10\0"
               "a"),
         "size is 1048577"},
        {BYTES("\xA1\x50\2\0\5\1\1"
               "\0\x15\0\0\x10\0"
               "a"),
         "truncated"},
        {BYTES("\xA1\x56\2\0\5\1\1"
               "\3\6\0\1\1\0"
               "a"),
         "form is 6"},
        {BYTES("\xA1\x50\2\0\5\2\2"
               "\0\1\3\0"
               "ba"),
         "out of order"},
        {BYTES("\xA1\x50\2\0\5\2\2"
               "\0\1\3\0"
               "aa"),
         "listed twice"},
        {BYTES("\xA1\x54\4\0\5\2\2"
               "\0\1\3\0"
               "a12345678b12345678"),
         "listed twice"},
        {BYTES("\xA1\x50\2\0\5\2\2"
               "\0\1\3\0"
               "a\xFF"),
         "not valid UTF-8"},
        {BYTES("\xA1\x50\2\0\5\2\2"
               "\0\1\3\0"
               "\0a"),
         "not valid UTF-8"},
        {BYTES("\xA1\x51\4\0\5\1\1"
               "\0\2\2\0"
               "\x81\0"),
         "shortest form"},
        {BYTES("\xA1\x52\x08\0\5\1\1"
               "\0\1\1\0"
               "a"),
         "16 bytes of a uuid"},
        {BYTES("\xA1\x55\2\0\5\1\1"
               "\0\2\2\0"
               "\x18\0"
               "12345678"),
         "not text in any encoding"},
        {BYTES("\xA1\x50\4\0\5\2\2"
               "\0\1\3\0"
               "ab"),
         "not of kind number"},
        {BYTES("\xA1\x50\6\0\5\2\2"
               "\0\1\3\0"
               "ab"),
         "cannot be of kind text, number"},
        {BYTES("\xA1\x50\1\0\5\2\2"
               "\0\1\3\0"
               "ab"),
         "cannot be of kind any"},
        {BYTES("\xA1\x50\2\0\5\0\0"), "cannot be of kind text"},
    };

    for (const Damage *damage = damages; damage < damages + EXS_COUNT_OF(damages); damage++) {
        bool failed = fails(read_stored, damage);

        CHECK(damage->reason ? failed && strstr(last_failure.message, damage->reason) : !failed,
              "case %td: %s", damage - damages, failed ? last_failure.message : "accepted");
    }
}

TEST(topk_images_keep_their_counts_and_survive_damage)
{
    for (size_t index = 0; index < 8; index++) {
        ExsSketch sketch = subject_of(&exs_topk_family)->sample(index);
        ExsWriter image = frequent_items_image(&sketch.topk);
        ExsKind kind = index < 4 ? EXS_KIND_TEXT : EXS_KIND_NUMBER;
        ExsTopkView read = exs_read_frequent_items(image.bytes, image.size, kind).topk;

        CHECK(read.size == sketch.topk.size && read.total == sketch.topk.total, "%zu", index);
        for (size_t i = 0; i < read.size; i++)
            CHECK(read.entries[i].hash == sketch.topk.entries[i].hash &&
                      read.entries[i].count == sketch.topk.entries[i].count &&
                      read.entries[i].doubt == sketch.topk.threshold,
                  "sample %zu, item %zu", index, i);
        for (size_t at = 0; at < image.size; at += 1 + at / 40) {
            uint8_t flip = (uint8_t)(1 << random_below(8));

            CHECK(!exercise_topk_bytes(image.bytes, EXS_MIN(at, 32)), "sample %zu, cut at %zu",
                  index, at);
            image.bytes[at] ^= flip;
            exercise_topk_bytes(image.bytes, image.size);
            image.bytes[at] ^= flip;
        }
        free_scratch();
    }
}
