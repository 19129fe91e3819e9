/*
 * EXSK frames, the format of the Elixir library ExDataSketch. Both envelopes are read and the
 * second is written.
 *
 *   1:  "EXSK" | 1 | family | u32 | params | u32 | state
 *   2:  "EXSK" | 2 | family | family version | flags | u16 offset of the payload |
 *       1 | hash id | u64 seed | family | family version | back end | flags | u16 | extension |
 *       u32 | payload: u32, params, state | CRC-32C
 *
 * The library ignores the extension. Ours is "PGSK", a CRC-32C of the payload, and what the
 * library's state can't hold.
 */
#ifndef EXS_EXCHANGE_EXSK_ENVELOPE_H
#define EXS_EXCHANGE_EXSK_ENVELOPE_H

#include "exchange/identify.h"

#define EXS_EXSK_FAMILY_VERSION 1

/* With the custom hash, which makes the library refuse it, this marks our own CMS placement. */
#define EXS_EXSK_OWN_CMS_VERSION 129

typedef struct ExsFrameIn {
    unsigned family_version;
    bool names_hash; /* false for envelope 1 */
    ExsHash hash;
    bool has_extension; /* ours, and for this very payload */
    ExsReader extension;
    ExsReader params;
    ExsReader state;
} ExsFrameIn;

typedef struct ExsFrameOut {
    unsigned family_version;
    ExsHash hash;
    ExsWriter extension;
    ExsWriter params;
    ExsWriter state;
} ExsFrameOut;

/* How a family fills a frame. */
typedef struct ExsFrameCodec {
    const ExsFamily *family;
    uint8_t id;
    void (*read)(ExsFrameIn *frame, ExsSketch *sketch);
    void (*write)(ExsFrameOut *frame, const ExsSketch *sketch);
    uint64_t (*state_size)(const ExsSketch *sketch);
} ExsFrameCodec;

extern const ExsFrameCodec exs_kll_frames, exs_req_frames, exs_ull_frames, exs_cms_frames;

ExsFrameIn exs_read_envelope(const ExsFrameCodec *codec, const uint8_t *bytes, size_t size);

/* Frees the state. */
void exs_write_envelope(ExsWriter *writer, const ExsFrameCodec *codec, const ExsFrameOut *frame);

ExsHash exs_read_hash_tag(ExsFrameIn *frame);
void exs_write_hash_tag(ExsFrameOut *frame, ExsHash hash);
unsigned exs_read_state_version(ExsFrameIn *frame, unsigned newest);

#endif
