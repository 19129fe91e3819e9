/* Items that can be hashed, but are nearly always a mistake. */
#ifndef EXS_PG_ITEM_SUSPECT_H
#define EXS_PG_ITEM_SUSPECT_H

#include "pg/item/type.h"

#include "sketch/family.h"

/* The family that a function of ours belongs to, in any schema and under any name. Else NULL. */
const ExsFamily *exs_family_of_function(Oid function);

/* Sets type->is_suspect and type->sketch, and fails at once where no setting would let it pass. */
void exs_judge_item_type(ExsItemType *type);

/* For each value of a suspect type: a call site can outlast a statement and its settings. */
void exs_report_suspect_item(const ExsItemType *type);

#endif
