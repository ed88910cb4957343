# make demo    installs what is missing, builds, and certifies an example
# make test    installs what is missing, and runs every test
# make test-isabelle  runs the Isabelle back end through Isabelle, which must be installed; see docs/isabelle.md
# make test-rocq      tries the library, certify and the exports on Rocq 9; see docs/install.md
# make bench   installs Why3 too, and measures what docs/speed.md reports
# make stress  holds certificates against runs on 11,000 random programs, for hours; see docs/testing.md
# make against-gnat   holds `run` against GNAT on 20,000 random subprograms; see docs/gnat.md
# make fuzz    feeds mutated programs to every language for some minutes
# make lint    checks formatting, and runs the linter

CARGO ?= cargo

# Each tool is the Debian package that has it, a colon, and the commands of which one must be there.
TOOLS := coq:coqc,rocq z3:z3 cadical:cadical gcc:cc
TEST_TOOLS := $(TOOLS) chromium:chromium gnat:gnatmake
ROCQ_TOOLS := $(TOOLS) patchelf:patchelf,rocq

# A reader of Isabelle's theories that needs no Isabelle, from PyPI.
ISAR_VERSION := 0.11.2
ISAR_HOME := $(CURDIR)/target/isar-tools-$(ISAR_VERSION)

.PHONY: demo build test test-isabelle test-rocq bench stress against-gnat fuzz lint setup setup-tests

demo: build
	target/release/vouchsafe certify examples/sum.mspark

build: setup
	$(CARGO) build --release --locked --target-dir target

# With every tool there, no test may be skipped. Those that need Isabelle are ignored: Debian has none.
test: setup-tests
	VOUCHSAFE_TEST_STRICT=1 VOUCHSAFE_ISAR="$(ISAR_HOME)/bin/isar" $(CARGO) test --locked

# One at a time, since each Isabelle takes gigabytes.
test-isabelle:
	@$(call install,z3:z3 gcc:cc)
	$(CARGO) test --locked --test suite isabelle::real -- --ignored --nocapture --test-threads 1

test-rocq:
	@$(call install,$(ROCQ_TOOLS))
	$(CARGO) build --locked --target-dir target
	tests/rocq/run target/debug/vouchsafe

bench:
	@$(call install,$(TOOLS) why3:why3)
	$(CARGO) bench --locked --bench speed

stress: setup
	$(CARGO) test --release --locked --test suite properties::stress -- --ignored --nocapture

against-gnat:
	@$(call install,gcc:cc gnat:gnatmake)
	VOUCHSAFE_TEST_TRIALS=$${VOUCHSAFE_TEST_TRIALS:-20000} \
	  $(CARGO) test --release --locked --test suite spark::gnat -- --nocapture

fuzz:
	$(CARGO) test --locked --lib fuzz -- --ignored --nocapture

lint:
	@$(call install,shellcheck:shellcheck)
	shellcheck .ci/run tests/rocq/* tests/suite/isabelle/stand-in.sh tests/suite/properties/credulous-coqc
	$(CARGO) fmt --check
	$(CARGO) check --locked
	$(CARGO) clippy --all-targets --locked -- -D warnings

setup:
	@$(call install,$(TOOLS))

setup-tests:
	@$(call install,$(TEST_TOOLS))
	@python3 -c 'import ensurepip' 2>/dev/null || { $(call install,python3-venv: ca-certificates:); }
	@"$(ISAR_HOME)/bin/isar" --help >/dev/null 2>&1 || { python3 -m venv --clear "$(ISAR_HOME)" && \
	  "$(ISAR_HOME)/bin/pip" install --quiet --disable-pip-version-check isar-tools==$(ISAR_VERSION); }

define install
set -e; \
command -v $(CARGO) >/dev/null || { echo "Rust is missing: see https://rustup.rs" >&2; exit 1; }; \
missing=; \
for tool in $(1); do \
  found=; \
  for name in $$(echo "$${tool#*:}" | tr , ' '); do command -v "$$name" >/dev/null && found=yes; done; \
  [ -n "$$found" ] || missing="$$missing $${tool%%:*}"; \
done; \
[ -n "$$missing" ] || exit 0; \
command -v apt-get >/dev/null || { echo "Install these with your package manager, and try again:$$missing" >&2; exit 1; }; \
sudo=; [ "$$(id -u)" = 0 ] || sudo=sudo; \
echo "Installing with $${sudo:+sudo }apt-get:$$missing"; \
$$sudo apt-get update -qq; \
$$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $$missing
endef
