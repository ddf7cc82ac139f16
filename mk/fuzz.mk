# make fuzz          runs each libFuzzer target for FUZZ_SECONDS; FUZZERS=trace picks some
# make fuzz-replay   feeds each target its kept inputs, with any compiler

FUZZERS      ?= $(filter-out replay,$(basename $(notdir $(sort $(wildcard tests/fuzz/*.c)))))
FUZZ_SECONDS ?= 600
FUZZ_FLAGS   ?= -max_total_time=$(FUZZ_SECONDS)

.PHONY: fuzz fuzz-replay

fuzz:
	@sh mk/packages --install build fuzz
	@$(MAKE) $(PARALLEL) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' \
	    $(FUZZERS:%=fuzz-run-%)

fuzz-run-%: $(BUILD)/fuzzers/%
	@mkdir -p $(BUILD)/corpus/$* $(BUILD)/found
	@$< $(FUZZ_FLAGS) -timeout=25 -rss_limit_mb=1024 -max_len=8192 \
	    -artifact_prefix=$(BUILD)/found/$*- $(BUILD)/corpus/$* tests/fuzz/inputs/$* \
	    > $(BUILD)/$*.log 2>&1 || { tail -n 60 $(BUILD)/$*.log; exit 1; }
	@echo "$*: $$(tail -n 1 $(BUILD)/$*.log)"

$(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $(CORE)
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBRARY_LIBS) $(LDLIBS)

fuzz-replay: $(FUZZERS:%=$(BUILD)/replay/%)
	@for name in $(FUZZERS); do $(BUILD)/replay/$$name tests/fuzz/inputs/$$name/* || exit; done

$(BUILD)/replay/%: $(BUILD)/obj/tests/fuzz/%.o $(BUILD)/obj/tests/fuzz/replay.o $(CORE)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBRARY_LIBS) $(LDLIBS)
