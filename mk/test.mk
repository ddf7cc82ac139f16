# make test       installs what is missing, then runs check, plain and under ASan and UBSan
# make check      the unit tests, the fuzzers' kept inputs, the scenarios and the manual's examples
# make unit       the unit tests alone; TEST_DIRS=tests/sim/bus or ONLY='suite/*' picks some

TEST_DIRS    ?= tests
TEST_SOURCES := $(filter-out tests/fuzz/% tests/firmware/%,$(call sources_under,tests/support $(TEST_DIRS)))
TEST_OBJECTS := $(sort $(call objects_of,$(TEST_SOURCES)))
UNIT_TESTS   := $(BUILD)/unit-tests
RULE_LOG     := $(abspath $(BUILD))/rules-tested
JOBS         := $(shell nproc 2>/dev/null || echo 2)
SANITIZE     := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow \
                -fno-sanitize-recover=all

# A make of its own, on every core unless the user has chosen.
PARALLEL = --no-print-directory $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS))

.PHONY: test check sanitize unit

test:
	@sh mk/packages --install build test
	@$(MAKE) $(PARALLEL) check
	@$(MAKE) $(PARALLEL) sanitize

sanitize:
	@$(MAKE) $(PARALLEL) BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE)' check

check: unit fuzz-replay
	@sh tests/check-rules $(PROGRAM) $(RULE_LOG)
	$(PROGRAM) test scenarios --out $(BUILD)/scenarios-out
	python3 tests/check-manual $(BUILD)

unit: all $(UNIT_TESTS)
	@rm -f $(RULE_LOG)
	TEST_BUILD=$(abspath $(BUILD)) TEST_RULE_LOG=$(RULE_LOG) \
	    timeout --foreground 20m $(UNIT_TESTS) $(if $(ONLY),--filter '$(ONLY)')

$(TEST_OBJECTS): WARNINGS := -Wall -Wextra -Wno-missing-field-initializers
$(TEST_OBJECTS): PROJECT_CPPFLAGS += $(call package_cflags,criterion)

$(BUILD)/obj/tools.a: $(filter-out %/tools/main.o,$(PROGRAM_OBJECTS))
	@rm -f $@
	@$(AR) rcs $@ $^

$(UNIT_TESTS): $(TEST_OBJECTS) $(BUILD)/obj/tools.a $(CORE) FORCE
	@$(LINK) -o $@ $(filter-out FORCE,$^) $(call package_libs,criterion) $(PROGRAM_LIBS) $(LDLIBS)
