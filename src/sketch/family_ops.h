/* The parts of the families' tables that live in files of their own. */
#ifndef EXS_SKETCH_FAMILY_OPS_H
#define EXS_SKETCH_FAMILY_OPS_H

#include "sketch/family.h"

void exs_decode_quantile(ExsReader *reader, unsigned encoding, ExsSketch *sketch);
unsigned exs_encode_quantile(ExsWriter *writer, const ExsSketch *sketch);
void exs_read_quantile_frame(ExsFrameIn *frame, ExsSketch *sketch);
void exs_write_quantile_frame(ExsFrameOut *frame, const ExsSketch *sketch);
uint64_t exs_quantile_state_size(const ExsSketch *sketch);

void exs_decode_ull(ExsReader *reader, unsigned encoding, ExsSketch *sketch);
unsigned exs_encode_ull(ExsWriter *writer, const ExsSketch *sketch);
void exs_read_ull_frame(ExsFrameIn *frame, ExsSketch *sketch);
void exs_write_ull_frame(ExsFrameOut *frame, const ExsSketch *sketch);
uint64_t exs_ull_state_size(const ExsSketch *sketch);

void exs_decode_cms(ExsReader *reader, unsigned encoding, ExsSketch *sketch);
unsigned exs_encode_cms(ExsWriter *writer, const ExsSketch *sketch);
void exs_read_cms_frame(ExsFrameIn *frame, ExsSketch *sketch);
void exs_write_cms_frame(ExsFrameOut *frame, const ExsSketch *sketch);
uint64_t exs_cms_state_size(const ExsSketch *sketch);

/* What the stored form shares with the extension of an EXSK frame. */
void exs_read_history(ExsReader *reader, ExsQuantileView *view);
void exs_write_history(ExsWriter *writer, const ExsQuantileView *view);
void exs_read_tokens(ExsReader *reader, ExsUllView *view);
void exs_write_tokens(ExsWriter *writer, const ExsUllView *view);
uint64_t exs_read_kinds(ExsReader *reader);

#endif
