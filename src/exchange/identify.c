#include "exchange/identify.h"

#include <stdio.h>

#include "sketch/stored.h"

#define HEX_DIGITS "0123456789abcdefABCDEF\r\n"
#define BASE64_DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=\r\n"

#define ONLY_COMPACT                                                                               \
    "Have the writer export compact() or getResult(), for theta_deserialize_datasketches()."

/* The families of ExDataSketch that we read, and all those of DataSketches. */
static const struct Foreign {
    ExsFormat format;
    unsigned id;
    const char *name;
    const char *our_name;
    const char *hint; /* where we read another form of it */
} foreign_families[] = {
    {EXS_FORMAT_EXSK, EXS_EXSK_CMS, "CMS", "cms", NULL},
    {EXS_FORMAT_EXSK, EXS_EXSK_KLL, "KLL", "kll", NULL},
    {EXS_FORMAT_EXSK, EXS_EXSK_REQ, "REQ", "req", NULL},
    {EXS_FORMAT_EXSK, EXS_EXSK_ULL, "ULL", "ull", NULL},
    {EXS_FORMAT_DATASKETCHES, 1, "updatable Theta (Alpha)", NULL, ONLY_COMPACT},
    {EXS_FORMAT_DATASKETCHES, 2, "updatable Theta", NULL, ONLY_COMPACT},
    {EXS_FORMAT_DATASKETCHES, EXS_DATASKETCHES_THETA, "Theta", "theta", NULL},
    {EXS_FORMAT_DATASKETCHES, 4, "Theta union", NULL, ONLY_COMPACT},
    {EXS_FORMAT_DATASKETCHES, 5, "Theta intersection", NULL, ONLY_COMPACT},
    {EXS_FORMAT_DATASKETCHES, 6, "Theta difference", NULL, ONLY_COMPACT},
    {EXS_FORMAT_DATASKETCHES, EXS_DATASKETCHES_HLL, "HLL", "ull", NULL},
    {EXS_FORMAT_DATASKETCHES, 8, "classic quantiles", NULL, NULL},
    {EXS_FORMAT_DATASKETCHES, 9, "Tuple", NULL, NULL},
    {EXS_FORMAT_DATASKETCHES, EXS_DATASKETCHES_FREQUENT_ITEMS, "frequent items", "topk", NULL},
    {EXS_FORMAT_DATASKETCHES, 11, "reservoir sample", NULL, NULL},
    {EXS_FORMAT_DATASKETCHES, 12, "reservoir union", NULL, NULL},
    {EXS_FORMAT_DATASKETCHES, 13, "VarOpt sample", NULL, NULL},
    {EXS_FORMAT_DATASKETCHES, 14, "VarOpt union", NULL, NULL},
    {EXS_FORMAT_DATASKETCHES, EXS_DATASKETCHES_KLL, "KLL", "kll", NULL},
    {EXS_FORMAT_DATASKETCHES, 16, "CPC", NULL, NULL},
    {EXS_FORMAT_DATASKETCHES, EXS_DATASKETCHES_REQ, "REQ", "req", NULL},
    {EXS_FORMAT_DATASKETCHES, 18, "Count-Min", NULL, NULL},
    {EXS_FORMAT_DATASKETCHES, 19, "EBPPS sample or density", NULL, NULL},
    {EXS_FORMAT_DATASKETCHES, 20, "t-digest", NULL, NULL},
    {EXS_FORMAT_DATASKETCHES, 21, "Bloom filter", NULL, NULL},
};

static const struct Foreign *find_foreign(ExsFormat format, unsigned id)
{
    for (size_t i = 0; i < EXS_COUNT_OF(foreign_families); i++)
        if (foreign_families[i].format == format && foreign_families[i].id == id)
            return &foreign_families[i];
    return NULL;
}

static ExsIdentity foreign_identity(ExsFormat format, unsigned id)
{
    const struct Foreign *foreign = find_foreign(format, id);

    return (ExsIdentity){
        format, foreign && foreign->our_name ? exs_family_named(foreign->our_name) : NULL, id};
}

/* The preamble's length, under two bits that some families use; the version; the family. */
static bool is_datasketches(const uint8_t *bytes, size_t size)
{
    return size >= 3 && bytes[0] % 64 >= 1 && bytes[0] % 64 <= 10 && bytes[1] >= 1 &&
           find_foreign(EXS_FORMAT_DATASKETCHES, bytes[2]);
}

/* Bare registers are often letters too, but not hundreds in a row. */
static bool is_text_of(const uint8_t *bytes, size_t size, const char *characters)
{
    for (size_t i = 0; i < EXS_MIN(size, 512); i++)
        if (bytes[i] == 0 || !strchr(characters, bytes[i]))
            return false;
    return size >= 12;
}

/* Version 1 with one of five forms, and a cutoff byte whose top bit is unused. */
static bool is_hll(const uint8_t *bytes, size_t size)
{
    return size >= 3 && bytes[0] >= 0x10 && bytes[0] <= 0x14 && bytes[2] < 0x80;
}

/* Big-endian flags in the lowest three bits, and after the count a compression that is small but
 * not 0. */
static bool is_tdigest(const uint8_t *bytes, size_t size)
{
    return size >= 16 && exs_load(bytes, 3) == 0 && bytes[3] <= 7 && exs_load(bytes + 12, 2) == 0 &&
           exs_load(bytes + 14, 2) != 0;
}

ExsIdentity exs_identify(const uint8_t *bytes, size_t size)
{
    if (size >= 4 && memcmp(bytes, "EXSK", 4) == 0)
        return foreign_identity(EXS_FORMAT_EXSK, size >= 6 ? bytes[5] : 0);
    if (size >= 2 && (bytes[0] & 0xF0) == EXS_STORED_MARK)
        return (ExsIdentity){EXS_FORMAT_STORED, exs_stored_family(bytes[1] >> 4), bytes[1] >> 4};
    if (is_datasketches(bytes, size))
        return foreign_identity(EXS_FORMAT_DATASKETCHES, bytes[2]);
    if (is_hll(bytes, size))
        return (ExsIdentity){EXS_FORMAT_HLL, &exs_ull_family, 0};
    if (is_tdigest(bytes, size))
        return (ExsIdentity){EXS_FORMAT_TDIGEST, &exs_kll_family, 0};
    if ((size >= 8 && memcmp(bytes, "\\x", 2) == 0) || is_text_of(bytes, size, HEX_DIGITS))
        return (ExsIdentity){.format = EXS_FORMAT_HEX_TEXT};
    if (is_text_of(bytes, size, BASE64_DIGITS))
        return (ExsIdentity){.format = EXS_FORMAT_BASE64_TEXT};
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
        snprintf(text.what, sizeof text.what, "%s %s in exsketch's stored form",
                 exs_article_for(name), name);
        snprintf(text.hint, sizeof text.hint, "Cast them to %s.", name);
    } else if (identity->format == EXS_FORMAT_EXSK && name) {
        snprintf(text.what, sizeof text.what, "an EXSK frame of a %s", name);
        snprintf(text.hint, sizeof text.hint, "Read them with %s_deserialize().", name);
    } else if (identity->format == EXS_FORMAT_EXSK) {
        snprintf(text.what, sizeof text.what, "an EXSK frame of family %u", identity->family_id);
        snprintf(text.hint, sizeof text.hint, "Only KLL, REQ, ULL and CMS frames can be read.");
    } else if (identity->format == EXS_FORMAT_DATASKETCHES) {
        const struct Foreign *foreign = find_foreign(identity->format, identity->family_id);

        snprintf(text.what, sizeof text.what, "an Apache DataSketches %s image", foreign->name);
        if (name)
            snprintf(text.hint, sizeof text.hint, "Read them with %s_deserialize_datasketches().",
                     name);
        else
            snprintf(text.hint, sizeof text.hint, "%s",
                     foreign->hint
                         ? foreign->hint
                         : "Only HLL, KLL, REQ, Theta and frequent items images can be read.");
    } else if (identity->format == EXS_FORMAT_HLL) {
        text = (Description){"a value of postgresql-hll", "Read them with ull_deserialize_hll()."};
    } else if (identity->format == EXS_FORMAT_TDIGEST) {
        text = (Description){
            "a tdigest", "Read them with kll_deserialize_tdigest() or req_deserialize_tdigest()."};
    } else if (identity->format == EXS_FORMAT_HEX_TEXT) {
        text =
            (Description){"hexadecimal text", "Decode the text first, as with decode(..., 'hex')."};
    } else if (identity->format == EXS_FORMAT_BASE64_TEXT) {
        text =
            (Description){"base64 text", "Decode the text first, as with decode(..., 'base64')."};
    }
    return text;
}

void exs_refuse(const ExsIdentity *identity, const ExsFamily *wanted, const char *expected)
{
    Description text = describe(identity);
    const char *hint = text.hint[0] ? text.hint : NULL;

    if (!expected)
        exs_fail(EXS_BAD_BYTES, hint, "expected %s %s, but these bytes are %s",
                 exs_article_for(wanted->name), wanted->name, text.what);
    if (!hint)
        exs_fail(EXS_BAD_BYTES, NULL, "invalid magic bytes, expected %s", expected);
    exs_fail(EXS_BAD_BYTES, hint, "invalid magic bytes, expected %s: these bytes are %s", expected,
             text.what);
}
