/*
 * Stored:   kinds | flags | [hash] | k | [threshold] | count | the first key | blocks of gaps
 * Partial:  kinds | flags | [hash] | k | [threshold] | count | the keys as they are
 */
#include "sketch/theta/stored.h"

#include "sketch/stored.h"

#define GAPS 0
#define FLAG_THRESHOLD 0x01

static void write_head(ExsWriter *writer, const ExsThetaView *view)
{
    exs_write_kinds(writer, view->kinds);
    exs_write_uint(writer, 1,
                   (exs_theta_is_exact(view) ? 0 : FLAG_THRESHOLD) |
                       exs_hash_flag(&view->params.hash));
    exs_write_hash(writer, &view->params.hash);
    exs_write_varint(writer, (uint64_t)view->params.k);
    if (!exs_theta_is_exact(view))
        exs_write_varint(writer, view->threshold);
    exs_write_varint(writer, view->count);
}

unsigned exs_encode_theta(ExsWriter *writer, const ExsSketch *sketch)
{
    write_head(writer, &sketch->theta);
    exs_theta_pack_keys(writer, &sketch->theta);
    return GAPS;
}

void exs_write_partial_theta(ExsWriter *writer, const ExsThetaView *view)
{
    write_head(writer, view);
    exs_write_whole_keys(writer, (ExsSet){view->keys, view->count});
}

static ExsThetaParams read_params(ExsReader *reader, uint64_t flags)
{
    ExsHash hash = exs_read_hash(reader, flags, EXS_DATASKETCHES_HASH);

    if (hash.function != EXS_XXH3 && hash.function != EXS_DATASKETCHES_HASH)
        exs_reject(reader, "a theta cannot have the %s hash", exs_hash_name(hash.function));
    return (ExsThetaParams){
        hash, (int32_t)exs_read_field(reader, "k", EXS_VARINT, EXS_THETA_MIN_K, EXS_THETA_MAX_K)};
}

static void read_head(ExsReader *reader, ExsThetaView *view)
{
    ExsKinds kinds = exs_read_kinds(reader);
    uint64_t flags = exs_read_flags(reader, FLAG_THRESHOLD | EXS_HAS_HASH);

    *view = exs_theta_empty(read_params(reader, flags));
    view->kinds = kinds;
    if (flags & FLAG_THRESHOLD)
        view->threshold = exs_read_field(reader, "the threshold", EXS_VARINT, 1,
                                         exs_theta_last_key(&view->params));
    view->count =
        exs_read_field(reader, "the number of hashes", EXS_VARINT, 0, (uint64_t)view->params.k);
    if (exs_kinds_are_none(kinds) && !exs_theta_is_empty(view))
        exs_reject(reader, "it has items, but no kinds of item");
}

void exs_decode_theta(ExsReader *reader, unsigned encoding, ExsSketch *sketch)
{
    ExsThetaView *view = &sketch->theta;

    exs_check_encoding(reader, encoding, GAPS);
    read_head(reader, view);

    /* A gap takes at least a bit. */
    if (view->count > 8 * exs_remaining(reader))
        exs_reject(reader, "truncated: %zu hashes cannot fit in %zu bytes", view->count,
                   exs_remaining(reader));
    view->packed = exs_read_part(reader, exs_remaining(reader));
}

ExsThetaView exs_decode_theta_head(const uint8_t *bytes, size_t size)
{
    ExsReader reader = {bytes, bytes + size, exs_theta_family.value_name};
    ExsThetaView head;

    exs_read_version(&reader);
    exs_check_encoding(&reader, exs_read_uint(&reader, 1) & 0x0F, GAPS);
    read_head(&reader, &head);
    return head;
}

void exs_read_partial_theta(ExsReader *reader, ExsSketch *sketch)
{
    read_head(reader, &sketch->theta);
    sketch->theta.keys = exs_read_whole_keys(reader, sketch->theta.count);
    sketch->theta.packed = *reader;
}

void exs_validate_theta(const ExsSketch *sketch)
{
    exs_theta_check_keys(&sketch->theta);
}

ExsContent exs_theta_content(ExsContent stored)
{
    exs_read_kinds(&stored.bytes);
    return stored;
}
