/*
 * The table of families, and what all of them do alike. Type I/O, merging, sliding windows and the
 * aggregates' support functions are written once over it.
 *
 * A family has a view, which is a sketch at rest, and a builder, which takes updates. A view lives
 * in scratch memory and may borrow from the bytes or the builder that it came from.
 */
#ifndef EXS_SKETCH_FAMILY_H
#define EXS_SKETCH_FAMILY_H

#include "codec/bytes.h"
#include "sketch/cms/cms.h"
#include "sketch/exphist/view.h"
#include "sketch/params.h"
#include "sketch/quantile/distribution.h"
#include "sketch/quantile/view.h"
#include "sketch/theta/builder.h"
#include "sketch/topk/view.h"
#include "sketch/ull/ull.h"

/* Each row stands for exs_NAME_family, which the family's folder defines. */
#define EXS_FAMILIES(ROW)                                                                          \
    ROW(kll)                                                                                       \
    ROW(req)                                                                                       \
    ROW(ull)                                                                                       \
    ROW(cms)                                                                                       \
    ROW(topk)                                                                                      \
    ROW(theta)                                                                                     \
    ROW(exphist)

typedef struct ExsFamily ExsFamily;

typedef struct ExsSketch {
    const ExsFamily *family;
    union {
        ExsQuantileView quantile;
        ExsUllView ull;
        ExsCmsView cms;
        ExsTopkView topk;
        ExsThetaView theta;
        ExsExphistView exphist;
    };
} ExsSketch;

/* A stored value after its header. */
typedef struct ExsContent {
    unsigned encoding;
    ExsReader bytes;
} ExsContent;

/* The side of a merge that is left out, because it is empty and its parameters would not do. */
typedef enum ExsNeutral {
    EXS_NEITHER_NEUTRAL,
    EXS_NEUTRAL_BUILDER,
    EXS_NEUTRAL_SKETCH,
} ExsNeutral;

typedef struct ExsFamilyOps {
    /* An empty builder, from checked parameters or with those of a sketch. */
    void *(*start)(ExsArena *arena, const ExsFamily *family, const ExsParams *params);
    void *(*create)(ExsArena *arena, const ExsSketch *like);

    /* Optional: in place of the check of each range on its own. */
    void (*check_params)(const ExsParams *params);
    ExsParams (*params_of)(const ExsSketch *sketch);
    ExsParams (*builder_params)(const void *builder);

    /* Optional: what a sketch has in place of the parameters that a modifier fixes, or NULL. */
    const char *(*instead_of_params)(const ExsSketch *sketch);

    /* About the bytes of a builder after so many rows, with so many distinct items among them. */
    double (*memory_for)(const ExsFamily *family, const ExsParams *params, double rows,
                         double distinct);

    /* Optional: the same where all groups together have few items, which they can share; or 0. */
    double (*memory_among_few)(double rows, double all_distinct);

    ExsNeutral (*neutral_side)(const void *builder, const ExsSketch *from);
    void (*merge)(void *builder, const ExsSketch *from);

    /* Leaves the builder's content as it was. A partial result is only for merging again. */
    void (*finish)(void *builder, bool partial, ExsSketch *sketch);

    /* The stored form after its header. `encode` returns the encoding that it chose. */
    void (*decode)(ExsReader *reader, unsigned encoding, ExsSketch *sketch);
    unsigned (*encode)(ExsWriter *writer, const ExsSketch *sketch);

    /*
     * Optional: a form for partial results that is quicker than the stored one. It is never
     * stored. The writer leaves the builder's content as it was; the reader is as wary as `decode`.
     */
    void (*write_partial)(ExsWriter *writer, void *builder);
    void (*read_partial)(ExsReader *reader, ExsSketch *sketch);

    /*
     * The invariants that take a pass over the whole sketch. Bytes from outside must pass; memory
     * safety doesn't rest on them, so stored values skip the cost.
     */
    void (*validate)(const ExsSketch *sketch);

    /*
     * Optional: the bytes that decide equality, order and hash value, where those are not the
     * stored ones. Indexes keep what comes of them, so they never change. Borrowed, or in scratch
     * memory.
     */
    ExsContent (*canonical)(ExsContent stored);

    /* Optional: what the readers of percentiles work on, in scratch memory. */
    ExsDistribution (*distribution)(const ExsSketch *sketch);
} ExsFamilyOps;

struct ExsFamily {
    const char *name;
    const char *value_name; /* for ExsReader.what */
    uint8_t stored_id;
    bool is_strict; /* suspect input is always an error, since no released SQL relies on it */
    const ExsParam *params;
    int param_count;
    int modifier_count; /* a type modifier fixes the first one or two parameters */
    const ExsFamilyOps *ops;
};

#define EXS_DECLARE_FAMILY(name) extern const ExsFamily exs_##name##_family;
EXS_FAMILIES(EXS_DECLARE_FAMILY)

/* Ends with NULL. */
extern const ExsFamily *const exs_families[];

/* NULL if there is none. */
const ExsFamily *exs_family_named(const char *name);

ExsParams exs_default_params(const ExsFamily *family);
void exs_check_params(const ExsFamily *family, const ExsParams *params);

/* For ExsFamilyOps.neutral_side. `alike` means that the merge goes ahead even with an empty side.
 */
static inline ExsNeutral exs_neutral_side(bool alike, bool builder_is_empty, bool sketch_is_empty)
{
    if (alike || !(builder_is_empty || sketch_is_empty))
        return EXS_NEITHER_NEUTRAL;
    return sketch_is_empty ? EXS_NEUTRAL_SKETCH : EXS_NEUTRAL_BUILDER;
}

/* Returns the builder to go on with, which is a new one in place of NULL or a neutral one. */
void *exs_merge_into(ExsArena *arena, void *builder, const ExsSketch *from);

/* The finished, stored-size sketch of a builder. */
ExsSketch exs_finish(const ExsFamily *family, void *builder);

/* A builder in scratch memory that starts from the sketch. */
void *exs_thaw(const ExsSketch *sketch);

#endif
