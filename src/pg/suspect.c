#include "pg/suspect.h"

#include "access/xact.h"

#include "base/host.h"

int exs_suspect_input = EXS_SUSPECT_WARNING;
unsigned exs_waiting_suspicions;

static struct {
    char message[256];
    char hint[256];
} waiting[EXS_SUSPICION_COUNT];

void exs_raise_suspicion(ExsSuspicion what, const ExsError *error)
{
    if (exs_suspect_input == EXS_SUSPECT_ERROR)
        exs_raise(error);
    if (exs_suspect_input == EXS_SUSPECT_IGNORE || exs_waiting_suspicions & 1U << what)
        return;
    strlcpy(waiting[what].message, error->message, sizeof waiting[what].message);
    strlcpy(waiting[what].hint, error->hint ? error->hint : "", sizeof waiting[what].hint);
    exs_waiting_suspicions |= 1U << what;
}

void exs_report_suspicions(FunctionCallInfo fcinfo)
{
    exs_report_suspicions_at(exs_call_site(fcinfo));
}

void exs_report_suspicions_at(ExsCallSite *site)
{
    /* A call site in PL/pgSQL lasts through a transaction. */
    if (site->warned_in != GetCurrentStatementStartTimestamp()) {
        site->warned_in = GetCurrentStatementStartTimestamp();
        site->warned = 0;
    }

    unsigned fresh = exs_waiting_suspicions & ~site->warned;

    site->warned |= fresh;
    exs_waiting_suspicions = 0;
    for (int what = 0; what < EXS_SUSPICION_COUNT; what++)
        if (fresh & 1U << what)
            ereport(WARNING, errmsg("%s", waiting[what].message),
                    waiting[what].hint[0] ? errhint("%s", waiting[what].hint) : 0);
}
