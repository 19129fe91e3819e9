#include "sketch/stored.h"

#define NEWER_RELEASE "It may have been written by a newer release of exsketch."

/* Leads a family's own form for partial results. No stored value starts with it. */
#define PARTIAL_MARK 0xB1

const ExsFamily *exs_stored_family(unsigned id)
{
    for (const ExsFamily *const *family = exs_families; *family; family++)
        if ((*family)->stored_id == id)
            return *family;
    return NULL;
}

void exs_read_version(ExsReader *reader)
{
    unsigned first = (unsigned)exs_read_uint(reader, 1);

    if (first != (EXS_STORED_MARK | EXS_STORED_VERSION))
        exs_fail(EXS_BAD_BYTES, NEWER_RELEASE, "invalid %s: unknown format version %d",
                 reader->what, (int)first - EXS_STORED_MARK);
}

/* Reads the second byte of a header, and returns the encoding. */
static unsigned read_tag(ExsReader *reader, const ExsFamily **family)
{
    unsigned tag = (unsigned)exs_read_uint(reader, 1);

    *family = exs_stored_family(tag >> 4);
    if (!*family)
        exs_fail(EXS_BAD_BYTES, NEWER_RELEASE, "invalid sketch: unknown family %u", tag >> 4);
    reader->what = (*family)->value_name;
    return tag & 0x0F;
}

ExsSketch exs_decode(const uint8_t *bytes, size_t size)
{
    ExsReader reader = {bytes, bytes + size, "sketch"};
    ExsSketch sketch;

    exs_read_version(&reader);

    unsigned encoding = read_tag(&reader, &sketch.family);

    sketch.family->ops->decode(&reader, encoding, &sketch);
    exs_read_end(&reader);
    return sketch;
}

void exs_encode(ExsWriter *writer, const ExsSketch *sketch)
{
    size_t start = writer->size;

    exs_write_uint(writer, EXS_STORED_HEADER_SIZE, EXS_STORED_MARK | EXS_STORED_VERSION);

    unsigned encoding = sketch->family->ops->encode(writer, sketch);

    writer->bytes[start + 1] = (uint8_t)(sketch->family->stored_id << 4 | encoding);
}

ExsContent exs_stored_content(const uint8_t *bytes, size_t size)
{
    ExsContent content = {.bytes = {bytes, bytes + size, "sketch"}};
    const ExsFamily *family;

    exs_read_version(&content.bytes);
    content.encoding = read_tag(&content.bytes, &family);
    return family->ops->canonical ? family->ops->canonical(content) : content;
}

void exs_write_partial(ExsWriter *writer, const ExsFamily *family, void *builder)
{
    if (family->ops->write_partial) {
        exs_write_uint(writer, EXS_STORED_HEADER_SIZE,
                       PARTIAL_MARK | (unsigned)family->stored_id << 12);
        family->ops->write_partial(writer, builder);
        return;
    }

    ExsSketch sketch = {.family = family};

    family->ops->finish(builder, true, &sketch);
    exs_encode(writer, &sketch);
}

void exs_read_partial(const ExsFamily *family, const uint8_t *bytes, size_t size, ExsSketch *sketch)
{
    ExsReader reader = {bytes, bytes + size, "partial state"};
    bool has_own_form = exs_read_uint(&reader, 1) == PARTIAL_MARK && family->ops->read_partial;
    const ExsFamily *found;

    read_tag(&reader, &found);
    if (found->stored_id != family->stored_id)
        exs_fail(EXS_BAD_BYTES, NULL, "expected the partial state of a %s, but got a %s's",
                 family->name, found->name);
    if (has_own_form) {
        sketch->family = family;
        family->ops->read_partial(&reader, sketch);
        exs_read_end(&reader);
    } else {
        *sketch = exs_decode(bytes, size);
    }
    sketch->family = family;
}

ExsHash exs_read_hash(ExsReader *reader, uint64_t flags, ExsHashFunction last)
{
    ExsHash hash = {.function = EXS_XXH3};

    if (flags & EXS_HAS_HASH) {
        hash.function = (ExsHashFunction)exs_read_field(reader, "the hash function", 1, 0, last);
        hash.seed = exs_read_uint(reader, 8);
    }
    return hash;
}

void exs_write_hash(ExsWriter *writer, const ExsHash *hash)
{
    if (exs_hash_flag(hash)) {
        exs_write_uint(writer, 1, hash->function);
        exs_write_uint(writer, 8, hash->seed);
    }
}

void exs_check_encoding(const ExsReader *reader, unsigned encoding, unsigned last)
{
    if (encoding > last)
        exs_fail(EXS_BAD_BYTES, NEWER_RELEASE, "invalid %s: unknown encoding %u", reader->what,
                 encoding);
}

uint64_t exs_read_flags(ExsReader *reader, unsigned known)
{
    unsigned flags = (unsigned)exs_read_uint(reader, 1);

    if (flags & ~known)
        exs_reject(reader, "unknown flags 0x%02x", flags & ~known);
    return flags;
}
