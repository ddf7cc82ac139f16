# make docs      rewrites the manual's pages that come from the program's own tables

.PHONY: docs

docs: $(PROGRAM)
	$(PROGRAM) rules --markdown > docs/rules.md
	$(PROGRAM) settings --markdown > docs/settings.md
