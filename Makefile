PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-slow test-installs test-lowest test-scripts lint generated pictures benchmarks pins

run: .venv/runs
	$(BIN)/sit-planner $(ARGS)

test: .venv/tests
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal $(ARGS)

test-slow: .venv/tests
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal -m slow $(ARGS)

test-installs: .venv/tests
	$(BIN)/pytest -n 2 -m installs tests/hosting $(ARGS)

# The solvers, the readers, the page and the job queues, on the oldest packages that we allow.
LOWEST := $(addprefix tests/sitcore/test_,exports.py model.py scenario.py) \
	tests/sitcore/test_plans.py::test_a_large_sparse_network tests/hosting/test_broker.py \
	tests/sitcore/test_stages.py::test_the_reference_cases \
	tests/sitcore/test_map_files.py::test_the_same_orchards_give_the_same_plan_from_every_format \
	tests/browser/test_editor.py::test_from_an_empty_canvas_to_the_papers_plans_and_plots
test-lowest: .venv-lowest/ready
	OPENBLAS_NUM_THREADS=1 .venv-lowest/bin/pytest -n 2 --dist worksteal $(LOWEST) $(ARGS)

test-scripts:
	node --test tests/scripts/*.test.js

lint: .venv/tests node_modules/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/hadolint Dockerfile
	npx eslint .
	node tools/check-types.js

generated: .venv/tests
	$(BIN)/python -m tools.catalogue
	$(BIN)/python -m tools.parameter_table

# Needs Chromium.
pictures: .venv/tests
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m tools.pictures

benchmarks: .venv/tests
	$(BIN)/python -m benchmarks $(ARGS)

# Needs uv.
PIN := uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate
pins:
	$(PIN) --extra host --extra celery --group dev -o requirements-dev.txt
	$(PIN) --extra host --extra celery -c requirements-dev.txt -o requirements-celery.txt
	$(PIN) --extra host -c requirements-dev.txt -o requirements.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("SIT Planner needs Python 3.11 or later: make PYTHON=python3.12" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/runs: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements.txt -e .
	touch $@

.venv/tests: requirements-dev.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt -e .
	touch $@ .venv/runs

.venv-lowest/ready: pyproject.toml
	$(PYTHON) -m venv .venv-lowest
	$(PYTHON) -m tools.lowest > .venv-lowest/pins.txt
	.venv-lowest/bin/python -m pip install --quiet -r .venv-lowest/pins.txt \
		axe-playwright-python cvxpy hypothesis psutil pytest pytest-xdist
	touch $@

node_modules/ready: package-lock.json
	npm ci --no-audit --no-fund --loglevel error
	touch $@
