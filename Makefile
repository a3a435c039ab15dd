PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint deploy/constraints.txt --editable
MYPY := $(BIN)/mypy --strict service
QUICK_TESTS := --ignore=tests/system -n auto --maxprocesses 6 --dist worksteal
# The tests start many processes, and each would otherwise compile the source afresh.
unexport PYTHONDONTWRITEBYTECODE
SDKS := python typescript java csharp
SDK_SOURCES := $(wildcard openapi/*.json openapi/sdk/prepare.py openapi/sdk/templates/*/*)

.PHONY: help run test coverage test-system lint style format docs contract validation recording sdk bench wheel constraints clean
.DELETE_ON_ERROR:

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{ printf "%-12s %s\n", $$1, $$2 }'

run: $(VENV)/.run ## Serve on 127.0.0.1:8000
	$(BIN)/clampforce serve

# Without its cache mypy takes ten seconds, so it runs beside the tests.
test: style ## Lint, type-check, and run every test that needs only Python
	@mkdir -p build
	$(MYPY) > build/mypy.log 2>&1 & mypy=$$!; \
	$(BIN)/pytest $(QUICK_TESTS); \
	status=$$?; wait $$mypy || { cat build/mypy.log; exit 1; }; exit $$status

coverage: $(VENV)/.dev ## Run those tests under coverage.py, and fail below the floor in pyproject.toml
	rm -rf build/coverage
	$(BIN)/coverage run -m pytest $(QUICK_TESTS)
	$(BIN)/coverage combine --quiet
	$(BIN)/coverage report

test-system: $(VENV)/.system docs sdk ## Test with browsers, SDKs and the other programs that .ci/run installs
	$(BIN)/pytest tests/system

lint: style
	$(MYPY)

style: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports

format: $(VENV)/.dev ## Format the code
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

docs: $(VENV)/.docs ## Build the manual in build/site; a broken link fails it
	rm -rf build/site
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --conf-dir docs/site \
		--doctree-dir build/doctrees . build/site
	@echo "Open build/site/index.html"

contract: $(VENV)/.run ## Export the OpenAPI contract to openapi/, and write the library's stub
	$(BIN)/clampforce openapi > openapi/openapi.json
	$(BIN)/clampforce openapi --openapi-version 3.0 > openapi/openapi-3.0.json
	$(BIN)/clampforce openapi --core > openapi/openapi-core.json
	$(BIN)/python -m tests.library.stub > service/clampforce/library/__init__.pyi

validation: $(VENV)/.dev ## Regenerate docs/validation.md and its figure
	$(BIN)/python -m tests.published.page docs/validation.md

recording: $(VENV)/.dev ## Record the latest release's answers for tests/release (needs git)
	$(BIN)/python -m tests.release.record

sdk: $(SDKS:%=build/sdk/%) ## Generate the four clients in build/sdk (needs Java 11 or later)

build/sdk/%: openapi/sdk/%.yaml $(SDK_SOURCES) | $(VENV)/.sdk
	rm -rf $@ $@.partial
	mkdir -p build/sdk
	$(BIN)/python openapi/sdk/prepare.py $* < openapi/openapi.json > $@.json
	$(BIN)/openapi-generator-cli generate --input-spec $@.json --config $< \
		--output $@.partial --global-property apiTests=false,modelTests=false > $@.log 2>&1 \
		|| { tail -n 20 $@.log; exit 1; }
	mv $@.partial $@

bench: $(VENV)/.dev ## Measure speed and memory on loopback (needs Linux and wrk)
	$(BIN)/python -m tests.bench

wheel: $(VENV)/.run ## Build a wheel in dist/
	$(BIN)/python -m pip wheel --quiet --no-deps --wheel-dir dist .

# The last NumPy, SciPy and pandas for Python 3.11 have no wheels for 3.15, so they and their stubs float there.
constraints: ## Pin every dependency at its newest allowed version
	$(PYTHON) -m venv --clear build/pins
	build/pins/bin/python -m pip install --quiet --editable '.[dev,docs,sdk,system]'
	build/pins/bin/python -m pip freeze --exclude-editable \
		| sed -E '/^(numpy|optype|pandas|scipy)/s/$$/; python_version < "3.15"/' > deploy/constraints.txt

clean: ## Remove the environment and all build products
	rm -rf $(VENV) build dist

$(VENV)/.run: pyproject.toml deploy/constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(INSTALL) .
	touch $@

$(VENV)/.dev $(VENV)/.docs $(VENV)/.sdk $(VENV)/.system: $(VENV)/.%: $(VENV)/.run
	$(INSTALL) '.[$*]'
	touch $@

$(VENV)/.system: | $(VENV)/.dev
