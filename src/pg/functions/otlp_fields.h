/*
 * The fields of a protobuf message in its JSON form. Any may be left out or null, which stands for
 * 0 or for nothing, and numbers may be strings. One of the wrong type is an error that names it.
 */
#ifndef EXS_PG_FUNCTIONS_OTLP_FIELDS_H
#define EXS_PG_FUNCTIONS_OTLP_FIELDS_H

#include "pg/compat.h"

#include "utils/jsonb.h"

#include "exchange/point.h"

typedef struct ExsField {
    JsonbValue value;
    const char *name;
    const ExsPointNames *owner; /* for errors */
} ExsField;

static inline bool exs_is_given(ExsField field)
{
    return field.value.type != jbvNull;
}

/* A name such as "positive.offset" is looked up by its last part. */
ExsField exs_field(ExsField message, const char *name);

size_t exs_list_size(ExsField list);

/* Starts with only its list. Steps `element` on, or returns false. */
typedef struct ExsElements {
    ExsField list;
    ExsField element;
    JsonbIterator *rest;
} ExsElements;

bool exs_next_element(ExsElements *elements);

/* Not terminated. */
JsonbValue exs_string_field(ExsField field);
int64 exs_integer_field(ExsField field, int64 low, int64 high);
double exs_double_field(ExsField field, double fallback);

/* A list of KeyValue, as a plain object. */
Jsonb *exs_attributes_field(ExsField list);

#endif
