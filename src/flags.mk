# What every build of src/ takes, the bitcode's and the unit tests' too.

# The same rows must give the same bytes on every CPU. A fused multiply-add would round
# differently, and so would the long registers that 32-bit x86 uses by default.
EXS_CPPFLAGS = -ffp-contract=off \
    $(if $(filter i%86,$(firstword $(subst -, ,$(EXS_TARGET)))),-msse2 -mfpmath=sse)

# Homebrew, MacPorts and the BSDs keep xxhash.h where the compiler doesn't look.
EXS_CPPFLAGS += $(addprefix -idirafter,$(wildcard /opt/homebrew/include /opt/local/include /usr/local/include))
