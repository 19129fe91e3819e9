#include "support/exercise.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "exchange/datasketches/quantile.h"
#include "exchange/exsk/envelope.h"
#include "exchange/hash4j.h"
#include "exchange/text.h"
#include "sketch/cms/estimate.h"
#include "sketch/quantile/builder.h"
#include "sketch/quantile/histogram.h"
#include "sketch/stored.h"
#include "sketch/ull/estimate.h"
#include "support/host.h"
#include "support/samples.h"

/* A few bytes can rightly be a sparse sketch of 256 MiB. Expanding each would starve the fuzzer. */
#define MAX_EXPANDED_SIZE (1 << 16)

#define REQUIRE(condition) ((condition) ? (void)0 : broken(#condition, __LINE__))

const char *const form_names[FORM_COUNT] = {"stored", "text", "exsk", "datasketches"};

static _Noreturn void broken(const char *condition, int line)
{
    fprintf(stderr, "exercise.c:%d: broken: %s (last failure: %s)\n", line, condition,
            last_failure.message);
    abort();
}

static bool is_quantile(const ExsSketch *sketch)
{
    return sketch->family == &exs_kll_family || sketch->family == &exs_req_family;
}

static bool fits_float(const ExsQuantileView *view)
{
    bool fits = view->size == 0 || (fabs(view->min) < 1e38 && fabs(view->max) < 1e38);

    return fits || !view->params.relative;
}

ExsWriter write_form(Form form, const ExsSketch *sketch)
{
    ExsWriter writer = {0};

    if (form == EXSK_FORM) {
        exs_write_exsk(&writer, sketch);
    } else if (form == DATASKETCHES_FORM) {
        if (is_quantile(sketch) && fits_float(&sketch->quantile))
            exs_write_datasketches(&writer, &sketch->quantile,
                                   sketch->quantile.params.relative ? 4 : 8);
    } else {
        exs_encode(&writer, sketch);
        exs_write_checksum(&writer, 0);
    }
    if (form != TEXT_FORM)
        return writer;

    ExsWriter text = {0};

    exs_write_bytes(&text, "\\x", 2);
    for (size_t i = 0; i < writer.size; i++)
        snprintf((char *)exs_write_space(&text, 2), 3, "%02x", writer.bytes[i]);
    return text;
}

static void query_quantile(const ExsQuantileView *view)
{
    ExsHistogram histogram = exs_histogram(view, 5, NULL, NULL);
    uint64_t counted = 0;

    for (size_t i = 0; i < histogram.size; i++) {
        REQUIRE(histogram.bins[i].count <= view->count);
        counted += histogram.bins[i].count;
    }
    REQUIRE(counted == view->count);
    for (int step = 0; step <= 4 && view->size > 0; step++) {
        double value = exs_view_quantile(view, step / 4.0);
        double rank = exs_view_rank(view, value);
        ExsBounds values = exs_view_quantile_bounds(view, step / 4.0, 0.99);
        ExsBounds ranks = exs_view_rank_bounds(view, value, 0.99);

        REQUIRE(view->min <= values.lower && values.lower <= value);
        REQUIRE(value <= values.upper && values.upper <= view->max);
        REQUIRE(0 <= ranks.lower && ranks.lower <= rank && rank <= ranks.upper && ranks.upper <= 1);
        REQUIRE(!(exs_view_trimmed_mean(view, 0, step / 4.0) < view->min));
    }
}

static void query_ull(const ExsUllView *view)
{
    double estimate = exs_ull_estimate(view);
    ExsBounds bounds = exs_ull_bounds(view, 0.99);
    ExsUllOverlap overlap = exs_ull_overlap(view, view, 0.99);
    ExsUllView smaller = exs_ull_downsize(view, EXS_ULL_MIN_P);

    REQUIRE(0 <= bounds.lower && bounds.lower <= estimate && estimate <= bounds.upper &&
            isfinite(bounds.upper));
    REQUIRE(overlap.bounds.lower <= overlap.estimate && overlap.estimate <= overlap.bounds.upper);
    exs_ull_check_registers(&smaller);
}

static void query_cms(const ExsCmsView *view)
{
    ExsCountBounds bounds = exs_cms_bounds(view, 1, exs_cms_noise(view, 0.99));

    REQUIRE(bounds.lower <= exs_cms_estimate(view, 1) && exs_cms_estimate(view, 1) <= bounds.upper);
    REQUIRE(exs_cms_inner_product(view, view) >= 0);
}

static void query_and_write(const ExsSketch *sketch)
{
    const ExsFamily *family = sketch->family;
    ExsWriter stored = write_form(STORED_FORM, sketch);
    ExsSketch again = exs_import(family, stored.bytes, stored.size);

    REQUIRE(same_sketch(sketch, &again));
    if (is_quantile(sketch))
        query_quantile(&again.quantile);
    else if (family == &exs_ull_family)
        query_ull(&again.ull);
    else
        query_cms(&again.cms);
    if (family->ops->state_size(sketch) > MAX_EXPANDED_SIZE)
        return;

    ExsWriter frame = write_form(EXSK_FORM, &again);
    ExsWriter image = write_form(DATASKETCHES_FORM, &again);

    again = exs_read_exsk(family, frame.bytes, frame.size);
    REQUIRE(same_sketch(sketch, &again));
    if (image.size > 0) {
        again = exs_read_datasketches(family, image.bytes, image.size);
        REQUIRE(again.quantile.count == exs_view_weight(&sketch->quantile));
    }
}

static void grow_and_use(const ExsSketch *sketch)
{
    /* Twice the count must fit, or the merge is rightly refused. */
    if (is_quantile(sketch) && (sketch->quantile.count | exs_view_weight(&sketch->quantile)) >> 61)
        return;

    void *builder = exs_thaw(sketch);

    sketch->family->ops->merge(builder, sketch);
    for (uint64_t i = 0; i < 40; i++) {
        if (is_quantile(sketch))
            exs_quantile_add(builder, (double)(exs_mix(i) % 100));
        else if (sketch->family == &exs_ull_family)
            exs_ull_add(builder, exs_mix(i));
        else if (i < 3)
            exs_cms_add_one(builder, exs_mix(i), 2);
    }

    ExsSketch grown = exs_finish(sketch->family, builder);

    query_and_write(&grown);
}

typedef struct Attempt {
    Form form;
    const ExsFamily *family;
    const uint8_t *bytes;
    size_t size;
    ExsSketch *result;
} Attempt;

static void decode(const void *argument)
{
    const Attempt *attempt = argument;

    if (attempt->form == TEXT_FORM)
        *attempt->result = exs_import_text(attempt->family, (const char *)attempt->bytes);
    else if (attempt->form == STORED_FORM)
        *attempt->result = exs_import(attempt->family, attempt->bytes, attempt->size);
    else if (attempt->form == EXSK_FORM)
        *attempt->result = exs_read_exsk(attempt->family, attempt->bytes, attempt->size);
    else if (attempt->family == &exs_ull_family) /* any bytes may also be offered as registers */
        *attempt->result = exs_read_registers(attempt->bytes, attempt->size, (ExsHash){0});
    else
        *attempt->result = exs_read_datasketches(attempt->family, attempt->bytes, attempt->size);
}

static void repair_binary(uint8_t *bytes, size_t size)
{
    bool is_frame = size >= 42 && memcmp(bytes, "EXSK", 4) == 0;

    if (size < EXS_CRC_SIZE || (is_frame && bytes[4] == 1))
        return;

    size_t end = size - EXS_CRC_SIZE;
    size_t payload = is_frame ? exs_load(bytes + 8, 2) : 0;

    if (payload >= 38 && payload <= end)
        exs_store(bytes + 30, EXS_CRC_SIZE, exs_crc32c(bytes + payload, end - payload));
    exs_store(bytes + end, EXS_CRC_SIZE, exs_crc32c(bytes, end));
}

/* Only where the text is a prefix and pairs of digits. Other text goes to the parser as it is. */
static void repair_text(char *text, size_t size)
{
    if (size < 10 || size % 2 != 0 || strspn(text + 2, "0123456789abcdefABCDEF") != size - 2)
        return;

    size_t count = size / 2 - 1;
    uint8_t *bytes = exs_alloc(EXS_SCRATCH, count);

    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)strtoul((char[]){text[2 + 2 * i], text[3 + 2 * i], 0}, NULL, 16);
    repair_binary(bytes, count);
    for (size_t i = 0; i < count; i++) {
        text[2 + 2 * i] = "0123456789abcdef"[bytes[i] >> 4];
        text[3 + 2 * i] = "0123456789abcdef"[bytes[i] & 15];
    }
}

bool exercise(Form form, const uint8_t *bytes, size_t size)
{
    /* An exact fit, so that the sanitizer sees a read past the end. */
    uint8_t *copy = exs_alloc_zero(EXS_SCRATCH, size + (form == TEXT_FORM));
    bool accepted = false;

    if (size > 0)
        memcpy(copy, bytes, size);
    if (form == TEXT_FORM)
        repair_text((char *)copy, size);
    else if (form != DATASKETCHES_FORM)
        repair_binary(copy, size);
    for (const ExsFamily *const *family = exs_families; *family; family++) {
        ExsSketch sketch;

        if (fails(decode, &(Attempt){form, *family, copy, size, &sketch})) {
            REQUIRE(last_failure.code == EXS_BAD_BYTES || last_failure.code == EXS_OVER_LIMIT ||
                    (last_failure.code == EXS_BAD_TEXT && form == TEXT_FORM));
            continue;
        }
        accepted = true;
        query_and_write(&sketch);
        grow_and_use(&sketch);
    }
    free_scratch();
    return accepted;
}
