# The tests of the plain C, which need no server. Run from the top of the checkout:
#   make -f test/Makefile VARIANT=plain|sanitize|musl unit
#   make -f test/Makefile VARIANT=shipped unit    links the objects of the extension, once it is built
#   make -f test/Makefile VARIANT=fuzz fuzzers
VARIANT ?= plain
OUT = build/$(VARIANT)

SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
CC_plain = $(CC)
CC_shipped = $(CC)
CC_sanitize = clang $(SANITIZERS)
CC_fuzz = clang $(SANITIZERS) -fsanitize=fuzzer-no-link
CC_musl = musl-gcc -idirafter /usr/include

EXS_TARGET := $(shell $(CC_$(VARIANT)) -dumpmachine)
include src/flags.mk
COMPILE = $(CC_$(VARIANT)) -std=c11 -O2 -g $(EXS_CPPFLAGS) -fno-math-errno -Isrc -Itest $(CPPFLAGS)

objects = $(patsubst %.c,$(OUT)/%.o,$(wildcard $(1)))
COMMON := $(filter-out $(OUT)/src/pg/%,$(call objects,src/*/*.c src/*/*/*.c test/support/*.c))
ifeq ($(VARIANT),shipped)
COMMON := $(patsubst $(OUT)/src/%,src/%,$(COMMON))
endif
FUZZERS := $(patsubst test/fuzz/%.c,$(OUT)/%,$(wildcard test/fuzz/fuzz_*.c))

.PHONY: unit fuzzers
.SUFFIXES:
.SECONDARY:
unit: $(OUT)/unit
fuzzers: $(FUZZERS)

$(OUT)/unit: $(COMMON) $(call objects,test/unit/*.c)
	$(COMPILE) -o $@ $^ -lm

$(OUT)/fuzz_%: $(COMMON) $(OUT)/test/fuzz/target.o $(OUT)/test/fuzz/fuzz_%.o
	$(COMPILE) -fsanitize=fuzzer -o $@ $^ -lm

$(OUT)/%.o: %.c $(wildcard src/*/*.h src/*/*/*.h test/*/*.h)
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<
