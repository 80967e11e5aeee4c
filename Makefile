# `make demo` and `make test` are all the set-up that a Debian machine with Rust needs.

BUILD_PACKAGES := build-essential m4 libpari-dev
# The tests run our GP output in gp, our LaTeX in pdflatex, and the report in Chromium.
TEST_PACKAGES := $(BUILD_PACKAGES) pari-gp texlive-latex-base chromium

SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
TARGET := $(or $(CARGO_TARGET_DIR),target)
BINARIES := $(TARGET)/release
PYTHON_TOOLS := $(TARGET)/python/bin
PIP_INSTALL := $(PYTHON_TOOLS)/pip install --quiet --disable-pip-version-check --no-compile

# Installs those of the packages that are missing. Without apt it only names them.
define install
	@if ! command -v dpkg-query >/dev/null; then echo "This needs the equivalents of Debian's $(1)."; exit 0; fi; \
	missing=$$(for package in $(1); do \
		dpkg-query -W -f='$${Status}' $$package 2>/dev/null | grep -q 'ok installed' || echo $$package; \
	done); \
	[ -z "$$missing" ] || { $(SUDO) apt-get update && \
		$(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $$missing; }
endef

.PHONY: demo build test python-tools test-python lint-python

demo: build
	$(BINARIES)/g2cert prove "[[0,1,1,-2,-1,1],[1]]" -o c.cert
	$(BINARIES)/g2cert-check c.cert

build:
	$(call install,$(BUILD_PACKAGES))
	cargo build --release --locked -p g2cert -p g2cert-check

test:
	$(call install,$(TEST_PACKAGES))
	cargo test --workspace --locked

python-tools:
	$(call install,python3 python3-venv)
	python3 -m venv $(TARGET)/python

# The package is tested in place, with the programs that `make test` has built.
test-python: python-tools
	$(call install,$(BUILD_PACKAGES))
	cargo build --workspace --locked --bins
	$(PIP_INSTALL) --only-binary :all: pytest==9.2.0 $(foreach part,schemes flint ntl pari,passagemath-$(part)==10.8.13)
	G2CERT_BIN_DIR=$(abspath $(TARGET))/debug PYTHONPATH=prover/python $(PYTHON_TOOLS)/pytest -q -p no:cacheprovider

lint-python: python-tools
	$(PIP_INSTALL) ruff==0.17.8 mypy==2.5.0
	$(PYTHON_TOOLS)/ruff check --no-cache .
	$(PYTHON_TOOLS)/mypy --cache-dir=/dev/null
