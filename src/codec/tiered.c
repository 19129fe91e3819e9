#include "codec/tiered.h"

#define PLAIN_WIDTH 8

/* A tier takes time, so it must save more than half a bit for each byte, and 24 bytes besides. */
#define TIER_PRICE(count) ((count) / 2 + 8 * 24)

typedef struct Plan {
    size_t price;    /* in bits */
    uint64_t widths; /* a byte for each tier, from the lowest */
} Plan;

/* left[i] is how many bytes have value i of the alphabet or a later one. Gives up at `budget`. */
static Plan cheapest_plan(const size_t *left, int tiers, size_t budget)
{
    Plan best = {EXS_MIN(PLAIN_WIDTH * left[0], budget), PLAIN_WIDTH};

    for (int width = 4; width > 0 && tiers > 0; width /= 2) {
        size_t price = width * left[0] + TIER_PRICE(left[0]);

        if (price >= best.price)
            continue;

        Plan rest = cheapest_plan(left + exs_escape_code(width), tiers - 1, best.price - price);

        if (price + rest.price < best.price)
            best = (Plan){price + rest.price, rest.widths << 8 | (uint64_t)width};
    }
    return best;
}

/* Takes the values of one tier off the front. */
static ExsAlphabet take_values(ExsAlphabet *alphabet, int width)
{
    ExsAlphabet taken = {alphabet->values, EXS_MIN(alphabet->size, exs_escape_code(width))};

    alphabet->values += taken.size;
    alphabet->size -= taken.size;
    return taken;
}

static void write_tier(ExsWriter *writer, const uint8_t *bytes, size_t count, int width,
                       ExsAlphabet coded, uint8_t *escaped)
{
    const size_t piece = 1 << 20;
    uint8_t *codes = exs_write_space(writer, exs_tier_size(count, width));
    uint8_t code_of[256];
    size_t put = 0;

    memset(code_of, (int)exs_escape_code(width), sizeof code_of);
    for (size_t code = 0; code < coded.size; code++)
        code_of[coded.values[code]] = (uint8_t)code;
    for (size_t at = 0; at < count; at += piece) {
        exs_check_interrupts();
        put += exs_tier_kernels()->code(bytes + at, EXS_MIN(count - at, piece),
                                        codes + at / 8 * width, width, code_of, escaped + put);
    }
    exs_write_varint(writer, put);
}

void exs_write_tiered(ExsWriter *writer, const uint8_t *bytes, size_t count, ExsAlphabet alphabet,
                      const uint32_t histogram[256])
{
    size_t lefts[EXS_MAX_TIERS * EXS_TIER_TABLE] = {count};
    size_t *left = lefts;
    uint8_t *owned = NULL;

    for (size_t i = 0; i < EXS_MIN(alphabet.size, EXS_MAX_TIERS * EXS_TIER_TABLE - 1); i++)
        left[i + 1] = left[i] - histogram[alphabet.values[i]];

    Plan plan = cheapest_plan(left, EXS_MAX_TIERS, SIZE_MAX);

    /* Room for all at once, so that the writer doesn't move what the first tier wrote. */
    size_t room = EXS_MIN(plan.price / 8, count);

    exs_write_space(writer, room);
    writer->size -= room;
    for (; *left > 0; plan.widths >>= 8) {
        int width = (uint8_t)plan.widths;

        exs_write_uint(writer, 1, (uint64_t)width);
        if (width == PLAIN_WIDTH) {
            exs_write_bytes(writer, bytes, *left);
            break;
        }

        size_t *next = left + exs_escape_code(width);
        uint8_t *escaped = exs_alloc(EXS_SCRATCH, *next + EXS_TIER_SLACK);

        write_tier(writer, bytes, *left, width, take_values(&alphabet, width), escaped);
        exs_free(owned);
        bytes = owned = escaped;
        left = next;
    }
    exs_free(owned);
}

static ExsTier read_tier(ExsReader *reader, size_t count, ExsAlphabet *alphabet, int depth)
{
    ExsTier tier = {.width = count > 0 ? (int)exs_read_uint(reader, 1) : PLAIN_WIDTH,
                    .count = count};

    if (tier.width != PLAIN_WIDTH) {
        if (tier.width != 1 && tier.width != 2 && tier.width != 4)
            exs_reject(reader, "a tier cannot be %d bits wide", tier.width);
        if (depth == EXS_MAX_TIERS)
            exs_reject(reader, "there are more than %d tiers", EXS_MAX_TIERS);

        ExsAlphabet coded = take_values(alphabet, tier.width);

        memcpy(tier.table, coded.values, coded.size);
    }
    tier.codes = exs_read_bytes(reader, exs_tier_size(count, tier.width));
    return tier;
}

/* A damaged tier may take a whole piece too many before that is seen, so there is room for one. */
static ExsTieredReader open_tier(ExsReader *reader, size_t count, ExsAlphabet alphabet, int depth)
{
    ExsTieredReader tiered = {*reader, read_tier(reader, count, &alphabet, depth), NULL, 0, 0};

    if (tiered.tier.width == PLAIN_WIDTH)
        return tiered;
    tiered.escaped_count = exs_read_field(reader, "the number of escapes", EXS_VARINT, 0, count);

    ExsTieredReader later = open_tier(reader, tiered.escaped_count, alphabet, depth + 1);

    tiered.escaped = exs_alloc(
        EXS_SCRATCH, EXS_MIN(tiered.escaped_count + EXS_TIERED_PIECE, count) + EXS_TIER_SLACK);
    exs_read_all_tiered(&later, tiered.escaped);
    return tiered;
}

ExsTieredReader exs_open_tiered(ExsReader *reader, size_t count, ExsAlphabet alphabet)
{
    return open_tier(reader, count, alphabet, 0);
}

size_t exs_read_tiered(ExsTieredReader *reader, uint8_t *piece)
{
    ExsTier *tier = &reader->tier;
    size_t size = EXS_MIN(tier->count, EXS_TIERED_PIECE);

    if (size == 0) {
        exs_free(reader->escaped);
        reader->escaped = NULL;
        return 0;
    }
    exs_check_interrupts();
    if (tier->width == PLAIN_WIDTH)
        memcpy(piece, tier->codes, size);
    else
        reader->taken += exs_tier_kernels()->expand(piece, size, tier->codes, tier->width,
                                                    tier->table, reader->escaped + reader->taken);
    tier->codes += exs_tier_size(size, tier->width);
    tier->count -= size;
    if (reader->taken > reader->escaped_count ||
        (tier->count == 0 && reader->taken < reader->escaped_count))
        exs_reject(&reader->source, "a tier's escapes do not match the bytes that follow it");
    return size;
}

void exs_read_all_tiered(ExsTieredReader *reader, uint8_t *bytes)
{
    for (size_t size; (size = exs_read_tiered(reader, bytes)) > 0;)
        bytes += size;
}
