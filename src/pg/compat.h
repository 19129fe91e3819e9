/* The server's basic headers, and every difference between its versions. Include this first. */
#ifndef EXS_PG_COMPAT_H
#define EXS_PG_COMPAT_H

#include "postgres.h"

#include "fmgr.h"
#include "utils/guc.h"

#if PG_VERSION_NUM < 140000
#error "exsketch needs PostgreSQL 14 or later"
#endif

#if PG_VERSION_NUM < 150000
#define MarkGUCPrefixReserved EmitWarningsOnPlaceholders
#endif

#if PG_VERSION_NUM >= 160000
#include "nodes/miscnodes.h"
#include "varatt.h"

/* Whether the caller of an input function wants an error reported to it rather than thrown. */
#define EXS_WANTS_SOFT_ERROR(fcinfo) ((fcinfo)->context && IsA((fcinfo)->context, ErrorSaveContext))
#define EXS_SAVE_ERROR(fcinfo, ...) errsave((fcinfo)->context, __VA_ARGS__)
#define EXS_DEAD_TUPLES(counts) ((counts)->dead_tuples)
#define EXS_LIVE_TUPLES(counts) ((counts)->live_tuples)
#define EXS_OWNS_RELATION(oid) object_ownercheck(RelationRelationId, oid, GetUserId())
#define EXS_AGGREF_OF(info) linitial_node(Aggref, (info)->aggrefs)
#else
#define EXS_WANTS_SOFT_ERROR(fcinfo) false
#define EXS_SAVE_ERROR(fcinfo, ...) ereport(ERROR, __VA_ARGS__)
#define EXS_DEAD_TUPLES(counts) ((counts)->n_dead_tuples)
#define EXS_LIVE_TUPLES(counts) ((counts)->n_live_tuples)
#define EXS_OWNS_RELATION(oid) pg_class_ownercheck(oid, GetUserId())
#define EXS_AGGREF_OF(info) ((info)->representative_aggref)

void _PG_init(void); /* NOLINT(*-reserved-identifier,cert-dcl*): the server's name for it */
#endif

#if PG_VERSION_NUM >= 170000
#define EXS_INTERVAL_INFINITY(interval)                                                            \
    (INTERVAL_IS_NOEND(interval) - INTERVAL_IS_NOBEGIN(interval))
#else
#define EXS_INTERVAL_INFINITY(interval) 0
#endif

#if PG_VERSION_NUM >= 180000
#define EXS_MODULE_MAGIC PG_MODULE_MAGIC_EXT(.name = "exsketch", .version = EXS_VERSION)
#define EXS_WITHOUT_GROUP_VARS(query, node) flatten_group_exprs(NULL, query, node)
#else
#define EXS_MODULE_MAGIC PG_MODULE_MAGIC
#define EXS_WITHOUT_GROUP_VARS(query, node) (node)
#endif

#if PG_VERSION_NUM >= 190000
typedef struct JsonbInState ExsJsonbState;
#define EXS_END_JSONB_OBJECT(state) (pushJsonbValue(state, WJB_END_OBJECT, NULL), (state)->result)
#define EXS_FINISH_TUPLE_DESC(desc) TupleDescFinalize(desc)
#define EXS_HEAP_DELETE(table, place, command, failure)                                            \
    heap_delete(table, place, command, 0, InvalidSnapshot, true, failure)
#else
typedef struct JsonbParseState *ExsJsonbState;
#define EXS_END_JSONB_OBJECT(state) pushJsonbValue(state, WJB_END_OBJECT, NULL)
#define EXS_FINISH_TUPLE_DESC(desc) ((void)(desc))
#define EXS_HEAP_DELETE(table, place, command, failure)                                            \
    heap_delete(table, place, command, InvalidSnapshot, true, failure, false)
#endif

#endif
