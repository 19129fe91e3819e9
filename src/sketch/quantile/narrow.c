#include "sketch/quantile/narrow.h"

void exs_draft_schedule(ExsDraft *draft, const ExsSchedule *schedules, uint32_t count)
{
    draft->schedules = exs_alloc_zero(EXS_SCRATCH, EXS_MAX_LEVELS * sizeof(ExsSchedule));
    draft->schedule_count = count;
    if (count > 0)
        memcpy(draft->schedules, schedules, count * sizeof(ExsSchedule));
}

void exs_draft_to_view(ExsDraft *draft, ExsQuantileView *view)
{
    view->params = draft->params;
    view->schedule_count = draft->schedule_count;
    view->schedules = draft->schedules;
    exs_entries_to_view(&draft->entries, view);
    exs_profile_store(&draft->error, view);
    view->is_calibrated = view->step_count > 0;
}
