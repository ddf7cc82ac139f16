# make lint       formatting, the layers, clang-tidy, the scripts' types, and the strict compile
# make format     rewrites the C files as .clang-format asks
# FILES='a.c b.h' narrows format, format-check and tidy.

FILES ?= $(sort $(shell find models sim tools tests scenarios -name '*.[ch]' 2>/dev/null))
TIDY_FLAGS = $(PROJECT_CPPFLAGS) -Isim -std=c11 $(call package_cflags,criterion)

.PHONY: lint format format-check tidy strict script-types layers

lint: format-check layers tidy strict script-types

format:
	@clang-format -i $(FILES)

format-check:
	@clang-format --dry-run --Werror $(FILES)

tidy: $(addprefix tidy/,$(filter %.c,$(FILES)))

tidy/%: FORCE
	@log=$$(clang-tidy --quiet $* -- $(TIDY_FLAGS) 2>&1) || { echo "$$log"; exit 1; }

strict:
	@$(MAKE) $(PARALLEL) -s BUILD=$(BUILD)/strict CFLAGS='-O2 -Werror' \
	    all $(BENCHES:%=$(BUILD)/strict/bench/%)

script-types:
	mypy --strict --cache-dir $(BUILD)/mypy tests/check-manual

layers:
	@sh tests/check-layers
