#include "exchange/exsk/exsk.h"

#include "exchange/exsk/envelope.h"

static const ExsFrameCodec *codec_of(const ExsFamily *family)
{
    static const ExsFrameCodec *const codecs[] = {&exs_kll_frames, &exs_req_frames, &exs_ull_frames,
                                                  &exs_cms_frames, NULL};
    const ExsFrameCodec *const *codec = codecs;

    while (*codec && (*codec)->family != family)
        codec++;
    return *codec;
}

bool exs_has_exsk(const ExsFamily *family)
{
    return codec_of(family) != NULL;
}

ExsSketch exs_read_exsk(const ExsFamily *family, const uint8_t *bytes, size_t size)
{
    const ExsFrameCodec *codec = codec_of(family);
    ExsFrameIn frame = exs_read_envelope(codec, bytes, size);
    ExsSketch sketch = {.family = family};

    codec->read(&frame, &sketch);
    exs_read_end(&frame.params);
    exs_read_end(&frame.state);
    if (frame.has_extension)
        exs_read_end(&frame.extension);
    family->ops->validate(&sketch);
    return sketch;
}

void exs_write_exsk(ExsWriter *writer, const ExsSketch *sketch)
{
    const ExsFrameCodec *codec = codec_of(sketch->family);

    /* A family that hashes nothing says hash 0. */
    ExsFrameOut frame = {.family_version = EXS_EXSK_FAMILY_VERSION, .hash.function = EXS_PHASH2};

    codec->write(&frame, sketch);
    exs_write_envelope(writer, codec, &frame);
}

uint64_t exs_exsk_state_size(const ExsSketch *sketch)
{
    return codec_of(sketch->family)->state_size(sketch);
}
