#include "support/exercise.h"

#include <stdio.h>
#include <stdlib.h>

#include "exchange/exsk/exsk.h"
#include "exchange/import.h"
#include "exchange/text.h"
#include "sketch/stored.h"
#include "support/host.h"
#include "support/samples.h"

/* A few bytes can rightly be a sparse sketch of 256 MiB. Expanding each would starve the fuzzer. */
#define MAX_EXPANDED_SIZE (1 << 16)

const char *const form_names[FORM_COUNT] = {"stored", "text", "exsk", "datasketches"};

ExsWriter write_form(Form form, const ExsSketch *sketch)
{
    ExsWriter writer = {0};

    if (form == EXSK_FORM) {
        if (exs_has_exsk(sketch->family))
            exs_write_exsk(&writer, sketch);
    } else if (form == DATASKETCHES_FORM) {
        if (subject_of(sketch->family)->write_image)
            writer = subject_of(sketch->family)->write_image(sketch);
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

static void query_and_write(const ExsSketch *sketch)
{
    const ExsFamily *family = sketch->family;
    ExsWriter stored = write_form(STORED_FORM, sketch);
    ExsSketch again = exs_import(family, stored.bytes, stored.size);

    REQUIRE(same_sketch(sketch, &again));
    subject_of(family)->query(&again);
    if (exs_has_exsk(family) && exs_exsk_state_size(sketch) > MAX_EXPANDED_SIZE)
        return;
    write_form(DATASKETCHES_FORM, &again);

    ExsWriter frame = write_form(EXSK_FORM, &again);

    if (frame.size > 0) {
        again = exs_read_exsk(family, frame.bytes, frame.size);
        REQUIRE(same_sketch(sketch, &again));
    }
}

/* By way of a partial state, as in a parallel plan. */
static void grow_and_use(const ExsSketch *sketch)
{
    const Subject *subject = subject_of(sketch->family);
    ExsWriter state = {0};
    ExsSketch partial;

    if (subject->can_grow && !subject->can_grow(sketch))
        return;

    void *builder = exs_thaw(sketch);

    subject->update(builder);
    exs_write_partial(&state, sketch->family, builder);
    exs_read_partial(sketch->family, state.bytes, state.size, &partial);
    sketch->family->ops->validate(&partial);

    ExsSketch grown = merged(sketch, &partial);

    query_and_write(&grown);
}

void exercise_sketch(const ExsSketch *sketch)
{
    query_and_write(sketch);
    grow_and_use(sketch);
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
    else
        *attempt->result =
            subject_of(attempt->family)->read_image(attempt->family, attempt->bytes, attempt->size);
}

static bool takes(Form form, const ExsFamily *family)
{
    if (form == DATASKETCHES_FORM)
        return subject_of(family)->read_image != NULL;
    return form != EXSK_FORM || exs_has_exsk(family);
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

        if (!takes(form, *family))
            continue;
        if (fails(decode, &(Attempt){form, *family, copy, size, &sketch})) {
            REQUIRE(last_failure.code == EXS_BAD_BYTES || last_failure.code == EXS_OVER_LIMIT ||
                    (last_failure.code == EXS_BAD_TEXT && form == TEXT_FORM));
            continue;
        }
        accepted = true;
        exercise_sketch(&sketch);
    }
    free_scratch();
    return accepted;
}
