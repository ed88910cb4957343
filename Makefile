# make demo    installs what is missing, builds, and certifies an example
# make test    installs what is missing, and runs every test
# make bench   installs Why3 too, and measures what docs/speed.md reports
# make stress  holds certificates against runs on 10,000 random programs, for hours; see docs/testing.md
# make fuzz    feeds mutated programs to every language for some minutes
# make lint    checks formatting, and runs the linter

CARGO ?= cargo

# Each tool is the Debian package that has it, a colon, and the commands of which one must be there.
TOOLS := coq:coqc,rocq z3:z3 gcc:cc
TEST_TOOLS := $(TOOLS) cadical:cadical chromium:chromium gnat:gnatmake

.PHONY: demo build test bench stress fuzz lint setup setup-tests

demo: build
	target/release/vouchsafe certify examples/sum.mspark

build: setup
	$(CARGO) build --release --locked --target-dir target

# With every tool there, no test may be skipped.
test: setup-tests
	VOUCHSAFE_TEST_STRICT=1 $(CARGO) test --locked

bench:
	@$(call install,$(TOOLS) why3:why3)
	$(CARGO) bench --locked --bench speed

stress: setup
	$(CARGO) test --release --locked --test suite properties::stress -- --ignored --nocapture

fuzz:
	$(CARGO) test --locked --lib fuzz -- --ignored --nocapture

lint:
	$(CARGO) fmt --check
	$(CARGO) check --locked
	$(CARGO) clippy --all-targets --locked -- -D warnings

setup:
	@$(call install,$(TOOLS))

setup-tests:
	@$(call install,$(TEST_TOOLS))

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
