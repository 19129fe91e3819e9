ROOT := $(patsubst %/,%,$(dir $(firstword $(MAKEFILE_LIST))))
PG_CONFIG ?= pg_config

# These set up whatever they need, so they must start even where pg_config is missing.
TASKS = demo test bench fuzz lint deb dist

ifneq ($(filter $(TASKS),$(MAKECMDGOALS)),)

.PHONY: $(TASKS)
$(TASKS):
	@PG_CONFIG='$(PG_CONFIG)' '$(ROOT)/scripts/$@' $(ONLY)

else

EXTENSION = exsketch
MODULE_big = exsketch
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" '$(ROOT)/exsketch.control')

in_root = $(patsubst $(ROOT)/%,%,$(sort $(wildcard $(ROOT)/$(1))))
OBJS := $(patsubst %.c,%.o,$(call in_root,src/*/*.c) $(call in_root,src/*/*/*.c))
DATA := $(call in_root,sql/extension/*.sql)
DATA_built = build/exsketch--$(EXTVERSION).sql
DOCS := NOTICE.exsketch
REGRESS := setup $(filter-out setup,$(basename $(notdir $(call in_root,sql/*.sql))))
REGRESS_OPTS = --encoding=UTF8 --no-locale
EXTRA_CLEAN = build

# Bitcode is built without CFLAGS, so what changes results goes here.
EXS_TARGET = $(host_tuple)
include $(ROOT)/src/flags.mk
PG_CPPFLAGS = -I$(ROOT)/src -DEXS_VERSION='"$(EXTVERSION)"' $(EXS_CPPFLAGS)

# Where a newer server has moved a declaration, an implicit one would cut a pointer to an int.
PG_CFLAGS = -fno-math-errno -Werror=implicit-function-declaration \
    $(if $(filter darwin,$(PORTNAME)),,-fno-semantic-interposition)
SHLIB_LINK = -lm

PGXS := $(shell $(PG_CONFIG) --pgxs)
ifeq ($(PGXS),)
$(error $(PG_CONFIG) was not found. Install PostgreSQL's server headers, set PG_CONFIG, or try "make demo")
endif
include $(PGXS)

# Code that the JIT inlines finds our other functions by name, so they must not be hidden.
override CFLAGS := $(filter-out -Wdeclaration-after-statement -fvisibility=hidden,$(CFLAGS))

# sql/catalog/shared.sql says how the install script is put together.
CATALOG := sql/catalog/shared.sql $(filter-out %/shared.sql,$(call in_root,sql/catalog/*.sql))
TEMPLATES := $(call in_root,sql/catalog/templates/*.sql)
include_template = -e '\|^.ir templates/$(notdir $(1))$$|{' -e 'r $(ROOT)/$(1)' -e d -e '}'

$(DATA_built): $(addprefix $(ROOT)/,$(CATALOG) $(TEMPLATES))
	@mkdir -p $(@D)
	for file in $(CATALOG); do \
	    sed $(foreach file,$(TEMPLATES),$(call include_template,$(file))) "$(ROOT)/$$file" | \
	        sed "s/@/$$(basename $$file .sql)/g" && echo; \
	done >$@

# PGXS tracks no headers, and makes no folders for a build outside the tree.
$(OBJS) $(OBJS:.o=.bc): $(wildcard $(ROOT)/src/*/*.h $(ROOT)/src/*/*/*.h) | object-folders

.PHONY: object-folders
object-folders:
	@mkdir -p $(sort $(dir $(OBJS)))

endif
