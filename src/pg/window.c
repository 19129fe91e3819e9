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
 * Rows share a suffix where they are tiny beside it, or where they leave together. Those before the
 * next suffix are then merged one by one. Rows and suffixes are on tapes, which spill to disk.
 */
#include "pg/window.h"

#include <math.h>

#include "access/detoast.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "pg/aggregate.h"
#include "pg/tape.h"
#include "sketch/stored.h"

/* Decoding and merging any row costs about as much as this many bytes of a large sketch. */
#define ROW_COST 256

/* No empty sketch takes as many bytes on a tape. */
#define EMPTY_SIZE 64

/* They belong to the call site, since the executor drops a window without a word. */
typedef struct ExsWindowTapes {
    ExsTape *front;    /* the rows before the cut; NULL stands for one that counts for nothing */
    ExsTape *back;     /* the rest */
    ExsTape *suffixes; /* partial states, as a stack with the longest on top */
} ExsWindowTapes;

/* A row of the front. */
typedef struct Mark {
    size_t row;
    uint64 place;
} Mark;

typedef struct Suffix {
    size_t row;
    uint64 place; /* on the tape of suffixes */
} Suffix;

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
    double back_cost;        /* of merging its rows, in bytes */
    bool must_cut;           /* the back has lost a row, so its rows are the front's, unmerged */
    size_t suffix_size;      /* of the builder that it had */

    ExsWindowTapes *tapes; /* NULL with EXCLUDE, where the executor builds each frame anew */
    Mark first;            /* first.row <= open_end <= cut <= end */
    size_t open_end;
    size_t cut;
    size_t end;
    size_t stride;  /* the rows to a suffix, in the open block */
    size_t counted; /* rows with a value */
    Suffix *suffixes;
    size_t suffix_count;

    /* With an offset as its end, a frame is asked for again by each of a row's peers. */
    void *frame;    /* its builder, unless it has changed since */
    size_t frames;  /* that were asked for since the last cut */
    size_t removed; /* rows, since the last of those */
} Window;

static MemoryContext create_context(const Window *window)
{
    return AllocSetContextCreate(window->context, "exsketch window", ALLOCSET_DEFAULT_SIZES);
}

static ExsWindowTapes *empty_tapes(FunctionCallInfo fcinfo)
{
    ExsCallSite *site = exs_call_site(fcinfo);
    ExsWindowTapes *tapes = site->tapes;

    if (tapes) {
        exs_tape_truncate(tapes->front, 0);
        exs_tape_truncate(tapes->back, 0);
        exs_tape_truncate(tapes->suffixes, 0);
        return tapes;
    }

    ExprContext *owner = ((PlanState *)fcinfo->context)->ps_ExprContext;

    tapes = MemoryContextAlloc(fcinfo->flinfo->fn_mcxt, sizeof *tapes);
    tapes->front = exs_tape_create(owner, get_hash_memory_limit() / 2);
    tapes->back = exs_tape_create(owner, get_hash_memory_limit() / 2);
    tapes->suffixes = exs_tape_create(owner, get_hash_memory_limit());
    return site->tapes = tapes;
}

static Window *window_for(FunctionCallInfo fcinfo)
{
    Window *window = exs_state(fcinfo);
    MemoryContext context;

    if (window)
        return window;
    if (AggCheckCallContext(fcinfo, &context) != AGG_CONTEXT_WINDOW)
        elog(ERROR, "exsketch window function called in non-window context");
    window = MemoryContextAllocZero(context, sizeof *window);
    window->context = context;
    window->back_context = create_context(window);
    window->site = exs_call_site(fcinfo);
    if (!(((WindowAggState *)fcinfo->context)->frameOptions & FRAMEOPTION_EXCLUSION))
        window->tapes = empty_tapes(fcinfo);
    return window;
}

static struct varlena *partial_of(const ExsFamily *family, void *builder)
{
    ExsWriter writer = exs_varlena_writer();

    exs_write_partial(&writer, family, builder);
    return (struct varlena *)DatumGetPointer(exs_writer_datum(&writer));
}

static void *merge_partial(const Window *window, MemoryContext context, void *builder,
                           const struct varlena *partial)
{
    ExsSketch sketch;

    if (!partial)
        return builder;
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

static MemoryContext create_work_context(void)
{
    return AllocSetContextCreate(CurrentMemoryContext, "exsketch window merge",
                                 ALLOCSET_DEFAULT_SIZES);
}

/* Merges the front's rows from `from` to just before `to`. */
static void *merge_rows(const Window *window, MemoryContext context, void *builder, Mark from,
                        size_t to)
{
    if (from.row == to)
        return builder;

    MemoryContext work = create_work_context();
    MemoryContext caller = MemoryContextSwitchTo(work);

    for (; from.row < to; from.row++, MemoryContextReset(work)) {
        const struct varlena *row = exs_tape_read(window->tapes->front, &from.place);

        CHECK_FOR_INTERRUPTS();
        builder = window->has_partial_rows ? merge_partial(window, context, builder, row)
                                           : merge_value(window, context, builder, row);
    }
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(work);
    return builder;
}

/* The first row that has a suffix, or the cut. */
static size_t next_suffix(const Window *window)
{
    return window->suffix_count ? window->suffixes[window->suffix_count - 1].row : window->cut;
}

static void drop_suffixes_before(Window *window, size_t row)
{
    while (window->suffix_count > 0 && next_suffix(window) < row)
        exs_tape_truncate(window->tapes->suffixes, window->suffixes[--window->suffix_count].place);
}

static void *merge_next_suffix(const Window *window, MemoryContext context, void *builder)
{
    if (window->suffix_count == 0)
        return builder;

    uint64 place = window->suffixes[window->suffix_count - 1].place;

    return merge_partial(window, context, builder, exs_tape_read(window->tapes->suffixes, &place));
}

/*
 * It is cheaper to merge older rows into a suffix than the suffix into them. But a topk keeps the
 * first spelling of an item, and a merge of empty sketches keeps the first one's parameters.
 */
static bool must_keep_order(const Window *window)
{
    if (window->family == &exs_topk_family || window->suffix_count == 0)
        return true;

    uint64 start = window->suffixes[window->suffix_count - 1].place;

    return exs_tape_end(window->tapes->suffixes) - start < EMPTY_SIZE;
}

/* The rows from `from` to the cut, as a new builder. No row before it has a suffix. */
static void *suffix_at(const Window *window, MemoryContext context, Mark from)
{
    if (must_keep_order(window))
        return merge_next_suffix(window, context,
                                 merge_rows(window, context, NULL, from, next_suffix(window)));
    return merge_rows(window, context, merge_next_suffix(window, context, NULL), from,
                      next_suffix(window));
}

static size_t divide_up(size_t count, size_t parts)
{
    return (count + parts - 1) / parts;
}

/* Gives a suffix to every step-th row from the first to the next that has one, but for `skipped`.
 */
static void add_suffixes(Window *window, size_t step, size_t skipped)
{
    size_t count = divide_up(next_suffix(window) - window->first.row, step);

    if (count <= skipped)
        return;

    Mark *marks = MemoryContextAllocHuge(CurrentMemoryContext, count * sizeof *marks);

    marks[0] = window->first;
    for (size_t i = 1; i < count; i++) {
        CHECK_FOR_INTERRUPTS();
        for (marks[i] = marks[i - 1]; marks[i].row < marks[i - 1].row + step; marks[i].row++)
            exs_tape_skip(window->tapes->front, &marks[i].place);
    }

    MemoryContext context = create_work_context();
    MemoryContext work = create_work_context();
    MemoryContext caller = MemoryContextSwitchTo(work);
    void *builder = NULL;

    for (size_t i = count; i-- > skipped; MemoryContextReset(work)) {
        if (builder && !must_keep_order(window)) {
            builder = merge_rows(window, context, builder, marks[i], next_suffix(window));
        } else {
            MemoryContextReset(context);
            builder = suffix_at(window, context, marks[i]);
        }
        window->suffixes[window->suffix_count++] =
            (Suffix){marks[i].row, exs_tape_end(window->tapes->suffixes)};
        exs_tape_write(window->tapes->suffixes,
                       builder ? partial_of(window->family, builder) : NULL);
    }
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(work);
    MemoryContextDelete(context);
    pfree(marks);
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

static void cut_back(Window *window)
{
    size_t rows = window->end - window->first.row;

    /* Rows that came together are likely to leave together, if the last ones did. */
    size_t step = Max(1, Min(window->removed, rows / Max(window->frames, 1)));
    double suffix_cost = (double)window->suffix_size * (double)step * (double)rows;
    size_t stride = (size_t)fmin(fmax(1, sqrt(suffix_cost / fmax(window->back_cost, 1))), rows);

    /* Half of the suffixes are the blocks', and half the open block's. They spill if they must. */
    size_t in_memory = get_hash_memory_limit() / (window->suffix_size + 2 * sizeof(Suffix));
    size_t suffixes = divide_up(rows, stride);
    size_t each = Min(suffixes, Max(in_memory / 2, (size_t)ceil(sqrt((double)suffixes))));

    drop_suffixes_before(window, window->end);
    exs_free(window->suffixes);
    window->suffixes = MemoryContextAllocHuge(window->context, 2 * each * sizeof(Suffix));
    window->stride = stride;
    window->open_end = window->first.row;
    window->cut = window->end;
    window->must_cut = false;
    window->back_cost = 0;
    window->frames = 0;
    add_suffixes(window, each * stride, 1);
}

static void open_block(Window *window)
{
    drop_suffixes_before(window, window->first.row + 1);
    window->open_end = next_suffix(window);
    add_suffixes(window, window->stride, 0);
}

static Datum append(Window *window, const struct varlena *value)
{
    if (window->tapes)
        exs_tape_write(window->must_cut ? window->tapes->front : window->tapes->back, value);
    if (value) {
        window->counted++;
        window->back_cost += ROW_COST + (double)toast_raw_datum_size(PointerGetDatum(value));
    }
    window->end++;
    window->frame = NULL;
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
    void *alone = window->tapes ? advance(fcinfo, transition, NULL, CurrentMemoryContext) : NULL;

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

/* The front is empty, and the back is about to lose a row. */
static void move_back_to_front(Window *window)
{
    ExsTape *spent = window->tapes->front;

    exs_tape_truncate(spent, 0);
    window->tapes->front = window->tapes->back;
    window->tapes->back = spent;
    window->first.place = 0;
    if (window->back)
        window->suffix_size = VARSIZE(partial_of(window->family, window->back));
    MemoryContextReset(window->back_context);
    window->back = NULL;
    window->must_cut = true;
}

/* The inverse of every moving transition. Its other arguments are the oldest row's. */
EXS_SQL_FUNCTION(exsketch_moving_inverse)
{
    Window *window = exs_state(fcinfo);

    if (!window->tapes)
        PG_RETURN_NULL();
    if (window->first.row == window->cut && !window->must_cut)
        move_back_to_front(window);
    window->counted -= exs_tape_skip(window->tapes->front, &window->first.place);
    window->first.row++;
    window->frame = NULL;
    window->removed++;
    window->open_end = Max(window->open_end, window->first.row);
    window->cut = Max(window->cut, window->first.row);
    PG_RETURN_POINTER(window);
}

/* NULL if the frame holds nothing. Cutting changes how the window is kept, not what is in it. */
static void *merge_frame(Window *window)
{
    if (window->must_cut && window->first.row < window->end)
        cut_back(window);
    window->frames++;
    window->removed = 0;
    if (window->first.row == window->cut)
        return window->back;
    drop_suffixes_before(window, window->first.row);
    if (window->open_end == window->first.row)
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
