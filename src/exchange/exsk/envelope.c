#include "exchange/exsk/envelope.h"

#define FIXED_HEADER_SIZE 30
#define EXTENSION_MAGIC "PGSK"
#define EXTENSION_HEADER_SIZE 8

/* The envelope and the params number the hash functions differently. */
static const uint8_t hash_ids[] = {
    [EXS_XXH3] = 1, [EXS_MURMUR3] = 2, [EXS_PHASH2] = 0, [EXS_CUSTOM_HASH] = 255};
static const uint8_t hash_tags[] = {
    [EXS_XXH3] = 1, [EXS_MURMUR3] = 3, [EXS_PHASH2] = 0, [EXS_CUSTOM_HASH] = 2};

static ExsHashFunction read_hash_function(ExsReader *reader, const uint8_t *numbers)
{
    unsigned number = (unsigned)exs_read_uint(reader, 1);

    for (int function = 0; function <= EXS_CUSTOM_HASH; function++)
        if (numbers[function] == number)
            return (ExsHashFunction)function;
    exs_reject(reader, "unknown hash function %u", number);
}

ExsHash exs_read_hash_tag(ExsFrameIn *frame)
{
    bool has_tag = exs_remaining(&frame->params) > 0;
    ExsHash hash = {frame->hash.seed,
                    has_tag ? read_hash_function(&frame->params, hash_tags) : EXS_PHASH2};

    if (frame->names_hash && hash.function != frame->hash.function)
        exs_reject(&frame->params, "the envelope says hash %s, but the params say %s",
                   exs_hash_name(frame->hash.function), exs_hash_name(hash.function));
    return hash;
}

void exs_write_hash_tag(ExsFrameOut *frame, ExsHash hash)
{
    frame->hash = hash;
    exs_write_uint(&frame->params, 1, hash_tags[hash.function]);
}

unsigned exs_read_state_version(ExsFrameIn *frame, unsigned newest)
{
    unsigned version = (unsigned)exs_read_uint(&frame->state, 1);

    if (version < 1 || version > newest)
        exs_reject(&frame->state, "unknown state version %u", version);
    return version;
}

static void read_first_envelope(ExsReader *reader, ExsFrameIn *frame)
{
    frame->family_version = EXS_EXSK_FAMILY_VERSION;
    frame->params = exs_read_part(reader, exs_read_uint(reader, 4));
    frame->state = exs_read_part(reader, exs_read_uint(reader, 4));
}

/* Another writer's extension, or ours on a payload that has changed since, is passed over. */
static bool is_our_extension(ExsReader *extension, const ExsReader *payload)
{
    if (exs_remaining(extension) < EXTENSION_HEADER_SIZE ||
        memcmp(exs_read_bytes(extension, 4), EXTENSION_MAGIC, 4) != 0)
        return false;
    return exs_read_uint(extension, 4) == exs_crc32c(payload->at, exs_remaining(payload));
}

static void read_second_envelope(ExsReader *reader, const ExsFrameCodec *codec, ExsFrameIn *frame)
{
    unsigned version = (unsigned)exs_read_uint(reader, 1);

    if (version != EXS_EXSK_FAMILY_VERSION &&
        !(version == EXS_EXSK_OWN_CMS_VERSION && codec->id == EXS_EXSK_CMS))
        exs_reject(reader, "unknown family version %u", version);
    frame->family_version = version;
    exs_read_field(reader, "the flags byte", 1, 0, 0);

    uint64_t offset = exs_read_uint(reader, 2);

    exs_read_field(reader, "the metadata version", 1, 1, 1);
    frame->names_hash = true;
    frame->hash.function = read_hash_function(reader, hash_ids);
    frame->hash.seed = exs_read_uint(reader, 8);
    exs_read_field(reader, "the metadata's family", 1, codec->id, codec->id);
    exs_read_field(reader, "the metadata's family version", 1, version, version);
    exs_read_field(reader, "the back end", 1, 0, 2);
    exs_read_field(reader, "the metadata's flags byte", 1, 0, 0);
    frame->extension = exs_read_part(reader, exs_read_uint(reader, 2));

    uint64_t header_size = FIXED_HEADER_SIZE + exs_remaining(&frame->extension);

    exs_expect(reader, "the payload's offset", offset, header_size, header_size);
    frame->state = exs_read_part(reader, exs_read_uint(reader, 4));
    frame->has_extension = is_our_extension(&frame->extension, &frame->state);
    frame->params = exs_read_part(&frame->state, exs_read_uint(&frame->state, 4));
}

ExsFrameIn exs_read_envelope(const ExsFrameCodec *codec, const uint8_t *bytes, size_t size)
{
    ExsIdentity identity = exs_identify(bytes, size);
    ExsReader reader = {bytes, bytes + size, "EXSK frame"};
    ExsFrameIn frame = {0};
    const ExsFamily *family = codec->family;

    if (identity.format != EXS_FORMAT_EXSK)
        exs_refuse(&identity, family, "EXSK");

    unsigned envelope = exs_read_bytes(&reader, 6)[4];

    if (envelope != 1 && envelope != 2)
        exs_reject(&reader, "unknown envelope version %u", envelope);
    if (envelope == 2)
        exs_read_checksum(&reader, bytes);
    if (identity.family != family)
        exs_refuse(&identity, family, NULL);
    if (envelope == 1)
        read_first_envelope(&reader, &frame);
    else
        read_second_envelope(&reader, codec, &frame);
    exs_read_end(&reader);
    return frame;
}

void exs_write_envelope(ExsWriter *writer, const ExsFrameCodec *codec, const ExsFrameOut *frame)
{
    size_t start = writer->size;
    size_t extension =
        frame->extension.size > 0 ? EXTENSION_HEADER_SIZE + frame->extension.size : 0;
    size_t payload = 4 + frame->params.size + frame->state.size;

    exs_write_bytes(writer, "EXSK\2", 5);
    exs_write_uint(writer, 1, codec->id);
    exs_write_uint(writer, 1, frame->family_version);
    exs_write_uint(writer, 1, 0);
    exs_write_uint(writer, 2, FIXED_HEADER_SIZE + extension);
    exs_write_uint(writer, 1, 1);
    exs_write_uint(writer, 1, hash_ids[frame->hash.function]);
    exs_write_uint(writer, 8, frame->hash.seed);
    exs_write_uint(writer, 1, codec->id);
    exs_write_uint(writer, 1, frame->family_version);
    exs_write_uint(writer, 2, 0);
    exs_write_uint(writer, 2, extension);

    size_t tie = writer->size + 4;

    if (extension > 0) {
        exs_write_bytes(writer, EXTENSION_MAGIC "\0\0\0\0", EXTENSION_HEADER_SIZE);
        exs_write_bytes(writer, frame->extension.bytes, frame->extension.size);
    }
    exs_write_uint(writer, 4, payload);
    exs_write_uint(writer, 4, frame->params.size);
    exs_write_bytes(writer, frame->params.bytes, frame->params.size);
    exs_write_bytes(writer, frame->state.bytes, frame->state.size);
    exs_free(frame->state.bytes);
    if (extension > 0)
        exs_store(writer->bytes + tie, 4,
                  exs_crc32c(writer->bytes + writer->size - payload, payload));
    exs_write_checksum(writer, start);
}
