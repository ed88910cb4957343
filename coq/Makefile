# Builds the proof library with Coq alone. `make check` has coqchk read it again; `make install` installs it.

SOURCES := $(sort $(wildcard */*.v */*/*.v))
MAKEFILE_TOOL := $(if $(shell command -v coq_makefile),coq_makefile,rocq makefile)
CHECKER := $(if $(shell command -v coqchk),coqchk,rocq check)

all install uninstall: Makefile.coq
	$(MAKE) -f Makefile.coq $@

check: all
	$(CHECKER) -silent -bytecode-compiler yes -Q . Vouchsafe $(addprefix -norec Vouchsafe.,$(subst /,.,$(SOURCES:.v=)))

clean: Makefile.coq
	$(MAKE) -f Makefile.coq cleanall
	rm -f Makefile.coq Makefile.coq.conf

# A folder's date changes when a file is added to it.
Makefile.coq: _CoqProject $(sort $(dir $(SOURCES)))
	$(MAKEFILE_TOOL) -f _CoqProject $(SOURCES) -o $@

.PHONY: all install uninstall check clean
