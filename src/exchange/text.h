/* The text form: \x and hexadecimal digits. */
#ifndef EXS_EXCHANGE_TEXT_H
#define EXS_EXCHANGE_TEXT_H

#include "sketch/family.h"

/* As exs_import(). The prefix, letter case and white space anywhere don't matter. */
ExsSketch exs_import_text(const ExsFamily *family, const char *text);

#endif
