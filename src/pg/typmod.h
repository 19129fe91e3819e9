/* Type modifiers: kll(k), req(k), ull(p) and cms(width, depth). */
#ifndef EXS_PG_TYPMOD_H
#define EXS_PG_TYPMOD_H

#include "pg/datum.h"

#include "utils/array.h"

int32 exs_parse_typmod(const ExsFamily *family, ArrayType *modifiers);
char *exs_format_typmod(const ExsFamily *family, int32 typmod);

/* Fails unless the sketch has the modifier's parameters. A negative one allows any. */
void exs_enforce_typmod(const ExsSketch *sketch, int32 typmod);

#endif
