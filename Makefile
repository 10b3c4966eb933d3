PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint browser benchmarks validation requirements

run: .venv/installed
	$(BIN)/trendbreak serve $(ARGS)

test: browser
	$(BIN)/pytest -n 3 --dist loadfile $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: browser
	$(BIN)/pip install --quiet -c requirements.txt -e '.[benchmarks]'
	$(BIN)/python -m benchmarks $(ARGS)

validation: .venv/installed
	$(BIN)/python -m scripts.validate $(ARGS)

requirements: .venv/installed-dev
	$(BIN)/python -m scripts.requirements

# The tests use the system's Chromium if there is one, and otherwise Playwright's.
browser: .venv/installed-dev
	@command -v chromium || command -v chromium-browser || command -v google-chrome \
		|| $(BIN)/playwright install chromium

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/pip install --quiet -e .
	touch $@

.venv/installed-dev: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/pip install --quiet -c requirements.txt -e '.[dev]'
	touch $@ .venv/installed
