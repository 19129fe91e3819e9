#include "exchange/import.h"

#include "exchange/exsk/exsk.h"
#include "exchange/identify.h"
#include "sketch/stored.h"

ExsSketch exs_import(const ExsFamily *family, const uint8_t *bytes, size_t size)
{
    ExsIdentity identity = exs_identify(bytes, size);
    ExsReader reader = {bytes, bytes + size, family->value_name};

    if (identity.format == EXS_FORMAT_EXSK && exs_has_exsk(family))
        return exs_read_exsk(family, bytes, size);
    if (identity.format != EXS_FORMAT_STORED)
        exs_refuse(&identity, family,
                   exs_has_exsk(family) ? "the stored form or an EXSK frame" : "the stored form");
    exs_read_version(&reader);
    exs_read_checksum(&reader, bytes);
    if (identity.family && identity.family != family)
        exs_refuse(&identity, family, NULL);

    ExsSketch sketch = exs_decode(bytes, size - EXS_CRC_SIZE);

    family->ops->validate(&sketch);
    return sketch;
}
