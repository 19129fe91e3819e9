#include "fuzz/target.h"

FUZZ_TARGET(DATASKETCHES_FORM)
