/*
 * A frame is a queue: the executor adds rows at the back and removes only the oldest. So it needs
 * no subtraction, only merges:
 *
 *     oldest  [ open block ][ closed blocks ...... ] cut [ back ......... ]  newest
 *
 * The back has a running builder. When all before it has gone, it is cut into blocks, and the first
 * row of each gets a suffix: the merge of all rows from there to the cut. When a block opens, its
 * other rows get theirs. The answer is the oldest row's suffix merged with the back, and a row
 * takes part in at most three merges however long the frame is.
 *
 * Rows share a suffix where they are tiny beside it, where they leave together, or where memory is
 * short. Those before the next suffix are then merged one by one.
 */
#include "pg/window.h"

#include <math.h>

#include "access/detoast.h"
#include "miscadmin.h"
#include "nodes/execnodes.h"
#include "utils/memutils.h"

#include "pg/aggregate.h"
#include "sketch/stored.h"

/* Decoding and merging any row costs about as much as this many bytes of a large sketch. */
#define ROW_COST 256

typedef struct Row {
    struct varlena *value;  /* NULL for a row that counts for nothing */
    struct varlena *suffix; /* a partial state, or NULL */
} Row;

typedef struct Window {
    MemoryContext context;
    MemoryContext back_context;
    MemoryContext frame_context;
    ExsCallSite *site;       /* the transition's */
    const ExsFamily *family; /* NULL until a row counts */
    bool has_partial_rows;   /* and not stored values, which may be TOAST pointers */
    const ExsSketch *null;   /* what a NULL among stored values stands for, if anything */
    ExsParams params;        /* of the newest partial row */
    void *back;              /* NULL while it holds nothing */
    bool must_cut;           /* the back has lost a row, so its builder is gone */
    size_t suffix_size;      /* of that builder */

    /* NULL with EXCLUDE, or once they outgrow their memory. Each frame is then built anew. */
    Row *rows;
    size_t capacity;
    size_t first; /* first <= open_end <= cut <= end */
    size_t open_end;
    size_t cut;
    size_t end;
    size_t stride;     /* the rows to a suffix, in the open block */
    size_t counted;    /* rows with a value */
    size_t row_memory; /* that their values take */

    /* With an offset as its end, a frame is asked for again by each of a row's peers. */
    void *frame;    /* its builder, unless it has changed since */
    size_t frames;  /* that were asked for since the last cut */
    size_t removed; /* rows, since the last of those */
} Window;

static MemoryContext create_context(const Window *window)
{
    return AllocSetContextCreate(window->context, "exsketch window", ALLOCSET_DEFAULT_SIZES);
}

static Window *window_for(FunctionCallInfo fcinfo)
{
    Window *window = exs_state(fcinfo);
    ExsCallSite *site = exs_call_site(fcinfo);
    MemoryContext context;

    if (window)
        return window;
    if (AggCheckCallContext(fcinfo, &context) != AGG_CONTEXT_WINDOW)
        elog(ERROR, "exsketch window function called in non-window context");
    window = MemoryContextAllocZero(context, sizeof *window);
    window->context = context;
    window->back_context = create_context(window);
    window->site = site;
    if (site->oversized_frame == 0 &&
        !(((WindowAggState *)fcinfo->context)->frameOptions & FRAMEOPTION_EXCLUSION)) {
        window->capacity = 16;
        window->rows = MemoryContextAlloc(context, window->capacity * sizeof(Row));
    }
    return window;
}

static struct varlena *keep(const Window *window, const struct varlena *value)
{
    return memcpy(MemoryContextAlloc(window->context, VARSIZE_ANY(value)), value,
                  VARSIZE_ANY(value));
}

static struct varlena *partial_of(const ExsFamily *family, void *builder)
{
    ExsWriter writer = exs_varlena_writer();

    exs_write_partial(&writer, family, builder);
    return (struct varlena *)DatumGetPointer(exs_writer_datum(&writer));
}

static void make_room(Window *window)
{
    size_t gone = window->first;

    memmove(window->rows, window->rows + gone, (window->end - gone) * sizeof(Row));
    window->first = 0;
    window->open_end -= gone;
    window->cut -= gone;
    window->end -= gone;
    if (window->end > window->capacity / 2) {
        window->capacity *= 2;
        window->rows = repalloc_huge(window->rows, window->capacity * sizeof(Row));
    }
}

static void *merge_partial(const Window *window, MemoryContext context, void *builder,
                           const struct varlena *partial)
{
    ExsSketch sketch;

    exs_read_partial(window->family, (const uint8_t *)VARDATA(partial), VARSIZE(partial) - VARHDRSZ,
                     &sketch);
    return exs_merge_into((ExsArena *)context, builder, &sketch);
}

static void *merge_value(const Window *window, MemoryContext context, void *builder,
                         const struct varlena *value)
{
    if (!value)
        return window->null ? exs_merge_into((ExsArena *)context, builder, window->null) : builder;

    ExsSketch sketch = exs_datum_sketch(PointerGetDatum(value));

    if (window->null)
        sketch.family = window->family;
    return exs_merge_into((ExsArena *)context, builder, &sketch);
}

static void *merge_row(const Window *window, MemoryContext context, void *builder, const Row *row)
{
    CHECK_FOR_INTERRUPTS();
    if (row->value && window->has_partial_rows)
        return merge_partial(window, context, builder, row->value);
    return merge_value(window, context, builder, row->value);
}

/* Merges the rows from `to` down to `from`, and gives every step-th from `from` on its suffix. */
static void *merge_rows(const Window *window, MemoryContext context, void *builder, size_t from,
                        size_t to, size_t step)
{
    MemoryContext work = AllocSetContextCreate(CurrentMemoryContext, "exsketch window merge",
                                               ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(work);

    for (size_t i = to; i-- > from; MemoryContextReset(work)) {
        Row *row = &window->rows[i];

        builder = merge_row(window, context, builder, row);
        if (builder && step > 0 && (i - from) % step == 0 && !row->suffix)
            row->suffix = keep(window, partial_of(window->family, builder));
    }
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(work);
    return builder;
}

/* The first row from `from` on that has a suffix, or the cut. */
static size_t next_suffix(const Window *window, size_t from)
{
    while (from < window->cut && !window->rows[from].suffix)
        from++;
    return from;
}

/* The rows from `from` to the cut, as a new builder. */
static void *suffix_at(const Window *window, MemoryContext context, size_t from)
{
    size_t next = next_suffix(window, from);
    void *builder = NULL;

    if (next < window->cut)
        builder = merge_partial(window, context, NULL, window->rows[next].suffix);
    return next == from ? builder : merge_rows(window, context, builder, from, next, 0);
}

/* The back is the transition's state, which may be of a form that no merge can go into. */
static void *merge_back(const Window *window, MemoryContext context, void *builder)
{
    ExsSketch back = {.family = window->family};

    if (!window->back)
        return builder;
    window->family->ops->finish(window->back, true, &back);
    return exs_merge_into((ExsArena *)context, builder, &back);
}

static size_t divide_up(size_t count, size_t parts)
{
    return (count + parts - 1) / parts;
}

static void cut_back(Window *window)
{
    size_t rows = window->end - window->first;
    size_t row_cost = ROW_COST * window->counted;

    for (size_t i = window->first; i < window->end; i++)
        if (window->rows[i].value)
            row_cost += toast_raw_datum_size(PointerGetDatum(window->rows[i].value));

    /* Rows that came together are likely to leave together, if the last ones did. */
    size_t step = Max(1, Min(window->removed, rows / Max(window->frames, 1)));

    /* Half of the suffixes are the blocks', and half the open block's. */
    size_t each = Max(2, get_hash_memory_limit() / Max(window->suffix_size, 1) / 2);
    size_t stride =
        (size_t)Max(1, sqrt((double)window->suffix_size * step * rows / Max(row_cost, 1)));
    size_t block = Max(each < rows ? each * stride : rows, divide_up(rows, each));

    window->stride = Max(stride, divide_up(block, each));
    window->open_end = window->first;
    window->cut = window->end;
    window->must_cut = false;
    window->frames = 0;
    merge_rows(window, CurrentMemoryContext, NULL, window->first + block, window->cut, block);
}

static void open_block(Window *window)
{
    window->open_end = next_suffix(window, window->first + 1);
    merge_rows(window, CurrentMemoryContext,
               suffix_at(window, CurrentMemoryContext, window->open_end), window->first,
               window->open_end, window->stride);
}

static void forget_row(Window *window, Row *row)
{
    if (row->value) {
        window->counted--;
        window->row_memory -= GetMemoryChunkSpace(row->value);
        pfree(row->value);
    }
    exs_free(row->suffix);
}

/* Leaves the whole frame in the back's builder. */
static void stop_keeping_rows(Window *window)
{
    size_t unmerged = window->must_cut ? window->end : window->cut;

    if (unmerged > window->first) {
        MemoryContext context = create_context(window);
        void *front = merge_rows(window, context, NULL, window->first, unmerged, 0);

        window->back = merge_back(window, context, front);
        MemoryContextDelete(window->back_context);
        window->back_context = context;
    }
    for (size_t i = window->first; i < window->end; i++)
        forget_row(window, &window->rows[i]);
    pfree(window->rows);
    window->rows = NULL;
    window->must_cut = false;
    window->cut = window->open_end = window->first;
    window->site->oversized_frame = window->end - window->first;
}

static Datum append(Window *window, const struct varlena *value)
{
    window->frame = NULL;
    if (!window->rows) {
        window->end++;
        PG_RETURN_POINTER(window);
    }
    if (window->end == window->capacity)
        make_room(window);

    Row row = {value ? keep(window, value) : NULL, NULL};

    window->rows[window->end++] = row;
    if (value) {
        window->counted++;
        window->row_memory += GetMemoryChunkSpace(row.value);
    }
    if (window->row_memory + window->capacity * sizeof(Row) > get_hash_memory_limit())
        stop_keeping_rows(window);
    PG_RETURN_POINTER(window);
}

EXS_SQL_FUNCTION(exsketch_merge_moving)
{
    Window *window = window_for(fcinfo);

    if (PG_ARGISNULL(1))
        return append(window, NULL);

    const struct varlena *value = exs_lasting_value(PG_GETARG_DATUM(1));

    if (!window->must_cut || !window->family) {
        ExsSketch sketch = exs_datum_sketch(PointerGetDatum(value));

        window->family = sketch.family;
        if (!window->must_cut)
            window->back = exs_merge_into((ExsArena *)window->back_context, window->back, &sketch);
    }
    return append(window, value);
}

Datum exs_window_add_operand(FunctionCallInfo fcinfo, const ExsSketch *null)
{
    Window *window = window_for(fcinfo);
    const struct varlena *value = PG_ARGISNULL(1) ? NULL : exs_lasting_value(PG_GETARG_DATUM(1));

    window->family = null->family;
    window->null = null;
    if (!window->must_cut)
        window->back = merge_value(window, window->back_context, window->back, value);
    return append(window, value);
}

/* Calls a plain transition or final function with a builder in place of the window. */
static Datum call_plain(FunctionCallInfo fcinfo, PGFunction function, void *builder)
{
    fcinfo->args[0] = (NullableDatum){PointerGetDatum(builder), builder == NULL};
    return function(fcinfo);
}

static void *advance(FunctionCallInfo fcinfo, PGFunction transition, void *builder,
                     MemoryContext context)
{
    exs_call_site(fcinfo)->moving_arena = context;

    Datum result = call_plain(fcinfo, transition, builder);
    bool is_null = fcinfo->isnull;

    fcinfo->isnull = false;
    return is_null ? NULL : DatumGetPointer(result);
}

Datum exs_window_add_row(FunctionCallInfo fcinfo, PGFunction transition, const ExsFamily *family)
{
    Window *window = window_for(fcinfo);
    void *alone = window->rows ? advance(fcinfo, transition, NULL, CurrentMemoryContext) : NULL;

    window->family = family;
    window->has_partial_rows = true;

    /* An aggregate of one argument has no parameters to hold still. */
    if (alone && PG_NARGS() > 2) {
        ExsParams params = family->ops->builder_params(alone);

        if (window->counted > 0)
            exs_check_unchanged(family, &window->params, &params);
        window->params = params;
    }
    if (!window->must_cut)
        window->back = advance(fcinfo, transition, window->back, window->back_context);
    return append(window, alone ? partial_of(family, alone) : NULL);
}

/* The inverse of every moving transition. Its other arguments are the oldest row's. */
EXS_SQL_FUNCTION(exsketch_moving_inverse)
{
    Window *window = exs_state(fcinfo);

    if (!window->rows) {
        if (window->end - window->first < window->site->oversized_frame / 2)
            window->site->oversized_frame = 0;
        PG_RETURN_NULL();
    }
    if (window->first == window->cut && !window->must_cut) {
        if (window->back)
            window->suffix_size = VARSIZE(partial_of(window->family, window->back));
        MemoryContextReset(window->back_context);
        window->back = NULL;
        window->must_cut = true;
    }
    forget_row(window, &window->rows[window->first++]);
    window->frame = NULL;
    window->removed++;
    window->open_end = Max(window->open_end, window->first);
    window->cut = Max(window->cut, window->first);
    PG_RETURN_POINTER(window);
}

/* NULL if the frame holds nothing. Cutting changes how the window is kept, not what is in it. */
static void *merge_frame(Window *window)
{
    if (window->must_cut && window->first < window->end)
        cut_back(window);
    window->frames++;
    window->removed = 0;
    if (window->first == window->cut)
        return window->back;
    if (window->open_end == window->first)
        open_block(window);
    if (window->frame_context)
        MemoryContextReset(window->frame_context);
    else
        window->frame_context = create_context(window);
    return merge_back(window, window->frame_context,
                      suffix_at(window, window->frame_context, window->first));
}

static void *whole_frame(Window *window)
{
    if (window && !window->frame)
        window->frame = merge_frame(window);
    return window ? window->frame : NULL;
}

/* The final function's merges meet the same rows as the transition, and must not warn again. */
static void report_suspicions(const Window *window)
{
    if (exs_waiting_suspicions)
        exs_report_suspicions_at(window->site);
}

Datum exs_window_final(FunctionCallInfo fcinfo, PGFunction final, bool is_strict)
{
    Window *window = exs_state(fcinfo);
    void *builder = whole_frame(window);

    if (!builder && is_strict)
        PG_RETURN_NULL();
    if (builder)
        report_suspicions(window);
    return call_plain(fcinfo, final, builder);
}

EXS_SQL_FUNCTION(exsketch_moving_final)
{
    Window *window = exs_state(fcinfo);
    void *builder = whole_frame(window);

    if (!builder)
        PG_RETURN_NULL();

    Datum result = exs_builder_datum(window->family, builder);

    report_suspicions(window);
    return result;
}
