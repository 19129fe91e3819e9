#include "sketch/stored.h"

#include "exchange/exsk/envelope.h"
#include "exchange/identify.h"

#define NEWER_RELEASE "It may have been written by a newer release of exsketch."

const ExsFamily *exs_stored_family(unsigned id)
{
    for (const ExsFamily *const *family = exs_families; *family; family++)
        if ((*family)->stored_id == id)
            return *family;
    return NULL;
}

static void read_version(ExsReader *reader)
{
    unsigned first = (unsigned)exs_read_uint(reader, 1);

    if (first != (EXS_STORED_MARK | EXS_STORED_VERSION))
        exs_fail(EXS_BAD_BYTES, NEWER_RELEASE, "invalid %s: unknown format version %d",
                 reader->what, (int)first - EXS_STORED_MARK);
}

ExsSketch exs_decode(const uint8_t *bytes, size_t size)
{
    ExsReader reader = {bytes, bytes + size, "sketch"};

    read_version(&reader);

    unsigned tag = (unsigned)exs_read_uint(&reader, 1);
    ExsSketch sketch;

    sketch.family = exs_stored_family(tag >> 4);
    if (!sketch.family)
        exs_fail(EXS_BAD_BYTES, NEWER_RELEASE, "invalid sketch: unknown family %u", tag >> 4);
    reader.what = sketch.family->value_name;
    sketch.family->ops->decode(&reader, tag & 0x0F, &sketch);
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

ExsSketch exs_import(const ExsFamily *family, const uint8_t *bytes, size_t size)
{
    ExsIdentity identity = exs_identify(bytes, size);
    ExsReader reader = {bytes, bytes + size, family->value_name};

    if (identity.format == EXS_FORMAT_EXSK)
        return exs_read_exsk(family, bytes, size);
    if (identity.format != EXS_FORMAT_STORED)
        exs_refuse(&identity, family, "the stored form or an EXSK frame");
    read_version(&reader);
    exs_read_checksum(&reader, bytes);
    if (identity.family && identity.family != family)
        exs_refuse(&identity, family, NULL);

    ExsSketch sketch = exs_decode(bytes, size - EXS_CRC_SIZE);

    family->ops->validate(&sketch);
    return sketch;
}

ExsReader exs_stored_content(const uint8_t *bytes, size_t size)
{
    ExsReader reader = {bytes, bytes + size, "sketch"};
    const uint8_t *header = exs_read_bytes(&reader, EXS_STORED_HEADER_SIZE);

    /* The kinds of item that a CMS has seen guard its queries, but are no part of its counts. */
    if (header[1] >> 4 == exs_cms_family.stored_id)
        exs_read_varint(&reader);
    return reader;
}

ExsHash exs_read_hash(ExsReader *reader, uint64_t flags)
{
    ExsHash hash = {.function = EXS_XXH3};

    if (flags & EXS_HAS_HASH) {
        hash.function =
            (ExsHashFunction)exs_read_field(reader, "the hash function", 1, 0, EXS_CUSTOM_HASH);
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
