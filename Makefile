PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# The build with bounds checks and sanitizers lives apart from the ordinary one.
CHECKED := build/sanitize
RUN_CHECKED = ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 \
	UBSAN_OPTIONS=print_stacktrace=1 PYTHONMALLOC=malloc PYTHONPATH=$(abspath $(CHECKED)/lib):. \
	LD_PRELOAD="$(RUNTIME)" $(BIN)/python -P
TESTS ?= tests
SECONDS_OF_FUZZING ?= 60

.PHONY: demo build test lint wheel bench checked sanitize fuzz clean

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
	PATH="$(abspath $(BIN)):$$PATH" cython-lint $$(find mmgraph -name '*.pyx' -o -name '*.px[di]')
	$(BIN)/mypy

# The examples run in a temporary folder, on an environment that has nothing but the wheel.
wheel: $(VENV)/.dev
	rm -rf dist build/wheel
	$(BIN)/python -m build --quiet
	$(PYTHON) -m venv --without-pip build/wheel
	$(BIN)/python -m pip --python build/wheel install --quiet dist/*.whl
	PATH="$(abspath build/wheel/bin):$$PATH" build/wheel/bin/python -m tests.manual README.md

bench: $(VENV)/.bench build
	$(BIN)/python -m bench $(SUITES)

checked: $(VENV)/.dev
	MMGRAPH_CHECKED=1 $(BIN)/python setup.py --quiet build -b $(CHECKED) --build-lib $(CHECKED)/lib

# Python itself has no sanitizers, so their run-time libraries are loaded first.
sanitize: RUNTIME = $(foreach name,asan ubsan stdc++,$(shell gcc -print-file-name=lib$(name).so))
sanitize: checked
	$(RUN_CHECKED) -m pytest -q -o pythonpath= --capture=sys $(TESTS)

fuzz: RUNTIME = $$($(BIN)/python -c 'import atheris; print(atheris.path())')/asan_with_fuzzer.so
fuzz: $(VENV)/.fuzz checked
	$(RUN_CHECKED) -m tests.fuzz $(CHECKED)/corpus -artifact_prefix=$(CHECKED)/ \
		-max_total_time=$(SECONDS_OF_FUZZING)

clean:
	rm -rf build dist *.egg-info $$(find mmgraph -name '*.so')

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet "setuptools>=77" "Cython>=3.1"
	$(BIN)/python -m pip install --quiet --no-build-isolation --editable .
	touch $@

$(VENV)/.dev $(VENV)/.bench $(VENV)/.fuzz: $(VENV)/.%: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet --no-build-isolation --editable ".[$*]"
	touch $@
