/*
 * Counters in about as many bits as most of them need, so that a few heavy items don't widen the
 * rest. A counter is a base, plus its low bits, plus a middle byte if it has one, plus a high part
 * if it is in the list of those. docs/formats/cms.md has the bytes.
 *
 * Reading takes constant time and checks only the lengths. Everything here stays within the bytes
 * whatever they say, and exs_packed_check() finds those that contradict themselves.
 */
#ifndef EXS_SKETCH_CMS_PACKED_H
#define EXS_SKETCH_CMS_PACKED_H

#include "codec/bytes.h"
#include "sketch/cms/packed_layout.h"

/* Plain counters: little-endian, of 1, 2, 4 or 8 bytes each. */
typedef struct ExsPlainCounters {
    const uint8_t *bytes;
    size_t size;
} ExsPlainCounters;

EXS_INLINE uint64_t exs_plain_at(ExsPlainCounters counters, size_t cell)
{
    switch (counters.size) {
    case 1:
        return counters.bytes[cell];
    case 2:
        return exs_load(counters.bytes + 2 * cell, 2);
    case 4:
        return exs_load(counters.bytes + 4 * cell, 4);
    default:
        return exs_load(counters.bytes + 8 * cell, 8);
    }
}

/* Returns false, and leaves the writer's content alone, if that takes more than `most_bytes`. */
bool exs_packed_write(ExsWriter *writer, ExsPlainCounters counters, size_t count,
                      const ExsCensus *census, size_t most_bytes);

void exs_packed_read(ExsReader *reader, size_t count, ExsPackedCounters *packed);

/* Fails with EXS_BAD_BYTES, also for a counter above the limit. */
void exs_packed_check(const ExsPackedCounters *packed, uint64_t limit);

/* The least of the counters in those cells, of which there is one at least. */
uint64_t exs_packed_least(const ExsPackedCounters *packed, const uint32_t *cells, size_t count);

/* Whether some counter is at least `count`, which is 2^32 - 1 or more. */
bool exs_packed_reaches(const ExsPackedCounters *packed, uint64_t count);

/* Adds to counters of 4 or 8 bytes. They saturate if `may_overflow`, which costs a second pass. */
void exs_packed_add(uint8_t *into, size_t size, const ExsPackedCounters *packed, bool may_overflow);

#endif
