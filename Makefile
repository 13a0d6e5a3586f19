PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-installs lint benchmarks pins

run: .venv/runs
	$(BIN)/sit-planner $(ARGS)

test: .venv/tests
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal $(ARGS)

test-installs: .venv/tests
	$(BIN)/pytest -n 2 -m installs tests/hosting $(ARGS)

lint: .venv/tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/hadolint Dockerfile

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
