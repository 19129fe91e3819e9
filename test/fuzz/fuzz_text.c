#include "fuzz/target.h"

FUZZ_TARGET(TEXT_FORM)
