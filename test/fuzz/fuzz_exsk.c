#include "fuzz/target.h"

FUZZ_TARGET(EXSK_FORM)
