/*
 * What all families do alike, as a table. Type I/O, merging and the aggregates' support functions
 * are written once over it.
 *
 * A family has a view, which is a sketch at rest, and a builder, which takes updates. A view lives
 * in scratch memory and may borrow from the bytes or the builder that it came from.
 */
#ifndef EXS_SKETCH_FAMILY_H
#define EXS_SKETCH_FAMILY_H

#include "codec/bytes.h"
#include "sketch/cms/cms.h"
#include "sketch/quantile/view.h"
#include "sketch/ull/ull.h"

typedef struct ExsFamily ExsFamily;
typedef struct ExsFrameIn ExsFrameIn;
typedef struct ExsFrameOut ExsFrameOut;

typedef struct ExsSketch {
    const ExsFamily *family;
    union {
        ExsQuantileView quantile;
        ExsUllView ull;
        ExsCmsView cms;
    };
} ExsSketch;

/* The parameters that a type modifier fixes. */
typedef struct ExsShape {
    int32_t values[2];
} ExsShape;

typedef struct ExsFamilyOps {
    /* An empty builder with the sketch's parameters. */
    void *(*create)(ExsArena *arena, const ExsSketch *like);
    void (*merge)(void *builder, const ExsSketch *from);

    /* Leaves the builder's content as it was. A partial result is only for merging again. */
    void (*finish)(void *builder, bool partial, ExsSketch *sketch);

    /* The stored form after its header. `encode` returns the encoding that it chose. */
    void (*decode)(ExsReader *reader, unsigned encoding, ExsSketch *sketch);
    unsigned (*encode)(ExsWriter *writer, const ExsSketch *sketch);

    /*
     * The invariants that take a pass over the whole sketch. Bytes from outside must pass; memory
     * safety doesn't rest on them, so stored values skip the cost.
     */
    void (*validate)(const ExsSketch *sketch);

    void (*read_frame)(ExsFrameIn *frame, ExsSketch *sketch);
    void (*write_frame)(ExsFrameOut *frame, const ExsSketch *sketch);
    uint64_t (*state_size)(const ExsSketch *sketch);

    int shape_size;
    ExsShape (*shape_of)(const ExsSketch *sketch);
    void (*check_shape)(const ExsFamily *family, ExsShape shape);
} ExsFamilyOps;

struct ExsFamily {
    const char *name;
    const char *value_name; /* for ExsReader.what */
    uint8_t stored_id;
    uint8_t exsk_id;
    const ExsFamilyOps *ops;
};

extern const ExsFamily exs_kll_family;
extern const ExsFamily exs_req_family;
extern const ExsFamily exs_ull_family;
extern const ExsFamily exs_cms_family;

/* Ends with NULL. */
extern const ExsFamily *const exs_families[];

/* The finished, stored-size sketch of a builder. */
ExsSketch exs_finish(const ExsFamily *family, void *builder);

/* A builder in scratch memory that starts from the sketch. */
void *exs_thaw(const ExsSketch *sketch);

#endif
