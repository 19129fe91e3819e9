/* Tied values: exact while the distinct ones fit, and more accurate beyond that. */
#include "sketch/quantile/builder.h"
#include "unit/histories.h"

/* Skewed, so that some values are heavy and some are seen once. Each scale needs another width. */
static Twin tied_twin(size_t count, size_t distinct, double scale)
{
    Twin twin = make_twin(count, SORTED, false);

    for (size_t i = 0; i < count; i++) {
        double unit = random_unit();

        twin.values[i] =
            scale *
            ((double)(i % 7 ? (size_t)(pow(unit, 6) * (double)distinct) : i / 7 % distinct) - 30);
    }
    memcpy(twin.sorted, twin.values, count * sizeof(double));
    exs_sort(twin.sorted, count);
    return twin;
}

static bool is_exact(const Twin *twin, const ExsQuantileView *view)
{
    for (size_t i = 0; i < view->size; i++)
        if (exs_view_rank(view, view->values[i]) != true_rank(twin, view->values[i]))
            return false;
    return view->step_count == 0 && view->values[0] == twin->sorted[0];
}

TEST(distinct_values_that_fit_are_exact_however_they_came)
{
    static const double scales[] = {1, 0.25, 0.1, 100};

    for (History history = 0; history < IMPORTED; history++) {
        for (size_t i = 0; i < 2 * COUNT_OF(scales); i++) {
            bool relative = i % 2;
            Twin twin =
                tied_twin(history == ROW_BY_ROW ? 4100 : 40000, relative ? 71 : 575, scales[i / 2]);
            ExsSketch sketch =
                build_by(history, relative ? default_req : default_kll, twin.values, twin.count);

            CHECK(is_exact(&twin, &sketch.quantile) &&
                      sketch.quantile.size == (relative ? 71 : 575),
                  "%s, %zu", history_names[history], i);
            free_everything();
        }
    }
}

TEST(weighted_values_that_fit_are_exact)
{
    for (int relative = 0; relative <= 1; relative++) {
        ExsQuantileBuilder *builder =
            exs_quantile_create(EXS_SCRATCH, relative ? default_req : default_kll);
        size_t distinct = relative ? 71 : 575;
        uint64_t weights[575] = {0};

        for (size_t row = 0; row < 20000; row++) {
            uint64_t weight = 1 + (random_bits() >> (20 + random_below(44)));

            exs_quantile_add_weighted(builder, (double)(row * 7 % distinct), (int64_t)weight);
            weights[row * 7 % distinct] += weight;
        }

        ExsQuantileView view = exs_quantile_finish(builder, true);

        CHECK(view.step_count == 0 && view.size == distinct, "%u entries", view.size);
        for (size_t i = 0; i < view.size; i++)
            CHECK(exs_view_weight_at(&view, i) == weights[i], "entry %zu", i);
    }
}

/* The intake starts narrow, and a wider value may come at any point of its growth. */
TEST(a_wider_value_loses_nothing)
{
    static const double wider[] = {0.5, 32768, 0.1, 1e300, -INFINITY};

    for (size_t count = 1; count < 9000; count += 1 + count / 9) {
        for (size_t i = 0; i < COUNT_OF(wider); i++) {
            Twin twin = tied_twin(count + 2, 50, i % 2 ? 1 : 0.25);

            twin.values[count] = wider[i];
            memcpy(twin.sorted, twin.values, twin.count * sizeof(double));
            exs_sort(twin.sorted, twin.count);

            ExsSketch sketch =
                quantile_of(count % 2 ? default_req : default_kll, twin.values, twin.count);

            CHECK(is_exact(&twin, &sketch.quantile), "%g after %zu", wider[i], count);
        }
        free_everything();
    }
}

TEST(ties_still_help_past_the_budget)
{
    for (History history = 0; history <= MERGE_TREE; history++) {
        Twin twin = make_twin(300000, SHUFFLED, false);
        double worst = 0;

        /* About 900 distinct values, as minutes of delay are. */
        for (size_t i = 0; i < twin.count; i++)
            twin.values[i] = floor(10 / sqrt(twin.values[i]) * (i % 2 ? 1 : -1));
        memcpy(twin.sorted, twin.values, twin.count * sizeof(double));
        exs_sort(twin.sorted, twin.count);

        ExsQuantileView view = build_by(history, default_kll, twin.values, twin.count).quantile;

        for (int value = -1000; value <= 1000; value++)
            worst = fmax(worst, fabs(exs_view_rank(&view, value) - true_rank(&twin, value)));
        note("%s: %.4f%%", history_names[history], 100 * worst);
        CHECK(view.step_count > 0 && worst <= 0.0003, "%s: %g", history_names[history], worst);
        free_everything();
    }
}

TEST(interpolation_stays_within_a_run_of_ties)
{
    for (History history = 0; history <= MERGE_TREE; history++) {
        Twin twin = make_twin(100000, SHUFFLED, false);

        /* The ranks from 0.3 to 0.6 are one value among others that are all distinct. */
        for (size_t i = 0; i < twin.count; i++)
            twin.values[i] = twin.values[i] > 0.3 && twin.values[i] < 0.6 ? 0.45 : twin.values[i];

        ExsQuantileView view =
            build_by(history, history % 2 ? default_req : default_kll, twin.values, twin.count)
                .quantile;
        double before = view.min;

        for (int step = 0; step <= 1000; step++) {
            double value = exs_view_quantile_cont(&view, step / 1000.0);

            CHECK(value >= before, "%s falls at %d", history_names[history], step);
            CHECK(value == 0.45 ||
                      exs_view_quantile(&view, step / 1000.0 - 2e-5 * (step > 0)) != 0.45 ||
                      exs_view_quantile(&view, step / 1000.0 + 2e-5) != 0.45,
                  "%s at %d", history_names[history], step);
            CHECK(value == 0.45 || step < 320 || step > 580, "%s at %d", history_names[history],
                  step);
            before = value;
        }
        free_everything();
    }
}

TEST(req_keeps_the_distinct_values_at_its_protected_end)
{
    for (History history = 0; history <= MERGE_TREE; history++) {
        Twin twin = make_twin(200000, SHUFFLED, false);

        /* A tenth of the rows share the 36 highest values. */
        for (size_t i = 0; i < twin.count; i += 10)
            twin.values[i] = (double)(2 + random_below(36));
        memcpy(twin.sorted, twin.values, twin.count * sizeof(double));
        exs_sort(twin.sorted, twin.count);

        ExsQuantileView view = build_by(history, default_req, twin.values, twin.count).quantile;

        for (int value = 2; value < 38; value++)
            CHECK(exs_view_rank(&view, value) == true_rank(&twin, value), "%s, %d",
                  history_names[history], value);
        free_everything();
    }
}

TEST(a_small_group_takes_about_the_size_of_its_content)
{
    for (size_t width = 2; width <= 8; width *= 2) {
        size_t before = memory_in_use;
        ExsQuantileBuilder *builder = exs_quantile_create(lasting_arena(), default_req);
        double mean = 0;

        for (size_t count = 1; count <= 1000; count++) {
            exs_quantile_add(builder, (double)count + (width == 2 ? 0 : width == 4 ? 0.5 : 0.1));
            mean += (double)(memory_in_use - before) / (double)(128 + count * width) / 1000;
            CHECK(memory_in_use - before <= 128 + 2 * count * width, "%zu of %zu bytes: %zu", count,
                  width, memory_in_use - before);
        }
        CHECK(mean <= 1.25, "%zu bytes: %g", width, mean);
    }
}
