PYTHON ?= python3
BIN := .venv/bin
# With COVERAGE=1, a run of the tests notes the lines that it reaches, for `make coverage`.
PYTEST = $(if $(COVERAGE),$(BIN)/coverage run -m pytest,$(BIN)/pytest) -n $(WORKERS) --dist loadfile
WORKERS ?= logical

# Each process that the tests start would otherwise compile the code again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-slow test-all coverage lint assets benchmark constraints

demo: .venv/installed
	-$(MAKE) --silent assets
	$(BIN)/stook demo $(ARGS)

test: lint assets
	$(PYTEST) -m 'not slow' $(ARGS)

test-slow: .venv/installed-dev assets
	$(PYTEST) -m slow $(ARGS)

test-all: lint assets
	$(PYTEST) $(ARGS)

coverage: .venv/installed-dev
	$(BIN)/coverage combine --quiet
	$(BIN)/coverage report

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

# Pins the newest versions that pyproject.toml allows.
constraints: $(BIN)/python
	$(BIN)/pip install --quiet --upgrade --upgrade-strategy eager --editable '.[dev]'
	$(BIN)/pip freeze --exclude-editable > constraints.txt

$(BIN)/python:
	$(PYTHON) -c 'import sys; sys.exit("Stook needs Python 3.11 or later" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@ .venv/installed

assets: node_modules/.installed

# Without npm, the pages do without the SPARQL editor, and the tests that need its packages skip.
node_modules/.installed: package.json scripts/assets.py
	if command -v npm > /dev/null; then \
	  npm install --no-package-lock --no-audit --no-fund --ignore-scripts --silent && $(PYTHON) scripts/assets.py && touch $@; \
	fi
