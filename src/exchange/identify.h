/* The one place that tells formats apart, so that bytes at the wrong door get a useful message. */
#ifndef EXS_EXCHANGE_IDENTIFY_H
#define EXS_EXCHANGE_IDENTIFY_H

#include "sketch/family.h"

/* The other libraries' numbers for their families. */
enum {
    EXS_EXSK_CMS = 2,
    EXS_EXSK_KLL = 4,
    EXS_EXSK_REQ = 13,
    EXS_EXSK_ULL = 15,
};

enum {
    EXS_DATASKETCHES_THETA = 3,
    EXS_DATASKETCHES_HLL = 7,
    EXS_DATASKETCHES_FREQUENT_ITEMS = 10,
    EXS_DATASKETCHES_KLL = 15,
    EXS_DATASKETCHES_REQ = 17,
};

typedef enum ExsFormat {
    EXS_FORMAT_UNKNOWN,
    EXS_FORMAT_STORED,
    EXS_FORMAT_EXSK,
    EXS_FORMAT_DATASKETCHES,
    EXS_FORMAT_HLL,
    EXS_FORMAT_TDIGEST,
    EXS_FORMAT_HEX_TEXT,
    EXS_FORMAT_BASE64_TEXT,
} ExsFormat;

typedef struct ExsIdentity {
    ExsFormat format;
    const ExsFamily *family; /* that reads these bytes, or NULL */
    unsigned family_id;      /* in the format's own numbering */
} ExsIdentity;

/* Looks at the first bytes only. */
ExsIdentity exs_identify(const uint8_t *bytes, size_t size);

/* For a family's name in a message. A "ull" is spelled out. */
static inline const char *exs_article_for(const char *name)
{
    return name[0] == 'e' ? "an" : "a";
}

/* Says what the bytes are and what reads them. `expected` is NULL if only the family is wrong. */
_Noreturn void exs_refuse(const ExsIdentity *identity, const ExsFamily *wanted,
                          const char *expected);

#endif
