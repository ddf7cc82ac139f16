# make install     the program, the libraries, the header, the manual and the examples, under PREFIX
# make uninstall   removes them
# make deb         $(BUILD)/tftsim_VERSION_ARCHITECTURE.deb

BINDIR  ?= $(PREFIX)/bin
LIBDIR  ?= $(PREFIX)/lib
DATADIR ?= $(PREFIX)/share
INSTALL ?= install

INSTALLED_HEADER     = $(DESTDIR)$(PREFIX)/include/tftsim.h
INSTALLED_PC         = $(DESTDIR)$(LIBDIR)/pkgconfig/tftsim.pc
INSTALLED_MAN        = $(DESTDIR)$(DATADIR)/man/man1/tftsim.1
INSTALLED_COMPLETION = $(DESTDIR)$(DATADIR)/bash-completion/completions/tftsim
INSTALLED_DOCS       = $(DESTDIR)$(DATADIR)/doc/tftsim
DOCS = $(sort $(shell find README.md docs scenarios -type f ! -path '*/tftsim-out/*'))

# The loader looks in /usr by itself. Anywhere else, a program is told where the library is.
INSTALLED_RPATH = $(if $(filter /usr,$(PREFIX)),,$(RPATH))

.PHONY: install uninstall deb

install: all
	$(INSTALL) -D -m 755 $(PROGRAM) "$(DESTDIR)$(BINDIR)/tftsim"
	$(INSTALL) -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $(STATIC_LIBRARY) $(SHARED_LIBRARY)
	cp -Pf $(LIBRARY_LINKS) "$(DESTDIR)$(LIBDIR)"
	$(INSTALL) -D -m 644 sim/tftsim.h "$(INSTALLED_HEADER)"
	@$(call pkg_config_file,$(PREFIX),$(LIBDIR),$(INSTALLED_RPATH)) | \
	    $(INSTALL) -D -m 644 /dev/stdin "$(INSTALLED_PC)"
	@sed 's/@VERSION@/$(VERSION)/' packaging/tftsim.1 | \
	    $(INSTALL) -D -m 644 /dev/stdin "$(INSTALLED_MAN)"
	$(INSTALL) -D -m 644 packaging/tftsim.bash "$(INSTALLED_COMPLETION)"
	@for file in $(DOCS); do $(INSTALL) -D -m 644 $$file "$(INSTALLED_DOCS)/$$file" || exit; done

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/tftsim" "$(INSTALLED_HEADER)" "$(INSTALLED_PC)" "$(INSTALLED_MAN)" \
	    "$(INSTALLED_COMPLETION)"
	rm -f $(foreach file,$(notdir $(STATIC_LIBRARY) $(SHARED_LIBRARY) $(LIBRARY_LINKS)),"$(DESTDIR)$(LIBDIR)/$(file)")
	@for file in $(DOCS); do rm -f "$(INSTALLED_DOCS)/$$file"; done
	@[ ! -d "$(INSTALLED_DOCS)" ] || find "$(INSTALLED_DOCS)" -type d -empty -delete

deb:
	@sh mk/packages --check build deb
	@rm -rf $(BUILD)/deb
	@$(MAKE) $(PARALLEL) install DESTDIR=$(BUILD)/deb/debian/tftsim PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	sh packaging/make-deb $(BUILD)/deb $(VERSION) $(BUILD)
