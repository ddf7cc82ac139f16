# The example firmware, built as a user would build it: with nothing but the public header.
# make demo   writes $(BUILD)/demo.png, and runs the example in a window if there is a display

EXAMPLE         := $(BUILD)/examples/sketch
EXAMPLE_OBJECTS := $(call objects_of,$(call sources_under,scenarios/firmware))

# The firmware that the tests start.
PUPPET := $(BUILD)/tests/puppet

.PHONY: demo

all: $(EXAMPLE)

unit: $(PUPPET)

$(EXAMPLE): $(EXAMPLE_OBJECTS)
$(PUPPET): $(call objects_of,tests/firmware/puppet.c)
$(EXAMPLE) $(PUPPET): $(BUILD)/obj/libtftsim.o
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(API_LIBS) $(LDLIBS)

$(EXAMPLE_OBJECTS): $(BUILD)/obj/%.o: %.c $(BUILD)/include/tftsim.h $(BUILD)/flags
	@mkdir -p $(@D)
	$(CC) -I$(BUILD)/include $(CPPFLAGS) -std=c11 $(WARNINGS) $(CFLAGS) -MMD -MP -c -o $@ $<

demo:
	@sh mk/packages --install build
	@$(MAKE) $(PARALLEL) all
	@echo "Playing scenarios/firmware/demo.json on the example firmware, to $(BUILD)/demo.png"
	@$(PROGRAM) run scenarios/firmware/demo.json --png $(BUILD)/demo.png --out $(BUILD)/demo-out
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then \
	    echo "Running it live: the mouse is a finger. Close the window to end."; \
	    $(PROGRAM) run --firmware $(EXAMPLE) --window; \
	else \
	    echo "There is no display. On one, this runs it live:"; \
	    echo "  $(PROGRAM) run --firmware $(EXAMPLE) --window"; \
	fi
