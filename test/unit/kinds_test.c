#include "sketch/kinds.h"
#include "unit/check.h"

#define POOL_SIZE 200

enum {
    NIL = EXS_KIND_NULL,
    TEXT = EXS_KIND_TEXT,
    NUMBER = EXS_KIND_NUMBER,
    UUID = EXS_KIND_UUID,
    BYTEA = EXS_KIND_BYTEA,
    DATE = EXS_KIND_DATE,
};

#define ONE(kind) exs_kinds_of((ExsKind)(kind))
#define WITH(kind, ...)                                                                            \
    with_parts(kind, (const int[]){__VA_ARGS__}, COUNT_OF(((const int[]){__VA_ARGS__})))
#define ROW(...) WITH(EXS_KIND_RECORD, __VA_ARGS__)
#define ARRAY(element) WITH(EXS_KIND_ARRAY, element)

typedef struct Pair {
    ExsKinds held;
    ExsKinds other;
} Pair;

static ExsKinds with_parts(ExsKind kind, const int *fields, size_t count)
{
    uint64_t parts = 0;
    uint64_t shape = exs_shape_of(count);
    unsigned outline = exs_outline_of(kind);

    for (size_t i = 0; i < count; i++) {
        parts |= ONE(fields[i]).bits;
        shape |= exs_shape_field(i, (ExsKind)fields[i]);
        outline = exs_outline_with(outline, exs_outline_of((ExsKind)fields[i]));
    }
    return exs_kinds_of_item(kind, parts, shape, outline);
}

static ExsKinds as_in_1_0_0(ExsKinds kinds)
{
    const uint64_t parts = ONE(EXS_KIND_OTHER + 1).bits - 1;

    if (exs_kinds_are_unknown(kinds))
        return kinds;
    return (ExsKinds){kinds.bits & (UINT32_MAX | parts << EXS_PART_KINDS_SHIFT), 0};
}

static bool are_same(ExsKinds a, ExsKinds b)
{
    return a.bits == b.bits && a.shape == b.shape;
}

static ExsKinds random_item(void)
{
    static const int parts[] = {NIL, TEXT, NUMBER, BYTEA, DATE};
    static const size_t counts[] = {0, 1, 2, 2, 2, 13, 13, 13};
    int fields[13];
    size_t first = random_below(2); /* half of the items have no NULL */

    for (size_t i = 0; i < COUNT_OF(fields); i++)
        fields[i] = parts[first + random_below(COUNT_OF(parts) - first)];
    switch (random_below(8)) {
    case 0:
        return ONE(parts[1 + random_below(COUNT_OF(parts) - 1)]);
    case 1:
        return with_parts(EXS_KIND_ARRAY, fields, 1);
    case 2:
        return as_in_1_0_0(with_parts(EXS_KIND_RECORD, fields, 2));
    default:
        return with_parts(EXS_KIND_RECORD, fields, counts[random_below(COUNT_OF(counts))]);
    }
}

static void fill_pool(ExsKinds *pool)
{
    pool[0] = EXS_NO_KINDS;
    pool[1] = EXS_UNKNOWN_KINDS;
    for (size_t i = 2; i < POOL_SIZE; i++)
        pool[i] = i % 2 ? random_item() : exs_kinds_union(random_item(), random_item());
}

static bool is_suspect(ExsKinds a, ExsKinds b)
{
    size_t before = suspicions[EXS_MIXED_KINDS];

    exs_kinds_merge(&a, b, "ull", false);
    return suspicions[EXS_MIXED_KINDS] > before;
}

static void join_strictly(const void *argument)
{
    const Pair *pair = argument;

    exs_kinds_join(pair->held, pair->other, "theta", true);
}

static void ask(const void *argument)
{
    const Pair *pair = argument;

    exs_kinds_check_question(pair->held, pair->other, "cms");
}

static ExsKinds read_whole(const ExsWriter *writer)
{
    ExsReader reader = {writer->bytes, writer->bytes + writer->size, "kinds"};
    ExsKinds kinds = exs_read_kinds(&reader);

    exs_read_end(&reader);
    return kinds;
}

static void read_and_describe(const void *writer)
{
    exs_describe_kinds(read_whole(writer));
}

TEST(kinds_join_in_any_order)
{
    ExsKinds pool[POOL_SIZE];

    fill_pool(pool);
    for (size_t trial = 0; trial < 20000; trial++) {
        ExsKinds a = pool[random_below(POOL_SIZE)];
        ExsKinds b = pool[random_below(POOL_SIZE)];
        ExsKinds c = pool[random_below(POOL_SIZE)];
        ExsKinds both = exs_kinds_union(a, b);

        CHECK(are_same(both, exs_kinds_union(b, a)), "trial %zu", trial);
        CHECK(are_same(exs_kinds_union(both, c), exs_kinds_union(a, exs_kinds_union(b, c))),
              "trial %zu", trial);
        CHECK(are_same(exs_kinds_union(both, a), both), "trial %zu", trial);
        CHECK(!exs_kinds_cover(a, b) || are_same(both, a), "trial %zu", trial);
        CHECK(is_suspect(a, b) == is_suspect(b, a), "trial %zu", trial);
        CHECK(!fails(ask, &(Pair){both, a}), "a sketch refuses its own items in trial %zu", trial);
        free_scratch();
    }
}

TEST(kinds_that_never_meet_are_suspect)
{
    const Pair pairs[] = {
        {ONE(NUMBER), ONE(TEXT)},
        {ONE(UUID), ONE(TEXT)},
        {ONE(NUMBER), ONE(BYTEA)},
        {ONE(DATE), ONE(EXS_KIND_TIMESTAMP)},
        {ONE(EXS_KIND_COLLATED_TEXT), ONE(TEXT)},
        {ONE(NUMBER), ROW(NUMBER)},
        {ROW(NUMBER), ARRAY(NUMBER)},
        {ARRAY(NUMBER), ARRAY(TEXT)},
        {ROW(DATE, TEXT), ROW(TEXT, DATE)},
        {ROW(DATE, TEXT), ROW(TEXT, TEXT)},
        {ROW(TEXT, TEXT), ROW(TEXT, TEXT, TEXT)},
        {ROW(NUMBER, NIL), ROW(TEXT, NIL)},
        {as_in_1_0_0(ROW(NUMBER, NUMBER)), ROW(TEXT, TEXT)},
        {exs_kinds_union(ONE(TEXT), ONE(BYTEA)), ONE(NUMBER)},
    };

    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        CHECK(is_suspect(pairs[i].held, pairs[i].other), "pair %zu", i);
        CHECK(fails(join_strictly, &pairs[i]) && fails(ask, &pairs[i]), "pair %zu", i);
    }
}

TEST(kinds_that_can_meet_are_quiet)
{
    const Pair pairs[] = {
        {EXS_NO_KINDS, ROW(TEXT)},
        {EXS_UNKNOWN_KINDS, ONE(TEXT)},
        {ONE(NUMBER), EXS_UNKNOWN_KINDS},
        {ROW(NUMBER, NIL), ROW(NIL, TEXT)},
        {ARRAY(NIL), ARRAY(TEXT)},
        {ROW(TEXT, BYTEA), ROW(BYTEA, TEXT)},
        {as_in_1_0_0(ROW(DATE, TEXT)), ROW(TEXT, DATE, DATE)},
        {exs_kinds_union(ONE(NUMBER), ONE(TEXT)), ONE(TEXT)},
    };

    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        CHECK(!fails(join_strictly, &pairs[i]) && !fails(ask, &pairs[i]), "pair %zu", i);
    CHECK(!is_suspect(ONE(TEXT), ONE(BYTEA)) && !is_suspect(ONE(UUID), ONE(BYTEA)), "bytes");
}

TEST(kinds_show_any_one_swap_in_a_wide_record)
{
    int fields[250];

    for (size_t i = 0; i < COUNT_OF(fields); i++)
        fields[i] = i == COUNT_OF(fields) - 1 ? DATE : NUMBER;

    ExsKinds held = with_parts(EXS_KIND_RECORD, fields, COUNT_OF(fields));

    for (size_t i = COUNT_OF(fields) - 1; i > 0; i--) {
        fields[i] = NUMBER;
        fields[i - 1] = DATE;

        Pair pair = {held, with_parts(EXS_KIND_RECORD, fields, COUNT_OF(fields))};

        CHECK(is_suspect(pair.held, pair.other) && fails(ask, &pair), "field %zu", i);
        pair.held = exs_kinds_union(held, as_in_1_0_0(held));
        CHECK(!is_suspect(pair.held, pair.other) && !fails(ask, &pair), "field %zu", i);
    }
}

TEST(kinds_are_stored_whole)
{
    ExsKinds pool[POOL_SIZE];

    fill_pool(pool);
    for (size_t i = 0; i < POOL_SIZE; i++) {
        ExsWriter stored = {0};
        ExsWriter old = {0};

        exs_write_kinds(&stored, pool[i]);
        CHECK(are_same(read_whole(&stored), pool[i]) && stored.size <= 21, "kinds %zu", i);
        exs_write_varint(&old, exs_kinds_are_unknown(pool[i]) ? 1 : as_in_1_0_0(pool[i]).bits);
        CHECK(are_same(read_whole(&old), as_in_1_0_0(pool[i])), "kinds %zu", i);
    }
    for (int kind = TEXT; kind <= EXS_KIND_FLOAT; kind++) {
        ExsWriter stored = {0};

        exs_write_kinds(&stored, ONE(kind));
        CHECK(stored.size == 1 && are_same(read_whole(&stored), ONE(kind)), "kind %d", kind);
    }
}

TEST(kinds_have_these_bytes)
{
    const struct {
        ExsKinds kinds;
        const char *bytes;
    } frozen[] = {
        {EXS_UNKNOWN_KINDS, "\x01"},
        {ONE(NUMBER), "\x04"},
        {ONE(DATE), "\x11"},
        {ROW(DATE, TEXT), "\x4B\x83\xA0\x01"},
        {exs_kinds_union(ARRAY(TEXT), ARRAY(NIL)), "\x7F\xC0\x80\x80\x80\x30\x82\x04"},
    };

    for (size_t i = 0; i < COUNT_OF(frozen); i++) {
        ExsWriter stored = {0};

        exs_write_kinds(&stored, frozen[i].kinds);
        CHECK(stored.size == strlen(frozen[i].bytes) &&
                  memcmp(stored.bytes, frozen[i].bytes, stored.size) == 0,
              "kinds %zu", i);
    }
}

TEST(damaged_kinds_are_refused_or_valid)
{
    ExsKinds pool[POOL_SIZE];
    size_t refused = 0;

    fill_pool(pool);
    for (size_t trial = 0; trial < 20000; trial++) {
        ExsWriter stored = {0};
        ExsWriter again = {0};

        exs_write_kinds(&stored, pool[trial % POOL_SIZE]);
        stored.bytes[random_below(stored.size)] ^= (uint8_t)(1 << random_below(8));
        if (fails(read_and_describe, &stored)) {
            refused++;
        } else {
            ExsKinds both = exs_kinds_union(read_whole(&stored), pool[random_below(POOL_SIZE)]);

            exs_write_kinds(&again, both);
            CHECK(are_same(read_whole(&again), both), "trial %zu", trial);
        }
        free_scratch();
    }
    CHECK(refused > 5000, "only %zu were refused", refused);
}
