/*
 * Registers in about half their bytes. A histogram comes first. It orders the values for the prefix
 * code, and it is all that an estimate needs.
 *
 *   packed  histogram | every register, in tiers
 *   listed  histogram | the registers that are set, in tiers | blocks of the gaps between them
 *
 * A view keeps these bytes as they are, and each use decodes what it needs.
 */
#ifndef EXS_SKETCH_ULL_PACKED_H
#define EXS_SKETCH_ULL_PACKED_H

#include "sketch/ull/view.h"

/*
 * Writes plain or listed registers in the form that suits them, and returns which. The histogram
 * sizes its buffers, so it must be theirs.
 */
ExsUllForm exs_ull_write_packed(ExsWriter *writer, const ExsUllView *view,
                                const uint32_t histogram[256]);

/* The rest take a view that is packed or listed, and reject damage as they meet it. */

/* Adds to the histogram. The view may be cut short after its own. */
void exs_ull_packed_histogram(const ExsUllView *view, uint32_t histogram[256]);

void exs_ull_unpack(uint8_t *registers, const ExsUllView *view);
void exs_ull_apply_packed(uint8_t *registers, const ExsUllView *view);
uint8_t exs_ull_packed_register(const ExsUllView *view, size_t index);

/* Decodes it all, and rejects a histogram that is not that of the registers. */
void exs_ull_check_packed(const ExsUllView *view);

#endif
