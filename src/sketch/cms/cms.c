#include "sketch/cms/cms.h"

#include "base/memory.h"
#include "kernel/counters.h"

ExsCmsParams exs_cms_params(int64_t width, int64_t depth, int64_t counter_bits)
{
    if (counter_bits != 32 && counter_bits != 64)
        exs_fail(EXS_BAD_PARAMETER, NULL, "counter_width must be 32 or 64, not %lld",
                 (long long)counter_bits);
    if (depth < 1 || depth > EXS_CMS_MAX_DEPTH)
        exs_fail(depth < 1 ? EXS_BAD_PARAMETER : EXS_OVER_LIMIT, NULL,
                 "depth must be between 1 and %d, not %lld", EXS_CMS_MAX_DEPTH, (long long)depth);

    /* Every stored value that is read comes this way, so only a refusal pays for a division. */
    if (width < 1 || width > EXS_CMS_MAX_CELLS ||
        width * depth * (counter_bits / 8) > EXS_CMS_MAX_BYTES)
        exs_fail(width < 1 ? EXS_BAD_PARAMETER : EXS_OVER_LIMIT,
                 width < 1 ? NULL : "The counters of a cms may take up to 256 MiB.",
                 "width must be between 1 and %lld at depth %lld, not %lld",
                 (long long)(EXS_CMS_MAX_BYTES / (counter_bits / 8) / depth), (long long)depth,
                 (long long)width);
    return (ExsCmsParams){
        .width = (int32_t)width, .depth = (uint8_t)depth, .counter_bits = (uint8_t)counter_bits};
}

void exs_cms_check_same_cells(const ExsCmsParams *a, const ExsCmsParams *b)
{
    if (a->width != b->width || a->depth != b->depth)
        exs_fail(EXS_BAD_PARAMETER,
                 "Bring both to one size with cms_downsize(), or rebuild one side from its items.",
                 "cannot combine cms sketches with width=%d, depth=%d and width=%d, depth=%d",
                 a->width, a->depth, b->width, b->depth);
    if (a->compat != b->compat)
        exs_fail(EXS_BAD_PARAMETER,
                 "Sketches from ExDataSketch are in compat mode. Build yours with compat true.",
                 "cannot combine cms sketches with compat=%s and compat=%s",
                 a->compat ? "true" : "false", b->compat ? "true" : "false");
    exs_hash_check_same("cms", &a->hash, &b->hash);
}

void exs_cms_add_counters(uint8_t *into, size_t size, const ExsCmsView *view, bool may_overflow)
{
    size_t cells = exs_cms_cell_count(&view->params);

    if (view->form == EXS_CMS_PACKED) {
        exs_packed_add(into, size, &view->packed, may_overflow);
        return;
    }
    for (size_t start = 0; start < cells; start += EXS_CMS_PIECE) {
        exs_check_interrupts();
        exs_add_counters(into + start * size, size, view->plain.bytes + start * view->plain.size,
                         view->plain.size, EXS_MIN(EXS_CMS_PIECE, cells - start));
    }
}

EXS_INLINE void resize(uint8_t *restrict out, size_t size, const uint8_t *restrict from,
                       size_t from_size, size_t count)
{
    size_t i = 0;

    /* Compilers turn a loop of fixed length into vector code. */
    for (; i + 32 <= count; i += 32)
        for (size_t j = 0; j < 32; j++)
            exs_store(out + (i + j) * size, size, exs_load(from + (i + j) * from_size, from_size));
    for (; i < count; i++)
        exs_store(out + i * size, size, exs_load(from + i * from_size, from_size));
}

EXS_INLINE void resize_to(uint8_t *out, size_t size, ExsPlainCounters from, size_t count)
{
    if (from.size == 1)
        resize(out, size, from.bytes, 1, count);
    else if (from.size == 2)
        resize(out, size, from.bytes, 2, count);
    else if (from.size == 4)
        resize(out, size, from.bytes, 4, count);
    else
        resize(out, size, from.bytes, 8, count);
}

static void copy_plain(ExsPlainCounters counters, size_t cells, uint8_t *out, size_t size)
{
    for (size_t start = 0; start < cells; start += EXS_CMS_PIECE) {
        ExsPlainCounters from = {counters.bytes + start * counters.size, counters.size};
        size_t count = EXS_MIN(EXS_CMS_PIECE, cells - start);
        uint8_t *to = out + start * size;

        exs_check_interrupts();
        if (size == from.size)
            memcpy(to, from.bytes, count * size);
        else if (size == 1)
            resize_to(to, 1, from, count);
        else if (size == 2)
            resize_to(to, 2, from, count);
        else if (size == 4)
            resize_to(to, 4, from, count);
        else
            resize_to(to, 8, from, count);
    }
}

void exs_cms_copy_counters(const ExsCmsView *view, uint8_t *out, size_t size)
{
    size_t cells = exs_cms_cell_count(&view->params);

    if (view->form == EXS_CMS_SPARSE) {
        exs_clear(out, cells * size);
        for (size_t i = 0; i < view->used; i++) {
            exs_check_interrupts_at(i);
            exs_store(out + view->keys[i] * size, size, view->counts[i]);
        }
    } else if (view->form == EXS_CMS_PACKED && size >= 4) {
        exs_clear(out, cells * size);
        exs_packed_add(out, size, &view->packed, false);
    } else {
        ExsCmsView plain = exs_cms_expand(view);

        copy_plain(plain.plain, cells, out, size);
        exs_cms_release(&plain, view);
    }
}

/* No counter is above the total. */
static size_t expanded_counter_size(const ExsCmsView *view)
{
    return view->total < UINT32_MAX ? 4 : exs_cms_counter_size(&view->params);
}

size_t exs_cms_expanded_size(const ExsCmsView *view)
{
    return exs_cms_cell_count(&view->params) * expanded_counter_size(view);
}

ExsCmsView exs_cms_expand(const ExsCmsView *view)
{
    ExsCmsView plain = *view;

    if (view->form != EXS_CMS_PLAIN) {
        uint8_t *counters = exs_alloc(EXS_SCRATCH, exs_cms_expanded_size(view));

        plain.form = EXS_CMS_PLAIN;
        plain.plain = (ExsPlainCounters){counters, expanded_counter_size(view)};
        exs_cms_copy_counters(view, counters, plain.plain.size);
    }
    return plain;
}

void exs_cms_release(const ExsCmsView *made, const ExsCmsView *view)
{
    if (made->form != view->form)
        exs_free((void *)made->plain.bytes);
}

bool exs_cms_has_full_counter(const ExsCmsView *view)
{
    uint64_t full = exs_cms_full_count(&view->params);

    if (view->total < full)
        return false;
    if (view->form == EXS_CMS_PACKED)
        return exs_packed_reaches(&view->packed, full);

    bool is_sparse = view->form == EXS_CMS_SPARSE;
    size_t entries = is_sparse ? view->used : exs_cms_cell_count(&view->params);

    for (size_t i = 0; i < entries; i++) {
        exs_check_interrupts_at(i);
        if ((is_sparse ? view->counts[i] : exs_plain_at(view->plain, i)) >= full)
            return true;
    }
    return false;
}
