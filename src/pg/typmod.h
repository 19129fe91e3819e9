/* Type modifiers, such as kll(k) and cms(width, depth): a family's first parameters. */
#ifndef EXS_PG_TYPMOD_H
#define EXS_PG_TYPMOD_H

#include "pg/call.h"

/* For EXS_FAMILY_FUNCTION. */
Datum exs_typmod_in(FunctionCallInfo fcinfo, const ExsFamily *family);
Datum exs_typmod_out(FunctionCallInfo fcinfo, const ExsFamily *family);

/* Fails unless the sketch has the modifier's parameters. A negative one allows any. */
void exs_enforce_typmod(const ExsSketch *sketch, int32 typmod);

#endif
