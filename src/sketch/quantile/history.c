/* What a compacted sketch records beside its entries, in the stored form and in an EXSK frame. */
#include "sketch/quantile/stored.h"

enum {
    NO_SUM = 0,
    ZERO_SUM = 1,
    POSITIVE_SUM = 2,
    NEGATIVE_SUM = 3,
};

static uint32_t schedules_in_use(const ExsQuantileView *view)
{
    uint32_t count = view->schedule_count;

    while (count > 0 && view->schedules[count - 1].compactions == 0 &&
           view->schedules[count - 1].coin == EXS_COIN_TOSS)
        count--;
    return count;
}

static void write_sum(ExsWriter *writer, const ExsSum *sum)
{
    uint64_t exponent =
        sum->exponent < 0 ? (uint64_t)(-2 * sum->exponent - 1) : (uint64_t)(2 * sum->exponent);

    exs_write_uint(writer, 1,
                   !sum->is_known     ? NO_SUM
                   : sum->low == 0    ? ZERO_SUM
                   : sum->is_negative ? NEGATIVE_SUM
                                      : POSITIVE_SUM);
    if (!sum->is_known || sum->low == 0)
        return;
    exs_write_varint(writer, exponent);
    exs_write_varint(writer, sum->low >> 1);
    exs_write_varint(writer, sum->high);
}

bool exs_has_history(const ExsQuantileView *view)
{
    return view->step_count > 0 || schedules_in_use(view) > 0;
}

void exs_write_history(ExsWriter *writer, const ExsQuantileView *view)
{
    uint32_t schedules = schedules_in_use(view);

    exs_write_varint(writer, schedules);
    for (size_t h = 0; h < schedules; h++)
        exs_write_varint(writer, view->schedules[h].compactions << 2 | view->schedules[h].coin);
    exs_write_varint(writer, view->step_count);
    for (size_t i = 0; i < view->step_count; i++) {
        exs_write_varint(writer, view->steps[i].start - (i > 0 ? view->steps[i - 1].start : 0));
        exs_write_float(writer, 4, view->steps[i].variance);
    }
    if (view->is_calibrated)
        write_sum(writer, &view->sum);
}

static void read_schedules(ExsReader *reader, ExsQuantileView *view)
{
    uint64_t most = view->params.relative ? EXS_MAX_COMPACTIONS << 2 | 3 : 3;

    view->schedule_count = (uint32_t)exs_read_field(reader, "the number of levels", EXS_VARINT, 0,
                                                    view->size > 0 ? EXS_MAX_LEVELS : 0);
    view->schedules = exs_alloc(EXS_SCRATCH, view->schedule_count * sizeof(ExsSchedule));
    for (size_t h = 0; h < view->schedule_count; h++) {
        uint64_t state = exs_read_field(reader, "a level's schedule", EXS_VARINT, 0, most);

        view->schedules[h].compactions = state >> 2;
        view->schedules[h].coin =
            (ExsCoin)exs_expect(reader, "a coin", state & 3, 0, EXS_COIN_OWES_ODD);
    }
}

void exs_read_history(ExsReader *reader, ExsQuantileView *view)
{
    ExsErrorStep last = {0, 0};

    read_schedules(reader, view);
    view->step_count = (uint32_t)exs_read_field(reader, "the number of error steps", EXS_VARINT, 0,
                                                EXS_MIN(view->size, EXS_MAX_ERROR_STEPS));
    view->steps = exs_alloc(EXS_SCRATCH, view->step_count * sizeof(ExsErrorStep));
    for (size_t i = 0; i < view->step_count; i++) {
        uint64_t gap = exs_read_field(reader, "the gap before an error step", EXS_VARINT, i > 0,
                                      view->size - 1 - last.start);
        double variance = exs_read_float(reader, 4);

        if (!(variance > last.variance && variance <= EXS_MAX_VARIANCE))
            exs_reject(reader, "the variances of the error steps do not increase within range");
        last = (ExsErrorStep){last.start + (uint32_t)gap, (float)variance};
        view->steps[i] = last;
    }
}

void exs_read_sum(ExsReader *reader, ExsQuantileView *view)
{
    uint64_t kind = exs_read_field(reader, "the kind of sum", 1, NO_SUM, NEGATIVE_SUM);
    ExsSum *sum = &view->sum;

    if (view->step_count == 0)
        exs_reject(reader, "it claims to be exact, but records a sum");
    view->is_calibrated = true;
    *sum = (ExsSum){.is_known = kind != NO_SUM, .is_negative = kind == NEGATIVE_SUM};
    if (kind < POSITIVE_SUM)
        return;

    int32_t zigzag = (int32_t)exs_read_field(reader, "the sum's exponent", EXS_VARINT, 0,
                                             2 * (uint64_t)EXS_SUM_MAX_EXPONENT);

    sum->exponent = zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2;
    sum->low = exs_read_field(reader, "the sum's low bits", EXS_VARINT, 0, INT64_MAX) << 1 | 1;
    sum->high = exs_read_varint(reader);
    if (sum->exponent < EXS_SUM_MIN_EXPONENT ||
        sum->exponent + exs_sum_bit_width(sum) > EXS_SUM_MAX_EXPONENT)
        exs_reject(reader, "the sum is out of range");
}
