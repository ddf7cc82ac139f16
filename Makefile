# make         builds the program, the libraries and the examples; installs nothing
# make demo    installs what is missing and shows the example application
# make test    installs what is missing and runs every test
# The other targets are in mk/, a file a job.

VERSION := 0.1.0

BUILD      ?= build
PREFIX     ?= /usr/local
CFLAGS     ?= -O2 -g
PKG_CONFIG ?= pkg-config

# Other people's headers are system headers, so that our warnings are about our code.
package_cflags = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags-only-I $(1) 2>/dev/null))
package_libs   = $(shell $(PKG_CONFIG) --libs $(1) 2>/dev/null)

LIBRARY_PACKAGES := libcjson libpng libzip
# SDL2 is not linked: the window loads it when it opens, which keeps headless runs quick.
PROGRAM_PACKAGES := readline sdl2

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
            -Wno-missing-field-initializers
PROJECT_CPPFLAGS := -I. -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -DVERSION_TEXT='"$(VERSION)"' \
                    $(foreach name,$(LIBRARY_PACKAGES) $(PROGRAM_PACKAGES),$(call package_cflags,$(name)))
PROJECT_CFLAGS := -std=c11 -fPIC -fvisibility=hidden -pthread
LIBRARY_LIBS   := $(call package_libs,$(LIBRARY_PACKAGES)) -lm -pthread
PROGRAM_LIBS   := $(call package_libs,readline) -ldl $(LIBRARY_LIBS)

COMPILE = $(CC) $(PROJECT_CPPFLAGS) $(CPPFLAGS) $(PROJECT_CFLAGS) $(WARNINGS) $(CFLAGS) -MMD -MP
LINK    = $(CC) $(CFLAGS) $(LDFLAGS)

sources_under = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects_of    = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

MODULE_FILES    := $(sort $(wildcard models/modules/*.json))
LIBRARY_OBJECTS := $(call objects_of,$(call sources_under,models sim)) $(BUILD)/obj/modules.o
PROGRAM_OBJECTS := $(call objects_of,$(filter-out tools/bench/%,$(call sources_under,tools)))

# The library with its inner names visible, for the program, the tests and the benchmarks.
CORE    := $(BUILD)/obj/core.a
PROGRAM := $(BUILD)/tftsim

.PHONY: all clean packages-present FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAM)

$(PROGRAM): $(PROGRAM_OBJECTS) $(CORE)
	$(LINK) -o $@ $^ $(PROGRAM_LIBS) $(LDLIBS)

$(CORE): $(LIBRARY_OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

$(BUILD)/obj/modules.o: $(BUILD)/modules.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

$(BUILD)/modules.c: mk/embed-modules $(MODULE_FILES) models/modules
	@mkdir -p $(@D)
	sh mk/embed-modules $(MODULE_FILES) > $@

# Changes when the compiler or its flags do, so that everything is built again.
$(BUILD)/flags: export BUILD_FLAGS := $(COMPILE) $(LDFLAGS)
$(BUILD)/flags: FORCE | packages-present
	@mkdir -p $(@D)
	@echo "$$BUILD_FLAGS" | cmp -s - $@ || echo "$$BUILD_FLAGS" > $@

packages-present:
	@PKG_CONFIG='$(PKG_CONFIG)' sh mk/packages --check build

clean:
	rm -rf $(BUILD)

include $(sort $(wildcard mk/*.mk))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
