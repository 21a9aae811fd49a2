PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo build test lint bench clean

demo: build
	$(BIN)/mmgraph diameter examples/transit.txt
	$(BIN)/mmgraph radius examples/transit.txt

build: $(VENV)/.installed
	$(BIN)/python setup.py --quiet build_ext --inplace

test: $(VENV)/.dev build
	$(BIN)/python -m pytest -q -n auto

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint mmgraph/_core/*.pyx mmgraph/_core/*.pxd
	$(BIN)/mypy

bench: $(VENV)/.bench build
	$(BIN)/python -m bench $(SUITES)

clean:
	rm -rf build dist *.egg-info mmgraph/_core/*.so

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet "setuptools>=77" "Cython>=3.1"
	$(BIN)/python setup.py --quiet build_ext --inplace
	$(BIN)/python -m pip install --quiet --no-build-isolation --editable .
	touch $@

$(VENV)/.dev $(VENV)/.bench: $(VENV)/.%: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet --no-build-isolation --editable ".[$*]"
	touch $@
