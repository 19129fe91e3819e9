/*
 * What every type does with whole values: input and output, casts, frames and the union.
 *
 * The functions here are for EXS_FAMILY_FUNCTION, since they can't learn the family from a value.
 */
#ifndef EXS_PG_TYPE_H
#define EXS_PG_TYPE_H

#include "pg/typmod.h"

Datum exs_input(FunctionCallInfo fcinfo, const ExsFamily *family);
Datum exs_receive(FunctionCallInfo fcinfo, const ExsFamily *family);
Datum exs_from_bytea(FunctionCallInfo fcinfo, const ExsFamily *family);
Datum exs_new(FunctionCallInfo fcinfo, const ExsFamily *family);
Datum exs_deserialize(FunctionCallInfo fcinfo, const ExsFamily *family);

#endif
