/*
 * Version 3:  words, 3, family, 0, 0, flags, seed hash | [u32 count, 0] | [theta] | u64 entries
 * Version 4:  words, 4, family, b, c, flags, seed hash | [theta] | count in c bytes | b-bit gaps
 *
 * `words` counts the eight-byte words before the entries of version 3, or the count of version 4.
 */
#include "exchange/datasketches/theta.h"

#include "exchange/identify.h"
#include "sketch/hash.h"

enum {
    PLAIN_VERSION = 3,
    PACKED_VERSION = 4,
};

enum {
    FLAG_READ_ONLY = 0x02,
    FLAG_EMPTY = 0x04,
    FLAG_COMPACT = 0x08,
    FLAG_ORDERED = 0x10,
    FLAG_SINGLE_ITEM = 0x20,
};

static unsigned hash_of_seed(uint64_t seed)
{
    uint8_t bytes[8];

    exs_store(bytes, sizeof bytes, seed);
    return (uint16_t)exs_murmur3(bytes, sizeof bytes, 0);
}

static uint64_t read_theta(ExsReader *reader)
{
    return exs_read_field(reader, "theta", 8, 1, EXS_NO_THRESHOLD);
}

static size_t read_count(ExsReader *reader, size_t size)
{
    return exs_read_field(reader, "the number of entries", size, 0, EXS_THETA_MAX_K);
}

static void read_plain(ExsReader *reader, unsigned words, unsigned flags, ExsThetaView *view)
{
    size_t count = flags & FLAG_EMPTY ? 0 : 1;

    if (words > 1) {
        count = read_count(reader, 4);
        exs_read_bytes(reader, 4);
    }
    if (words > 2)
        view->threshold = read_theta(reader);

    uint64_t *keys = exs_read_whole_keys(reader, count);

    for (size_t i = 0; i < count; i++)
        exs_expect(reader, "an entry", keys[i], 1, view->threshold - 1);
    if (!(flags & FLAG_ORDERED) && exs_sort_keys(keys, count, EXS_WHOLE_HASH) != count)
        exs_reject(reader, "an entry is repeated");
    view->keys = keys;
    view->count = count;
}

/* Most significant bit first. */
static uint64_t bits_at(const uint8_t *bytes, size_t start, size_t width)
{
    const uint8_t *at = bytes + start / 8;
    size_t held = 8 - start % 8;
    uint64_t value = *at & (0xFF >> start % 8);

    for (; held + 8 <= width; held += 8)
        value = value << 8 | *++at;
    if (held >= width)
        return value >> (held - width);
    return value << (width - held) | (uint64_t)at[1] >> (8 - (width - held));
}

static void read_packed(ExsReader *reader, unsigned words, const uint8_t *sizes, ExsThetaView *view)
{
    size_t width = exs_expect(reader, "the width of an entry", sizes[0], 1, 63);
    size_t count_size = exs_expect(reader, "the size of the count", sizes[1], 1, 4);

    if (exs_expect(reader, "the number of preamble words", words, 1, 2) == 2)
        view->threshold = read_theta(reader);

    size_t count = read_count(reader, count_size);
    const uint8_t *gaps = exs_read_bytes(reader, (count * width + 7) / 8);
    uint64_t *keys = exs_alloc(EXS_SCRATCH, count * sizeof(uint64_t));
    uint64_t key = 0;

    for (size_t i = 0; i < count; i++) {
        exs_check_interrupts_at(i);
        keys[i] = key += bits_at(gaps, i * width, width);
    }
    view->keys = keys;
    view->count = count;
}

ExsThetaView exs_read_datasketches_theta(const uint8_t *bytes, size_t size, uint64_t seed)
{
    ExsReader reader = {bytes, bytes + size, "DataSketches image"};
    ExsThetaView view =
        exs_theta_empty((ExsThetaParams){{seed, EXS_DATASKETCHES_HASH}, EXS_THETA_DEFAULT_K});
    ExsIdentity identity = exs_identify(bytes, size);

    if (identity.format != EXS_FORMAT_DATASKETCHES)
        exs_refuse(&identity, &exs_theta_family, "a compact Apache DataSketches image");
    if (identity.family != &exs_theta_family)
        exs_refuse(&identity, &exs_theta_family, NULL);

    unsigned words = (unsigned)exs_read_field(&reader, "the number of preamble words", 1, 1, 3);
    uint64_t version = exs_read_field(&reader, "the version", 1, PLAIN_VERSION, PACKED_VERSION);
    const uint8_t *sizes = exs_read_bytes(&reader, 3) + 1; /* past the family */
    unsigned flags = (unsigned)exs_read_uint(&reader, 1);
    uint64_t seed_hash = exs_read_uint(&reader, 2);

    if (flags & ~(FLAG_READ_ONLY | FLAG_EMPTY | FLAG_COMPACT | FLAG_ORDERED | FLAG_SINGLE_ITEM))
        exs_reject(&reader, "unknown flags in 0x%02x", flags);
    if (!(flags & FLAG_EMPTY) && seed_hash != hash_of_seed(seed))
        exs_fail(EXS_BAD_BYTES, "Pass the seed that the image was built with.",
                 "the DataSketches image was not built with seed=%lld", (long long)seed);
    if (version == PLAIN_VERSION)
        read_plain(&reader, words, flags, &view);
    else
        read_packed(&reader, words, sizes, &view);
    exs_read_end(&reader);
    if (!exs_keys_are_in_order((ExsSet){view.keys, view.count}, view.threshold))
        exs_reject(&reader, "the entries do not increase from above 0 to below theta");
    if (flags & FLAG_EMPTY) {
        exs_expect(&reader, "the number of entries of an empty image", view.count, 0, 0);
        return exs_theta_empty(view.params);
    }
    view.params.k = (int32_t)EXS_MAX(exs_ceil_power_of_two(view.count), EXS_THETA_DEFAULT_K);
    view.kinds = EXS_UNKNOWN_KINDS;
    return view;
}

void exs_write_datasketches_theta(ExsWriter *writer, const ExsThetaView *view)
{
    bool is_empty = exs_theta_is_empty(view);
    bool has_their_hash = view->params.hash.function == EXS_DATASKETCHES_HASH;
    unsigned words = !exs_theta_is_exact(view) ? 3 : view->count > 1 ? 2 : 1;

    if (!has_their_hash && !is_empty)
        exs_fail(EXS_BAD_PARAMETER, "Build it with theta_datasketches_agg().",
                 "only a theta with DataSketches' hash can be written as their image");

    ExsSet set = exs_theta_all_keys(view);

    exs_write_uint(writer, 5, words | PLAIN_VERSION << 8 | EXS_DATASKETCHES_THETA << 16);
    exs_write_uint(writer, 1,
                   FLAG_READ_ONLY | FLAG_COMPACT | FLAG_ORDERED | (is_empty ? FLAG_EMPTY : 0));
    exs_write_uint(
        writer, 2,
        hash_of_seed(has_their_hash ? view->params.hash.seed : EXS_DATASKETCHES_DEFAULT_SEED));
    if (words > 1)
        exs_write_uint(writer, 8, set.count);
    if (words > 2)
        exs_write_uint(writer, 8, view->threshold);
    exs_write_whole_keys(writer, set);
}
