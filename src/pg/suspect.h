/*
 * Warnings about suspect input. The plain C raises them without knowing the call, so they wait
 * until the SQL function returns.
 */
#ifndef EXS_PG_SUSPECT_H
#define EXS_PG_SUSPECT_H

#include "pg/call_site.h"

typedef enum ExsSuspectInput {
    EXS_SUSPECT_WARNING,
    EXS_SUSPECT_ERROR,
    EXS_SUSPECT_IGNORE,
} ExsSuspectInput;

/* The setting exsketch.suspect_input. */
extern int exs_suspect_input;

/* A bit for each ExsSuspicion. */
extern unsigned exs_waiting_suspicions;

/* Warns of each, unless this call site has done so in this statement. */
void exs_report_suspicions(FunctionCallInfo fcinfo);
void exs_report_suspicions_at(ExsCallSite *site);

#endif
