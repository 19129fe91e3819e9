/* Tells the formats apart, so that bytes given to the wrong function get a useful message. */
#ifndef EXS_EXCHANGE_IDENTIFY_H
#define EXS_EXCHANGE_IDENTIFY_H

#include "sketch/family.h"

#define EXS_DATASKETCHES_KLL 15
#define EXS_DATASKETCHES_REQ 17

typedef enum ExsFormat {
    EXS_FORMAT_UNKNOWN,
    EXS_FORMAT_STORED,
    EXS_FORMAT_EXSK,
    EXS_FORMAT_DATASKETCHES,
    EXS_FORMAT_HEX_TEXT,
} ExsFormat;

typedef struct ExsIdentity {
    ExsFormat format;
    const ExsFamily *family; /* NULL if it is none of ours */
    unsigned family_id;      /* in the format's own numbering */
} ExsIdentity;

/* Looks at the first few bytes only. */
ExsIdentity exs_identify(const uint8_t *bytes, size_t size);

/* Says what the bytes are and what reads them. `expected` is NULL if only the family is wrong. */
_Noreturn void exs_refuse(const ExsIdentity *identity, const ExsFamily *wanted,
                          const char *expected);

#endif
