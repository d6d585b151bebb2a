BIN := .venv/bin

.PHONY: demo test setup

demo: setup
	$(BIN)/spsw run templates/perforated-wall.toml

setup:
	@scripts/setup.sh run

test:
	@scripts/setup.sh test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadfile --durations 10
