/* Between datums and sketches. */
#ifndef EXS_PG_DATUM_H
#define EXS_PG_DATUM_H

#include "pg/compat.h"

#include "sketch/family.h"

/* The bytes of a varlena, detoasted but perhaps unaligned. */
typedef struct ExsBytes {
    const uint8_t *at;
    size_t size;
} ExsBytes;

static inline ExsBytes exs_datum_bytes(Datum datum)
{
    struct varlena *value = (struct varlena *)DatumGetPointer(datum);

    if (VARATT_IS_EXTERNAL(value) || VARATT_IS_COMPRESSED(value))
        value = pg_detoast_datum_packed(value);
    return (ExsBytes){(const uint8_t *)VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

/* The datum, unless it points into memory: only a copy of that can be kept. */
static inline const struct varlena *exs_lasting_value(Datum datum)
{
    struct varlena *value = (struct varlena *)DatumGetPointer(datum);

    if (VARATT_IS_EXTERNAL(value) && !VARATT_IS_EXTERNAL_ONDISK(value))
        return pg_detoast_datum_packed(value);
    return value;
}

ExsSketch exs_datum_sketch(Datum datum);
Datum exs_sketch_datum(const ExsSketch *sketch);
Datum exs_builder_datum(const ExsFamily *family, void *builder);

/* A writer with room for a varlena header, and the varlena that it then holds. */
ExsWriter exs_varlena_writer(void);
Datum exs_writer_datum(const ExsWriter *writer);

Datum exs_jsonb_datum(const char *format, ...) EXS_PRINTF(1);

#endif
