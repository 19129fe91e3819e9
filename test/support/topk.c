#include "support/topk.h"

#include <stdio.h>

#include "exchange/datasketches/frequent_items.h"
#include "sketch/stored.h"
#include "support/exercise.h"
#include "support/host.h"

/* PostgreSQL's number for WIN1252, whose byte 0x81 is no character. */
#define LOCAL_ENCODING 24

static const ExsKind kind_of_form[] = {
    [EXS_TOPK_TEXT] = EXS_KIND_TEXT,      [EXS_TOPK_INTEGER] = EXS_KIND_NUMBER,
    [EXS_TOPK_UUID] = EXS_KIND_UUID,      [EXS_TOPK_BYTEA] = EXS_KIND_BYTEA,
    [EXS_TOPK_SPELLED] = EXS_KIND_NUMBER, [EXS_TOPK_LOCAL] = EXS_KIND_TEXT,
};

static size_t write_item(char *bytes, size_t room, ExsTopkForm form, unsigned long long item)
{
    static const char tail[] = "/a/path/that/is/too/long/for/the/short/ways";

    if (form == EXS_TOPK_UUID) {
        exs_store((uint8_t *)bytes, 8, exs_mix(item));
        exs_store((uint8_t *)bytes + 8, 8, item);
        return 16;
    }
    if (form == EXS_TOPK_SPELLED)
        return (size_t)snprintf(bytes, room, "%llu.5", item);
    if (form == EXS_TOPK_LOCAL)
        return (size_t)snprintf(bytes, room, "%c\x81%llu", LOCAL_ENCODING, item);
    if (item == 0)
        return 0;
    return (size_t)snprintf(bytes, room, "%s%llu%.*s", form == EXS_TOPK_BYTEA ? "\xFF" : "", item,
                            (int)(item % 5 ? 0 : item % sizeof tail), tail);
}

ExsTopkEntry topk_item(ExsTopkForm form, uint64_t item)
{
    static uint8_t bytes[80];
    ExsTopkEntry entry = {0};

    if (form == EXS_TOPK_INTEGER)
        entry.item = exs_topk_integer(bytes, (int64_t)(item % 3 ? item : 0 - (item << 20)));
    else
        entry.item =
            exs_topk_item(form, bytes, write_item((char *)bytes, sizeof bytes, form, item));
    entry.hash = exs_topk_keeps_hash(form) ? hash_of_item(item) : exs_topk_hash_of(entry.item);
    return entry;
}

static void add_entry(ExsTopkBuilder *builder, ExsTopkEntry entry, uint64_t weight)
{
    uint32_t *slot = exs_topk_count(builder, entry.hash, weight);

    if (slot)
        exs_topk_admit(builder, slot, entry.hash, entry.item, weight);
}

void topk_add(ExsTopkBuilder *builder, ExsTopkForm form, uint64_t item, uint64_t weight)
{
    exs_kinds_add(&builder->kinds, exs_kinds_of(kind_of_form[form]), "topk", true);
    add_entry(builder, topk_item(form, item), weight);
}

static ExsSketch sample_topk(size_t index)
{
    static const size_t counts[] = {0, 1, 30, 2000};
    static const struct {
        int32_t capacity;
        ExsTopkForm forms[2];
        int weight_bits;
    } styles[] = {
        {70, {EXS_TOPK_TEXT, EXS_TOPK_TEXT}, 0},
        {40, {EXS_TOPK_INTEGER, EXS_TOPK_INTEGER}, 48},
        {1, {EXS_TOPK_UUID, EXS_TOPK_UUID}, 0},
        {5, {EXS_TOPK_BYTEA, EXS_TOPK_BYTEA}, 8},
        {33, {EXS_TOPK_SPELLED, EXS_TOPK_INTEGER}, 0},
        {8, {EXS_TOPK_LOCAL, EXS_TOPK_TEXT}, 0},
    };
    ExsTopkBuilder *builder = exs_topk_create(EXS_SCRATCH, styles[index / 4].capacity);

    builder->is_unbounded = index % 7 == 0;
    for (size_t i = 0; i < counts[index % 4]; i++) {
        uint64_t item = random_below((size_t)1 << random_below(16));
        uint64_t weight = 1 + (random_bits() >> 1 >> (63 - styles[index / 4].weight_bits));

        topk_add(builder, styles[index / 4].forms[i % 2], item, weight);
    }
    return exs_finish(&exs_topk_family, builder);
}

static void query(const ExsSketch *sketch)
{
    ExsTopkView view = sketch->topk;
    ExsTopkRanking ranking = exs_topk_rank(&view, 10);
    ExsTopkView smallest = exs_topk_downsize(&view, 1);

    REQUIRE(ranking.size == EXS_MIN(view.size, 10) && exs_topk_index(&view));
    for (size_t i = 0; i < ranking.size; i++) {
        const ExsTopkEntry *entry = ranking.entries[i];
        ExsTopkEntry wider = exs_topk_look_up(&smallest, entry->hash);

        REQUIRE(i == 0 || entry->count <= ranking.entries[i - 1]->count);
        REQUIRE(entry->count > 0 && entry->count + entry->doubt <= view.total);
        REQUIRE(exs_topk_look_up(&view, entry->hash).count == entry->count);
        REQUIRE(wider.count <= entry->count &&
                wider.count + wider.doubt >= entry->count + entry->doubt);
    }
}

static bool can_grow(const ExsSketch *sketch)
{
    return sketch->topk.total < INT64_MAX / 4;
}

/* In a form that suits whatever kind the builder has. */
static void update(void *state)
{
    ExsTopkBuilder *builder = state;
    ExsTopkForm form = EXS_TOPK_SPELLED;

    if (exs_kinds_are_none(builder->kinds))
        builder->kinds = exs_kinds_of(EXS_KIND_TEXT);
    for (ExsTopkForm plain = EXS_TOPK_TEXT; !exs_topk_keeps_hash(plain); plain++)
        if (builder->kinds.bits & exs_kinds_of(kind_of_form[plain]).bits)
            form = plain;
    for (uint64_t item = 0; item < 300; item++)
        add_entry(builder, topk_item(form, item), 1 + item % 2);
}

SUBJECT(topk, 24, sample_topk, query, can_grow, update, NULL, NULL)

ExsWriter frequent_items_image(const ExsTopkView *view)
{
    ExsWriter image = {0};

    exs_write_bytes(&image, view->total > 0 ? "\4\1\12\7\7\0\0\0" : "\1\1\12\7\3\5\0\0", 8);
    if (view->total == 0)
        return image;
    exs_write_uint(&image, 8, view->size);
    exs_write_uint(&image, 8, view->total);
    exs_write_uint(&image, 8, view->threshold);
    for (size_t i = 0; i < view->size; i++)
        exs_write_uint(&image, 8, view->entries[i].count);
    for (size_t i = 0; i < view->size; i++) {
        ExsTopkItem item = view->entries[i].item;

        if (item.form == EXS_TOPK_INTEGER) {
            exs_write_uint(&image, 8, (uint64_t)exs_topk_integer_value(item));
        } else {
            exs_write_uint(&image, 4, item.size);
            exs_write_bytes(&image, item.bytes, item.size);
        }
    }
    return image;
}

typedef struct Attempt {
    const uint8_t *bytes;
    size_t size;
    ExsKind kind; /* EXS_KIND_NULL for a partial state */
    ExsSketch *result;
} Attempt;

static void decode(const void *argument)
{
    const Attempt *attempt = argument;
    ExsSketch partial;

    if (attempt->kind != EXS_KIND_NULL) {
        *attempt->result = exs_read_frequent_items(attempt->bytes, attempt->size, attempt->kind);
        return;
    }
    exs_read_partial(&exs_topk_family, attempt->bytes, attempt->size, &partial);
    exs_topk_family.ops->validate(&partial);
    *attempt->result = exs_finish(&exs_topk_family, exs_thaw(&partial));
}

bool exercise_topk_bytes(const uint8_t *bytes, size_t size)
{
    bool accepted = false;

    for (ExsKind kind = EXS_KIND_NULL; kind <= EXS_KIND_NUMBER; kind++) {
        ExsSketch sketch;

        if (fails(decode, &(Attempt){bytes, size, kind, &sketch})) {
            REQUIRE(last_failure.code == EXS_BAD_BYTES || last_failure.code == EXS_OVER_LIMIT);
        } else {
            accepted = true;
            exercise_sketch(&sketch);
        }
    }
    return accepted;
}
