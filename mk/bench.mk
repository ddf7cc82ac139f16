# make bench      measures speed and memory; BENCHES=capture picks some

BENCHES ?= $(filter-out measure,$(basename $(notdir $(sort $(wildcard tools/bench/*.c)))))

.PHONY: bench

# Each program is given the build folder and a folder for its files.
bench: all $(BENCHES:%=$(BUILD)/bench/%)
	@for name in $(BENCHES); do \
	    rm -rf $(BUILD)/bench/data && mkdir $(BUILD)/bench/data && \
	    $(BUILD)/bench/$$name $(BUILD) $(BUILD)/bench/data || exit; \
	done
	@rm -rf $(BUILD)/bench/data

$(BUILD)/bench/%: $(BUILD)/obj/tools/bench/%.o $(BUILD)/obj/tools/bench/measure.o $(CORE)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBRARY_LIBS) $(LDLIBS)
