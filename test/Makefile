# The tests of the plain C, which need no server. Run from the top of the checkout:
#   make -f test/Makefile VARIANT=plain|sanitize|arm64 unit
#   make -f test/Makefile VARIANT=fuzz fuzzers
VARIANT ?= plain
OUT = build/$(VARIANT)

SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
CC_plain = $(CC)
CC_sanitize = clang $(SANITIZERS)
CC_fuzz = clang $(SANITIZERS) -fsanitize=fuzzer-no-link
CC_arm64 = aarch64-linux-gnu-gcc -static
COMPILE = $(CC_$(VARIANT)) -std=c11 -O2 -g -ffp-contract=off -fno-math-errno -Isrc -Itest $(CPPFLAGS)

objects = $(patsubst %.c,$(OUT)/%.o,$(wildcard $(1)))
COMMON := $(filter-out $(OUT)/src/pg/%,$(call objects,src/*/*.c src/*/*/*.c test/support/*.c))
FUZZERS := $(patsubst test/fuzz/%.c,$(OUT)/%,$(wildcard test/fuzz/fuzz_*.c))

.PHONY: unit fuzzers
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
