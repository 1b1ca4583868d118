# Each target sets up what it needs, in a virtual environment of its own.

PYTHON ?= python3
EXTRAS ?= test
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)
SOURCES := pyproject.toml CMakeLists.txt $(shell find core bindings -type f)
INSTALL := $(BIN)/pip install --quiet --no-build-isolation --config-settings=build-dir=build/python -e

# The builds of the C++ tests. `$(call compile,BUILD,TARGET)` makes one in build/BUILD.
release := -DCMAKE_BUILD_TYPE=Release
sanitized := -DDECREMA_SANITIZE=address,undefined -DCMAKE_CXX_FLAGS="-O1 -g1"
threads := -DDECREMA_SANITIZE=thread -DCMAKE_CXX_FLAGS="-O1 -g1"
fuzzed := -DDECREMA_SANITIZE=fuzzer-no-link,address,undefined -DCMAKE_CXX_FLAGS="-O2 -g1" \
    -DCMAKE_CXX_COMPILER=clang++
clang := -DCMAKE_CXX_FLAGS="-O1 -U__SSE2__" -DCMAKE_CXX_COMPILER=clang++ -DDECREMA_UNITY=OFF
arm := -DCMAKE_CXX_FLAGS=-O2 -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DCMAKE_SYSTEM_NAME=Linux \
    -DCMAKE_CROSSCOMPILING_EMULATOR="qemu-aarch64;-L;/usr/aarch64-linux-gnu"
COUNTING := -O2 -fprofile-instr-generate -fcoverage-mapping
covered := -DCMAKE_CXX_FLAGS="$(COUNTING)" -DCMAKE_CXX_COMPILER=clang++
define compile
$(BIN)/cmake -S . -B build/$1 -G Ninja --log-level=WARNING -DDECREMA_TESTS=ON -DDECREMA_WERROR=ON $($1)
MAKEFLAGS= $(BIN)/cmake --build build/$1 --target $2
endef

.PHONY: demo test test-python test-core test-clang test-arm lint docs serve-docs bench coverage
.PHONY: soak soak-release soak-sanitized soak-threads soak-trials fuzz fuzz-core fuzz-python

demo: .venv/built
	$(BIN)/decrema demo

test: test-core test-python

test-python: .venv/with-$(EXTRAS)
	$(BIN)/pytest -n auto --doctest-modules src tests

test-core: .venv/tools
	$(call compile,sanitized,all)
	$(BIN)/ctest --test-dir build/sanitized --parallel 2 --output-on-failure

# Other compilers, and the code for processors without SSE2.
test-clang test-arm: test-%: .venv/tools
	$(call compile,$*,soak)
	$(BIN)/ctest --test-dir build/$* --tests-regex short_soak --output-on-failure

CHANGES ?= 100000000
SEED ?= 0

soak: soak-release soak-sanitized soak-threads soak-trials

soak-release: MOST_NODES ?= 400000
soak-sanitized soak-threads: MOST_NODES ?= 100000
soak-release: SHARE := 1
soak-sanitized: SHARE := 50
soak-threads: SHARE := 100
soak-release soak-sanitized soak-threads: soak-%: .venv/tools
	$(call compile,$*,soak)
	build/$*/soak $$(($(CHANGES) / $(SHARE) + 1)) $(SEED) $(MOST_NODES)

soak-trials: .venv/tools
	$(call compile,release,many_trials)
	build/release/many_trials

FUZZ_SECONDS ?= 120
FUZZ_FLAGS = -max_total_time=$(FUZZ_SECONDS) -max_len=1500 -timeout=10 -artifact_prefix=build/

fuzz: fuzz-core fuzz-python

fuzz-core: .venv/tools
	$(call compile,fuzzed,fuzz_operations fuzz_divider fuzz_scanner)
	for name in operations divider scanner; do mkdir -p build/corpus/$$name; \
	    build/fuzzed/fuzz_$$name $(FUZZ_FLAGS) -len_control=0 -print_funcs=0 build/corpus/$$name || exit; done

fuzz-python: .venv/with-test
	$(BIN)/pip install --quiet atheris
	for harness in tests/fuzz/fuzz_*.py; do $(BIN)/python $$harness $(FUZZ_FLAGS) || exit; done

# The counting modules replace the installed ones, until another target installs those again.
coverage: export LLVM_PROFILE_FILE := $(CURDIR)/build/profiles/%m.profraw
coverage: REPORT = -instr-profile=build/profiles/all -ignore-filename-regex='tests/|bindings/|.venv/' \
    build/covered/soak $$(printf -- '-object=%s ' build/covered/*_test build/covered-python/_*.so)
coverage: .venv/with-test
	rm -rf build/profiles .venv/built .venv/with-*
	$(call compile,covered,all)
	$(BIN)/ctest --test-dir build/covered --parallel 2 --output-on-failure
	CXX=clang++ $(BIN)/pip install --quiet --no-build-isolation -C build-dir=build/covered-python \
	    -C cmake.build-type=None -C cmake.define.CMAKE_CXX_FLAGS="$(COUNTING) -DDECREMA_ASSERTIONS" -e .
	$(BIN)/pytest tests/test_graph.py tests/test_division.py tests/test_supply.py tests/io/tables/test_edges.py
	llvm-profdata merge -o build/profiles/all build/profiles/*.profraw
	llvm-cov show -show-branches=count -show-instantiations=false $(REPORT) >build/coverage.txt
	llvm-cov report -show-region-summary=false $(REPORT)

lint: .venv/with-$(EXTRAS)
	$(BIN)/pip install --quiet "ruff==0.17.7" "mypy==2.4.1" "clang-format==23.1.5" "import-linter==2.18"
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	git ls-files '*.cpp' '*.hpp' | xargs clang-format --dry-run --Werror

docs: .venv/with-docs
	$(BIN)/mkdocs build --strict

serve-docs: .venv/with-docs
	$(BIN)/mkdocs serve

bench: .venv/with-bench
	$(BIN)/python -m benchmarks $(SECTIONS) $(if $(NETWORKS),--networks "$(NETWORKS)")

.venv/tools:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --upgrade pip "scikit-build-core>=0.11" "nanobind>=3.1,<4" cmake ninja
	touch $@

.venv/built: .venv/tools $(SOURCES)
	$(INSTALL) .
	touch $@

.venv/with-%: .venv/tools $(SOURCES)
	$(INSTALL) ".[$*]"
	touch $@
