# libtftsim, static and shared. Both export the names of sim/tftsim.h and no others.

OBJCOPY ?= objcopy

SONAME         := libtftsim.so.0
STATIC_LIBRARY := $(BUILD)/libtftsim.a
SHARED_LIBRARY := $(BUILD)/libtftsim.so.$(VERSION)
LIBRARY_LINKS  := $(BUILD)/$(SONAME) $(BUILD)/libtftsim.so
PUBLIC_HEADER  := $(BUILD)/include/tftsim.h

# Prints tftsim.pc for a prefix, a library folder and any further linker flags.
pkg_config_file = sed -e 's|@PREFIX@|$(1)|' -e 's|@LIBDIR@|$(2)|' -e 's|@FLAGS@|$(3)|' \
    -e 's|@VERSION@|$(VERSION)|' -e 's|@PRIVATE@|$(strip $(API_LIBS))|' packaging/tftsim.pc.in

RPATH := -Wl,-rpath,$${libdir}

# The public calls reach no capture reader, so the libraries do without libzip.
API_LIBS := $(call package_libs,libcjson libpng) -lm -pthread

all: $(STATIC_LIBRARY) $(LIBRARY_LINKS) $(PUBLIC_HEADER) $(BUILD)/tftsim.pc

# The public calls and all that they reach, as one object whose inner names are local.
$(BUILD)/obj/libtftsim.o: $(call objects_of,$(call sources_under,sim/library)) $(CORE)
	$(CC) -r -nostdlib $(filter -m% -flto%,$(CFLAGS)) \
	    $(if $(filter -flto%,$(CFLAGS)),-flinker-output=nolto-rel) -o $@ $^
	$(OBJCOPY) --wildcard --keep-global-symbol='tftsim_*' $@

$(STATIC_LIBRARY): $(BUILD)/obj/libtftsim.o
	@rm -f $@
	$(AR) rcs $@ $<

$(SHARED_LIBRARY): $(BUILD)/obj/libtftsim.o
	$(LINK) -shared -Wl,-soname,$(SONAME) -o $@ $< $(API_LIBS) $(LDLIBS)

$(LIBRARY_LINKS): $(SHARED_LIBRARY)
	@ln -sf $(<F) $@

$(PUBLIC_HEADER): sim/tftsim.h
	@mkdir -p $(@D)
	@cp $< $@

# For use without installing: PKG_CONFIG_PATH=build pkg-config --cflags --libs tftsim
BUILD_PC_FLAGS := $(RPATH) $(filter -fsanitize=%,$(CFLAGS))
$(BUILD)/tftsim.pc: packaging/tftsim.pc.in $(BUILD)/flags
	@$(call pkg_config_file,$(abspath $(BUILD)),$${prefix},$(BUILD_PC_FLAGS)) > $@
