#include "fuzz/target.h"

FUZZ_TARGET(STORED_FORM)
