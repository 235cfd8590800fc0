# A front for CMake. Each target first installs what it needs and says so; see scripts/setup.

PREFIX ?= /usr/local
BUILD ?= build
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
VENV := .venv/bin
PYTHON := -DSUREHULL_PYTHON=ON -DPython_EXECUTABLE="$(CURDIR)/$(VENV)/python"
PYTEST = $(VENV)/pytest -q --numprocesses $(JOBS) --maxprocesses 4
CTEST = ctest --output-on-failure --parallel $(JOBS) --test-dir
SANITIZERS := address,undefined,float-cast-overflow
CHECKED := -DSUREHULL_TESTS=ON -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="-O2 -g1"
CLANG := -DCMAKE_C_COMPILER=clang $(CHECKED)
LINT_BUILD ?= $(BUILD)-lint
FUZZ ?= -max_total_time=180

C_FILES = $(shell find include src formats cli mpi python tests fuzz bench examples \
                       \( -name '*.[ch]' -o -name '*.cpp' \) ! -path 'tests/release/include/*')

# The tests of the command that run under the sanitizers, less those that repeat what the C tests
# cover there or take many runs.
SANITIZED_TESTS = read command own_oracle halfspace formats verify
SLOW_TESTS = same_bytes or examples_in_the_help or small_systems or any_buffer or any_scale

# $(call build,FOLDER,CMAKE OPTIONS[,TARGETS])
build = cmake -S . -B $(1) -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF $(2) >/dev/null && \
        cmake --build $(1) --parallel $(JOBS) -- --no-print-directory --silent $(3)

# $(call cross,PLATFORM[,TARGETS]), with the toolchain file cmake/cross/PLATFORM.cmake
cross = scripts/sources $(BUILD)-sources && \
        $(call build,$(BUILD)-$(1),--toolchain cmake/cross/$(1).cmake --no-warn-unused-cli \
        -DSUREHULL_SOURCES="$(abspath $(BUILD)-sources)" -DSUREHULL_TESTS=ON -DSUREHULL_WERROR=ON,$(2))

.PHONY: all mpi run test sanitize test-races fuzz soak test-vendoring test-arm test-windows \
        test-wasm link-macos lint format bench performance bench-rounded bench-noisy bench-oracles \
        bench-dimensions bench-spatial test-clients scaling experiments wheel test-wheel install clean
.NOTPARALLEL:

all:
	@scripts/setup build
	@$(call build,$(BUILD))

mpi:
	@scripts/setup build mpi
	@$(call build,$(BUILD),-DSUREHULL_MPI=ON)

run: all
	@scripts/demo $(BUILD)/surehull "$$FILE"

# OPTIONS go to CMake.
test:
	@scripts/setup build test mpi
	@$(call build,$(BUILD),-DSUREHULL_TESTS=ON -DSUREHULL_MPI=ON $(PYTHON) $(OPTIONS))
	$(CTEST) $(BUILD)
	SUREHULL_BUILD=$(BUILD) $(PYTEST) -rs

# A larger quarantine keeps the kernel busier than the tests.
sanitize: export ASAN_OPTIONS ?= quarantine_size_mb=32:allocator_release_to_os_interval_ms=-1
sanitize:
	@scripts/setup build test
	@$(call build,$(BUILD)-sanitize,$(CHECKED) -DSUREHULL_SANITIZE=$(SANITIZERS))
	FAULT_STEP=23 $(CTEST) $(BUILD)-sanitize
	SUREHULL_BUILD=$(BUILD)-sanitize $(PYTEST) $(SANITIZED_TESTS:%=tests/cli/test_%.py) \
	    -k "not ($(SLOW_TESTS))"

test-races:
	@scripts/setup build test clang
	@$(call build,$(BUILD)-races,$(CLANG) -DSUREHULL_SANITIZE=thread,test_threads test_parallel test_parallel_arrays test_pieces)
	$(CTEST) $(BUILD)-races -R 'threads|parallel|pieces'

# FUZZ holds libFuzzer's flags, and the names of the fuzzers if not all are to run.
fuzz:
	@scripts/setup build test clang
	@$(call build,$(BUILD)-fuzz,$(CLANG) -DSUREHULL_FUZZ=ON -DSUREHULL_SANITIZE=$(SANITIZERS),fuzzers)
	$(VENV)/python fuzz/run.py $(BUILD)-fuzz $(FUZZ)

soak:
	@scripts/setup build test
	@$(call build,$(BUILD),-DSUREHULL_TESTS=ON,soak)
	$(BUILD)/tests/soak exact 1000000
	$(BUILD)/tests/soak noisy 100000 1000000

# SciPy's own tests and its clients, on surehull.spatial.
test-clients:
	@scripts/setup build test clients
	@$(call build,$(BUILD),$(PYTHON))
	SUREHULL_BUILD=$(BUILD) $(PYTEST) --dist loadfile tests/clients

# The library's sources in other projects' builds.
test-vendoring: all
	@scripts/setup test
	SUREHULL_BUILD=$(BUILD) $(PYTEST) tests/portability/test_vendoring.py

# The NEON kernel, and the predicates where the compiler could fuse their arithmetic.
test-arm:
	@scripts/setup build cross arm
	@$(call cross,arm,test_kernels test_prefilter test_predicates)
	$(CTEST) $(BUILD)-arm -R 'kernels|prefilter|predicates'

test-windows: export WINEPREFIX = $(abspath $(BUILD)-windows/wine)
test-windows: export WINEDEBUG = -all
test-windows: export LC_ALL = C.UTF-8
test-windows: all
	@scripts/setup test cross windows
	@$(call cross,windows)
	@wineboot --init >$(BUILD)-windows/wineboot.log 2>&1
	$(CTEST) $(BUILD)-windows
	SUREHULL_BUILD=$(BUILD) $(PYTEST) tests/portability/test_windows.py

# Debian's Emscripten needs Debian's modules, which another Node would not look for.
test-wasm: export NODE_PATH = /usr/share/nodejs
test-wasm:
	@scripts/setup build cross wasm
	@$(call cross,wasm)
	$(CTEST) $(BUILD)-wasm

# The library, the command and the C tests. They are not run.
link-macos:
	@scripts/setup build cross macos
	@$(call cross,macos)
	@llvm-objdump --macho --dylibs-used $(BUILD)-macos/libsurehull.dylib $(BUILD)-macos/surehull

lint:
	@scripts/setup build test mpi bench lint
	@$(call build,$(LINT_BUILD),-DSUREHULL_TESTS=ON -DSUREHULL_BENCH=ON -DSUREHULL_WERROR=ON \
	                            -DSUREHULL_MPI=ON $(PYTHON))
	@echo clang-format && clang-format --dry-run --Werror $(C_FILES)
	@echo clang-tidy && scripts/tidy $(LINT_BUILD) $(JOBS)
	$(VENV)/ruff format --check
	$(VENV)/ruff check
	$(VENV)/mypy --strict python cli scripts bench examples fuzz
	$(VENV)/python scripts/check_tree.py

format:
	@scripts/setup lint
	@clang-format -i $(C_FILES)
	$(VENV)/ruff format

# About five minutes.
bench:
	@scripts/setup build bench peers plots wheel
	@$(call build,$(BUILD),-DSUREHULL_BENCH=ON -DSUREHULL_BENCH_CGAL=ON $(PYTHON))
	@bash -eo pipefail -c '{ $(BUILD)/bench-speed; $(BUILD)/bench-scaling; $(BUILD)/bench-delaunay; \
	    echo; PYTHONPATH=$(BUILD)/python $(VENV)/python bench/awkward.py; \
	    $(VENV)/python bench/commands.py $(BUILD)/surehull; echo; \
	    PYTHONPATH=$(BUILD)/python $(VENV)/python bench/beside_scipy.py; } | tee $(BUILD)/bench.md'

# The same, and it rewrites the tables and the plot of docs/performance.md.
performance: bench
	$(VENV)/python bench/performance.py $(BUILD)/bench.md docs

# About five minutes. It rewrites the table of "More dimensions" in docs/performance.md.
bench-dimensions:
	@scripts/setup build bench peers plots
	@$(call build,$(BUILD),-DSUREHULL_BENCH=ON -DSUREHULL_BENCH_CGAL=ON,bench-dimensions)
	$(BUILD)/bench-dimensions > $(BUILD)/dimensions.md
	$(VENV)/python bench/pages.py docs/performance.md dimensions $(BUILD)/dimensions.md

# About three minutes. It rewrites the tables of "In SciPy's place" in docs/performance.md.
bench-spatial:
	@scripts/setup build wheel plots clients
	@$(call build,$(BUILD),$(PYTHON))
	@for name in spatial clients; do \
	    PYTHONPATH=$(BUILD)/python $(VENV)/python bench/$$name.py > $(BUILD)/$$name.md && \
	    $(VENV)/python bench/pages.py docs/performance.md $$name $(BUILD)/$$name.md || exit; done

# About two minutes. It rewrites the tables of "Tolerances and budgets" in docs/performance.md.
bench-rounded:
	@scripts/setup build bench plots wheel
	@$(call build,$(BUILD),$(PYTHON))
	PYTHONPATH=$(BUILD)/python:tests $(VENV)/python bench/rounded.py $(BUILD)/surehull docs $(MESHES)

# About five minutes. It rewrites the noisy algorithms' tables and plot in docs/performance.md.
bench-noisy:
	@scripts/setup build bench plots
	@$(call build,$(BUILD),-DSUREHULL_BENCH=ON)
	{ $(BUILD)/bench-calls && $(BUILD)/bench-noisy_scaling && $(BUILD)/bench-rounds; } > $(BUILD)/noisy.md
	$(VENV)/python bench/noisy.py $(BUILD)/noisy.md docs

# About ten minutes. It rewrites the tables of "Real oracles" in docs/performance.md.
bench-oracles:
	@scripts/setup build bench plots
	@$(call build,$(BUILD),-DSUREHULL_BENCH=ON)
	$(BUILD)/bench-oracles > $(BUILD)/oracles.md
	$(VENV)/python bench/real_oracles.py $(BUILD)/oracles.md docs

# It rewrites the tables of docs/scaling.md.
scaling: mpi
	@scripts/setup bench plots
	$(VENV)/python bench/ranks.py $(BUILD) docs

# About a quarter of an hour. It rewrites the tables and plots of docs/paper.md.
experiments:
	@scripts/setup build bench plots
	@$(call build,$(BUILD),-DSUREHULL_BENCH=ON)
	$(BUILD)/bench-experiments failures > $(BUILD)/failures.tsv
	$(BUILD)/bench-experiments costs > $(BUILD)/costs.tsv
	$(VENV)/python bench/report.py $(BUILD)/costs.tsv $(BUILD)/failures.tsv docs

# The source archive, and from that the wheel, in dist/.
wheel:
	@scripts/setup build wheel
	rm -rf dist
	CMAKE_BUILD_PARALLEL_LEVEL=$(JOBS) $(VENV)/python -m build --quiet
	PATH="$(CURDIR)/$(VENV):$$PATH" auditwheel repair --strip -w dist dist/*-linux_*.whl 2>&1 | tail -n 1
	rm dist/*-linux_*.whl

test-wheel: wheel
	scripts/try-wheel dist/*.whl

install: all
	cmake --install $(BUILD) --prefix "$(PREFIX)"

clean:
	rm -rf dist $(BUILD) $(addprefix $(BUILD)-,sanitize races fuzz lint sources arm windows wasm macos)
