/* Prometheus's classic histograms: a row for each edge `le`, with the count of all up to it. */
#ifndef EXS_EXCHANGE_PROMETHEUS_H
#define EXS_EXCHANGE_PROMETHEUS_H

#include "codec/bytes.h"
#include "sketch/exphist/view.h"

typedef struct ExsLeRows ExsLeRows;

ExsLeRows *exs_le_create(ExsArena *arena);

/* Rows come in any order, and those of one edge add up. */
void exs_le_add(ExsLeRows *rows, double le, double count);

/* In scratch memory. Fails without a row for +Inf. */
ExsExphistView exs_le_finish(const ExsLeRows *rows);

/* A partial state, which is never stored. Reading adds its rows. */
void exs_write_le_rows(ExsWriter *writer, const ExsLeRows *rows);
void exs_read_le_rows(ExsLeRows *rows, const uint8_t *bytes, size_t size);

#endif
