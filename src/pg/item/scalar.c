/* Hashing the types that are a few fixed fields, and those that bring their own hash function. */
#include "pg/datum.h"

#include <sys/socket.h>

#include "utils/date.h"
#include "utils/inet.h"
#include "utils/timestamp.h"
#include "utils/uuid.h"

#include "pg/item/hashers.h"

/* An IPv6 address with its family and mask. */
#define MAX_TERM_SIZE 18

uint64 exs_hash_term(const ExsHashing *hashing, ExsKind tag, const void *bytes, size_t size)
{
    uint8 term[2 + MAX_TERM_SIZE] = {EXS_OWN_TERM, (uint8)tag};

    Assert(size <= MAX_TERM_SIZE);
    memcpy(term + 2, bytes, size);
    return exs_hash_bytes(hashing->hash, term, 2 + size);
}

uint64 exs_hash_pair(const ExsHashing *hashing, ExsKind tag, uint64 first, uint64 second)
{
    uint8 bytes[16];

    exs_store(bytes, 8, first);
    exs_store(bytes + 8, 8, second);
    return exs_hash_term(hashing, tag, bytes, sizeof bytes);
}

uint64 exs_hash_raw(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    ExsBytes bytes = type->kind == EXS_KIND_UUID ? (ExsBytes){DatumGetUUIDP(value)->data, UUID_LEN}
                                                 : exs_datum_bytes(value);

    return exs_hash_bytes(hashing->hash, bytes.at, bytes.size);
}

uint64 exs_hash_tagged(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    size_t size = (size_t)type->entry->typlen;
    uint8 bytes[8];

    if (type->kind == EXS_KIND_MACADDR || type->kind == EXS_KIND_MACADDR8)
        memcpy(bytes, DatumGetPointer(value), size);
    else if (type->kind == EXS_KIND_BOOLEAN)
        bytes[0] = DatumGetBool(value);
    else
        exs_store(bytes, 8,
                  size == 4 ? (uint64)DatumGetInt32(value) : (uint64)DatumGetInt64(value));
    return exs_hash_term(hashing, type->kind, bytes, size);
}

uint64 exs_hash_timetz(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    const TimeTzADT *time = DatumGetTimeTzADTP(value);

    return exs_hash_pair(hashing, EXS_KIND_TIMETZ, (uint64)time->time, (uint64)(int64)time->zone);
}

/* As `=` sees it: a month is 30 days and a day 24 hours. */
uint64 exs_hash_interval(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    const Interval *interval = DatumGetIntervalP(value);
    int64 days =
        (int64)interval->month * DAYS_PER_MONTH + interval->day + interval->time / USECS_PER_DAY;
    int64 rest = interval->time % USECS_PER_DAY;

    if (rest < 0) {
        rest += USECS_PER_DAY;
        days--;
    }
    return exs_hash_pair(hashing, EXS_KIND_INTERVAL, (uint64)days, (uint64)rest);
}

uint64 exs_hash_inet(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    inet *address = DatumGetInetPP(value);
    uint8 bytes[MAX_TERM_SIZE] = {ip_family(address) == PGSQL_AF_INET ? 4 : 6, ip_bits(address)};

    memcpy(bytes + 2, ip_addr(address), ip_addrsize(address));
    return exs_hash_term(hashing, EXS_KIND_INET, bytes, 2 + ip_addrsize(address));
}

/* Hashed again, because a type's own hash need not be well mixed, nor honour a seed. */
uint64 exs_hash_by_type(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    Datum own = FunctionCall2Coll(type->cache, type->collation, value, Int64GetDatum(0));

    return exs_hash_pair(hashing, EXS_KIND_OTHER, DatumGetUInt64(own), 0);
}
