#include "pg/datum.h"

#include "utils/builtins.h"

#include "sketch/stored.h"

ExsSketch exs_datum_sketch(Datum datum)
{
    ExsBytes bytes = exs_datum_bytes(datum);

    return exs_decode(bytes.at, bytes.size);
}

ExsWriter exs_varlena_writer(void)
{
    ExsWriter writer = {0};

    exs_write_space(&writer, VARHDRSZ);
    return writer;
}

Datum exs_writer_datum(const ExsWriter *writer)
{
    SET_VARSIZE(writer->bytes, writer->size);
    return PointerGetDatum(writer->bytes);
}

Datum exs_sketch_datum(const ExsSketch *sketch)
{
    ExsWriter writer = exs_varlena_writer();

    exs_encode(&writer, sketch);
    return exs_writer_datum(&writer);
}

Datum exs_builder_datum(const ExsFamily *family, void *builder)
{
    ExsSketch sketch = exs_finish(family, builder);

    return exs_sketch_datum(&sketch);
}

Datum exs_jsonb_datum(const char *format, ...)
{
    char json[2048];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(json, sizeof json, format, arguments);
    va_end(arguments);
    return DirectFunctionCall1(jsonb_in, CStringGetDatum(json));
}
