/* Hashing the types that are a few fixed fields, and those that bring their own hash function. */
#include "pg/datum.h"

#include "utils/date.h"
#include "utils/timestamp.h"

#include "pg/item/hashers.h"
#include "pg/suspect.h"

uint64 exs_hash_raw(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    ExsBytes bytes = type->kind == EXS_KIND_UUID ? (ExsBytes){DatumGetUUIDP(value)->data, UUID_LEN}
                                                 : exs_datum_bytes(value);

    return exs_hash_bytes(hashing->hash, bytes.at, bytes.size);
}

uint64 exs_hash_tagged(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    const ExsHash *hash = hashing->hash;

    switch (type->kind) {
    case EXS_KIND_BOOLEAN:
        return exs_hash_small_term(hash, type->kind, DatumGetBool(value), 1);
    case EXS_KIND_DATE:
        return exs_hash_date(hash, DatumGetInt32(value));
    case EXS_KIND_MACADDR:
        return exs_hash_small_term(hash, type->kind,
                                   exs_load((const uint8 *)DatumGetPointer(value), 6), 6);
    case EXS_KIND_MACADDR8:
        return exs_hash_ten(hash, exs_term_head(type->kind),
                            exs_load((const uint8 *)DatumGetPointer(value), 8));
    default:
        return exs_hash_ten(hash, exs_term_head(type->kind), (uint64)DatumGetInt64(value));
    }
}

uint64 exs_hash_timetz(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    const TimeTzADT *time = DatumGetTimeTzADTP(value);

    return exs_hash_pair(hashing->hash, EXS_KIND_TIMETZ, (uint64)time->time,
                         (uint64)(int64)time->zone);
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
    return exs_hash_pair(hashing->hash, EXS_KIND_INTERVAL, (uint64)days, (uint64)rest);
}

uint64 exs_hash_inet(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    const inet_struct *address = (const inet_struct *)VARDATA_ANY(DatumGetPointer(value));

    if (address->family == PGSQL_AF_INET)
        return exs_hash_ipv4(hashing->hash, address);

    uint8 term[4 + sizeof address->ipaddr] = {EXS_OWN_TERM, EXS_KIND_INET, 6, address->bits};

    memcpy(term + 4, address->ipaddr, sizeof address->ipaddr);
    return exs_hash_bytes(hashing->hash, term, sizeof term);
}

/* Hashed again, because a type's own hash need not be well mixed, nor honour a seed. */
uint64 exs_hash_by_type(ExsItemType *type, Datum value, ExsHashing *hashing)
{
    /* A sketch's hash function is one of ours, and so starts by clearing these. */
    unsigned waiting = exs_waiting_suspicions;
    Datum own = FunctionCall2Coll(type->cache, type->collation, value, Int64GetDatum(0));

    exs_waiting_suspicions = waiting;
    return exs_hash_pair(hashing->hash, EXS_KIND_OTHER, DatumGetUInt64(own), 0);
}
