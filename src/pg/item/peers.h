/* Other extensions' sketches, which people pass as items when they mean to merge them. */
#ifndef EXS_PG_ITEM_PEERS_H
#define EXS_PG_ITEM_PEERS_H

#include "pg/compat.h"

/* What to do with a value of the type instead, or `otherwise` if it is none of theirs. */
const char *exs_hint_for_peer(Oid type, const char *otherwise);

#endif
