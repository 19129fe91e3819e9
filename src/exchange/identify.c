#include "exchange/identify.h"

#include <stdio.h>

#include "sketch/stored.h"

static const ExsFamily *exsk_family(unsigned id)
{
    for (const ExsFamily *const *family = exs_families; *family; family++)
        if ((*family)->exsk_id == id)
            return *family;
    return NULL;
}

/* The families that a user of the Apache libraries is likely to have at hand. */
static const char *datasketches_name(unsigned id)
{
    static const char *const names[] = {
        [3] = "Theta",
        [7] = "HLL",
        [8] = "classic quantiles",
        [10] = "frequent items",
        [15] = "KLL",
        [16] = "CPC",
        [17] = "REQ",
        [18] = "Count-Min",
    };

    return id < sizeof names / sizeof names[0] ? names[id] : NULL;
}

ExsIdentity exs_identify(const uint8_t *bytes, size_t size)
{
    if (size >= 4 && memcmp(bytes, "EXSK", 4) == 0) {
        unsigned id = size >= 6 ? bytes[5] : 0;

        return (ExsIdentity){EXS_FORMAT_EXSK, exsk_family(id), id};
    }
    if (size >= 2 && (bytes[0] & 0xF0) == EXS_STORED_MARK)
        return (ExsIdentity){EXS_FORMAT_STORED, exs_stored_family(bytes[1] >> 4), bytes[1] >> 4};
    if (size >= 3 && bytes[0] >= 1 && bytes[0] <= 10 && bytes[1] >= 1 &&
        datasketches_name(bytes[2])) {
        const ExsFamily *family = bytes[2] == EXS_DATASKETCHES_KLL   ? &exs_kll_family
                                  : bytes[2] == EXS_DATASKETCHES_REQ ? &exs_req_family
                                                                     : NULL;

        return (ExsIdentity){EXS_FORMAT_DATASKETCHES, family, bytes[2]};
    }
    if (size >= 8 && (memcmp(bytes, "\\x", 2) == 0 || memcmp(bytes, "4558534", 7) == 0))
        return (ExsIdentity){.format = EXS_FORMAT_HEX_TEXT};
    return (ExsIdentity){.format = EXS_FORMAT_UNKNOWN};
}

typedef struct Description {
    char what[80];
    char hint[96];
} Description;

static Description describe(const ExsIdentity *identity)
{
    const char *name = identity->family ? identity->family->name : NULL;
    Description text = {"in no format that exsketch knows", ""};

    if (identity->format == EXS_FORMAT_STORED && name) {
        snprintf(text.what, sizeof text.what, "a %s in exsketch's stored form", name);
        snprintf(text.hint, sizeof text.hint, "Cast them to %s.", name);
    } else if (identity->format == EXS_FORMAT_EXSK && name) {
        snprintf(text.what, sizeof text.what, "an EXSK frame of a %s", name);
        snprintf(text.hint, sizeof text.hint, "Read them with %s_deserialize().", name);
    } else if (identity->format == EXS_FORMAT_EXSK) {
        snprintf(text.what, sizeof text.what, "an EXSK frame of family %u", identity->family_id);
        snprintf(text.hint, sizeof text.hint, "Only KLL, REQ, ULL and CMS frames can be read.");
    } else if (identity->format == EXS_FORMAT_DATASKETCHES) {
        snprintf(text.what, sizeof text.what, "an Apache DataSketches %s image",
                 datasketches_name(identity->family_id));
        if (name)
            snprintf(text.hint, sizeof text.hint, "Read them with %s_deserialize_datasketches().",
                     name);
        else
            snprintf(text.hint, sizeof text.hint, "Only KLL and REQ images can be read.");
    } else if (identity->format == EXS_FORMAT_HEX_TEXT) {
        text =
            (Description){"hexadecimal text", "Decode the text first, as with decode(..., 'hex')."};
    }
    return text;
}

void exs_refuse(const ExsIdentity *identity, const ExsFamily *wanted, const char *expected)
{
    Description text = describe(identity);
    const char *hint = text.hint[0] ? text.hint : NULL;

    if (!expected)
        exs_fail(EXS_BAD_BYTES, hint, "expected a %s, but these bytes are %s", wanted->name,
                 text.what);
    if (!hint)
        exs_fail(EXS_BAD_BYTES, NULL, "invalid magic bytes, expected %s", expected);
    exs_fail(EXS_BAD_BYTES, hint, "invalid magic bytes, expected %s: these bytes are %s", expected,
             text.what);
}
