/* Theta against an exact twin: sorted arrays of whole hashes, handled by the plainest means. */
#include <stdlib.h>

#include "sketch/stored.h"
#include "sketch/theta/algebra.h"
#include "support/theta.h"
#include "unit/check.h"

static const ExsHash whole_hash = {9001, EXS_DATASKETCHES_HASH};

static int compare_keys(const void *a, const void *b)
{
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

static uint64_t *new_keys(size_t count)
{
    return exs_alloc(EXS_SCRATCH, count * sizeof(uint64_t));
}

static ExsSet sorted_plainly(uint64_t *keys, size_t count)
{
    size_t kept = 0;

    qsort(keys, count, sizeof(uint64_t), compare_keys);
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || keys[kept - 1] != keys[i])
            keys[kept++] = keys[i];
    return (ExsSet){keys, kept};
}

static bool same_set(ExsSet a, ExsSet b)
{
    return a.count == b.count &&
           (a.count == 0 || memcmp(a.keys, b.keys, a.count * sizeof(uint64_t)) == 0);
}

static bool has_key(ExsSet set, uint64_t key)
{
    return bsearch(&key, set.keys, set.count, sizeof key, compare_keys) != NULL;
}

static ExsSet random_set(size_t count, uint64_t range)
{
    uint64_t *keys = new_keys(count);

    for (size_t i = 0; i < count; i++)
        keys[i] = random_below(range);
    return sorted_plainly(keys, count);
}

TEST(theta_keys_keep_the_leading_bits_and_the_order)
{
    for (int trial = 0; trial < 100000; trial++) {
        int precision = 35 + 2 * (int)random_below(15);
        uint64_t hash = random_bits() >> (1 + random_below(63));
        int dropped = EXS_MAX(exs_bit_width(hash) - precision, 0);
        uint64_t least = hash >> dropped << dropped;
        uint64_t key = exs_key_of(hash, precision);

        CHECK(exs_hash_of_key(key, precision) == least, "at %d bits", precision);
        CHECK(least == 0 || exs_key_of(least - 1, precision) == key - 1, "at %d bits", precision);
    }
}

TEST(theta_sorts_and_sifts_keys_of_any_spread)
{
    for (int trial = 0; trial < 240; trial++) {
        size_t count = trial < 4 ? 70000 : random_below(trial % 3 ? 60 : EXS_MAX_SIFTED_KEYS + 1);
        uint64_t *keys = new_keys(3 * count);

        for (size_t i = 0; i < count; i++) {
            const uint64_t spreads[] = {random_bits() >> 1, random_bits() >> (1 + random_below(63)),
                                        exs_mix(random_below(count / 3 + 1)) >> 1,
                                        i == 0 ? UINT64_C(1) << 62 : count - i};

            keys[i] = keys[count + i] = keys[2 * count + i] = spreads[trial % 4];
        }

        ExsSet truth = sorted_plainly(keys, count);
        ExsSet sorted = {keys + count, exs_sort_keys(keys + count, count, EXS_WHOLE_HASH)};

        CHECK(same_set(sorted, truth), "sorting %zu keys of spread %d", count, trial % 4);
        if (count <= EXS_MAX_SIFTED_KEYS) {
            size_t kept = exs_sift_keys(keys + 2 * count, count);

            CHECK(kept == truth.count && same_set(sorted_plainly(keys + 2 * count, kept), truth),
                  "sifting %zu keys of spread %d", count, trial % 4);
        }
        free_scratch();
    }
}

static void check_set_kernels(ExsSet a, ExsSet b)
{
    uint64_t *truth = new_keys(a.count + b.count);
    size_t room = random_below(a.count + b.count + 1);
    uint64_t *out = new_keys(room);

    for (int keep_shared = 0; keep_shared < 2; keep_shared++) {
        uint64_t *own = memcpy(new_keys(a.count), a.keys, a.count * sizeof(uint64_t));
        ExsSet kept = {own, exs_set_filter((ExsSet){own, a.count}, b, keep_shared, own)};
        size_t count = 0;

        for (size_t i = 0; i < a.count; i++)
            if (has_key(b, a.keys[i]) == keep_shared)
                truth[count++] = a.keys[i];
        CHECK(same_set(kept, (ExsSet){truth, count}), "%zu by %zu keys", a.count, b.count);
    }
    memcpy(truth, a.keys, a.count * sizeof(uint64_t));
    memcpy(truth + a.count, b.keys, b.count * sizeof(uint64_t));

    ExsSet both = sorted_plainly(truth, a.count + b.count);

    both.count = EXS_MIN(both.count, room);
    CHECK(same_set((ExsSet){out, exs_set_union(a, b, out, room)}, both), "%zu and %zu keys",
          a.count, b.count);
}

TEST(theta_set_kernels_agree_with_a_search_for_each_key)
{
    for (int trial = 0; trial < 3000; trial++) {
        size_t most = trial % 10 == 0 ? 3000 : 70;
        uint64_t range = 1 + random_below(8 * most);

        exs_use_kernels(exs_find_kernels(trial % 3 ? "auto" : "portable"));
        check_set_kernels(random_set(random_below(most), range),
                          random_set(random_below(most), 1 + random_below(2 * range)));
        free_scratch();
    }
}

TEST(theta_keeps_the_k_smallest_hashes_however_often_they_come)
{
    const int32_t ks[] = {16, 17, 100, 4096, 5000};

    for (int trial = 0; trial < 100; trial++) {
        ExsThetaParams params = {whole_hash, ks[trial % 5]};
        size_t k = (size_t)params.k;
        const size_t counts[] = {k - 1, k, k + 1, 1 + random_below(2 * k), random_below(9 * k)};
        size_t count = counts[trial / 5 % 5];
        ExsThetaBuilder *builder = theta_builder(params);
        uint64_t *hashes = new_keys(count);

        for (size_t i = 0; i < count; i++) {
            hashes[i] = hash_of_item(i) >> 1;
            add_theta_item(builder, i);
            for (int again = 0; again < trial / 25; again++)
                add_theta_item(builder, random_below(i + 1));
            if (random_below(k) == 0 && trial % 2)
                exs_theta_finish(builder);
        }

        ExsSet truth = sorted_plainly(hashes, count);
        ExsThetaView view = exs_theta_finish(builder);

        CHECK(view.threshold == (count > k ? truth.keys[k] : EXS_NO_THRESHOLD), "%zu items", count);
        truth.count = EXS_MIN(count, k);
        CHECK(same_set(exs_theta_all_keys(&view), truth), "%zu items at k=%zu", count, k);
        free_scratch();
    }
}

static ExsSketch packed(const ExsSketch *sketch)
{
    ExsWriter bytes = stored_bytes(sketch);

    return exs_decode(bytes.bytes, bytes.size);
}

TEST(theta_unpacks_gaps_of_every_width_by_every_kernel)
{
    for (int trial = 0; trial < 2 * 55 * 4; trial++) {
        size_t count = 1 + random_below(250);
        uint64_t *keys = new_keys(count);
        ExsThetaView view = exs_theta_empty((ExsThetaParams){whole_hash, 256});

        for (size_t i = 0; i < count; i++)
            keys[i] = (i > 0 ? keys[i - 1] : 0) + 1 +
                      (random_bits() >> (i % 32 == 7 ? 7 : 10) >> trial / 2 % 55);
        view.kinds = EXS_UNKNOWN_KINDS;
        exs_theta_set_keys(&view, (ExsSet){keys, count});
        exs_use_kernels(exs_find_kernels(trial % 2 ? "auto" : "portable"));

        ExsSketch sketch = theta_sketch(view);

        sketch = packed(&sketch);
        CHECK(same_set(exs_theta_all_keys(&sketch.theta), (ExsSet){keys, count}), "trial %d",
              trial);
    }
}

TEST(theta_merges_and_downsizes_give_the_bytes_of_one_build)
{
    const int32_t ks[] = {16, 300, 4096, 9000, 40000};

    for (int trial = 0; trial < 120; trial++) {
        ExsThetaParams least = {trial % 4 ? (ExsHash){0} : whole_hash, ks[random_below(4)]};
        size_t total = 1 + random_below((size_t)least.k << random_below(4));
        size_t parts = 1 + random_below(trial % 3 ? 6 : 40);
        size_t least_at = random_below(parts);
        void *builder = NULL;

        for (size_t i = 0; i < parts; i++) {
            int32_t k = i == least_at ? least.k : ks[random_below(5)];
            size_t start = total * i / parts;
            size_t size = total * (i + 1) / parts - start;

            size += size < total - start ? 1 + random_below(total - start - size) / (i + 1) : 0;

            ExsSketch part =
                theta_of((ExsThetaParams){least.hash, EXS_MAX(k, least.k)}, start, size);

            part = packed(&part);
            builder = exs_merge_into(EXS_SCRATCH, builder, &part);
        }

        ExsSketch whole = theta_of(least, 0, total);
        ExsSketch wide = theta_of((ExsThetaParams){least.hash, 40000}, 0, total);
        ExsSketch narrowed = theta_sketch(exs_theta_downsize(&wide.theta, least.k));
        ExsSketch rollup = exs_finish(&exs_theta_family, builder);

        CHECK(same_sketch(&rollup, &whole), "%zu items in %zu parts at k=%d", total, parts,
              least.k);
        CHECK(same_sketch(&narrowed, &whole), "%zu items at k=%d", total, least.k);
        free_scratch();
    }
}

static ExsSketch either(ExsSketch a, ExsSketch b)
{
    return merged(&a, &b);
}

static ExsSketch both(ExsSketch a, ExsSketch b)
{
    return theta_sketch(exs_theta_intersect(&a.theta, &b.theta));
}

static ExsSketch without(ExsSketch a, ExsSketch b)
{
    return theta_sketch(exs_theta_except(&a.theta, &b.theta));
}

static bool are_equal(ExsSketch a, ExsSketch b)
{
    return same_sketch(&a, &b);
}

/* The same keys, as far as both sides know them. */
static bool agree(ExsSketch a, ExsSketch b)
{
    ExsThetaOverlap overlap = exs_theta_overlap(&a.theta, &b.theta);

    return overlap.shared == overlap.total;
}

TEST(theta_obeys_the_laws_of_sets)
{
    const size_t sizes[] = {0, 1, 5, 30, 64, 65, 200, 1000};

    for (int trial = 0; trial < 4000; trial++) {
        ExsThetaParams params = {.k = 64};
        ExsSketch a = theta_of(params, random_below(100), sizes[random_below(8)]);
        ExsSketch b = theta_of(params, random_below(100), sizes[random_below(8)]);
        ExsSketch c = theta_of(params, random_below(100), sizes[random_below(8)]);

        b = packed(&b);
        CHECK(are_equal(either(a, b), either(b, a)) && are_equal(both(a, b), both(b, a)),
              "commutative, trial %d", trial);
        CHECK(are_equal(either(either(a, b), c), either(a, either(b, c))) &&
                  are_equal(both(both(a, b), c), both(a, both(b, c))),
              "associative, trial %d", trial);
        CHECK(are_equal(either(b, b), b) && are_equal(both(b, b), b), "idempotent, trial %d",
              trial);
        CHECK(are_equal(without(without(a, b), c), without(without(a, c), b)),
              "differences in any order, trial %d", trial);
        CHECK(agree(both(a, either(b, c)), either(both(a, b), both(a, c))) &&
                  agree(either(a, both(b, c)), both(either(a, b), either(a, c))),
              "distributive, trial %d", trial);
        CHECK(agree(without(a, either(b, c)), both(without(a, b), without(a, c))) &&
                  agree(without(a, both(b, c)), either(without(a, b), without(a, c))),
              "De Morgan, trial %d", trial);
        CHECK(agree(both(a, either(a, b)), a) && agree(either(without(a, b), both(a, b)), a),
              "absorption, trial %d", trial);
        free_scratch();
    }
}

TEST(theta_takes_under_half_of_the_bytes_of_whole_hashes)
{
    for (size_t count = 1000; count < 3000000; count = count * 7 / 3) {
        ExsSketch sketch = theta_of((ExsThetaParams){.k = EXS_THETA_DEFAULT_K}, count, count);
        size_t size = stored_bytes(&sketch).size;

        note("%zu items: %zu bytes", count, size);
        CHECK(size < 4 * sketch.theta.count && size <= 14000, "%zu items: %zu bytes", count, size);
    }
}

TEST(theta_builder_of_a_few_items_takes_128_bytes)
{
    size_t before = memory_in_use;
    ExsThetaBuilder *builder = theta_builder((ExsThetaParams){.k = EXS_THETA_MAX_K});

    for (uint64_t row = 0; row < 1000; row++)
        add_theta_item(builder, row % 3);
    CHECK(memory_in_use - before <= 128, "%zu bytes", memory_in_use - before);
}
