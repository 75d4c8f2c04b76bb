PYTHON ?= python3
BIN := .venv/bin
# Where this branch left main; on main itself, the commit before the last one to edit the rulebook.
GATE_BASE ?= $(shell .ci/gate-base)
# For `make peers`; with none named, all five.
ENGINES :=
LOCK := uv pip compile -q pyproject.toml --universal --python-version 3.11 --generate-hashes --no-header

.PHONY: demo test test-long test-install lint gate gate-trials peers mutants mutants-sample solve pin bench lock clean

demo: .venv/ready  ## Prove the theorems and certify the reference engine
	$(BIN)/yobine prove $(if $(PROOF_REPORT),--json "$(PROOF_REPORT)")
	$(BIN)/yobine certify --venue tokyo --date 2026-01-05 -- $(BIN)/yobine serve

test: .venv/ready
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

test-long: .venv/ready  ## The slowest tests again, on the dates and inputs that `make test` leaves out
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal -m long

test-install: .venv/ready  ## Install from a wheel and from a git URL, outside the checkout
	$(BIN)/pytest -q -m install tests/command/test_install.py

lint: .venv/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

gate: .venv/ready  ## Judge what has been done to the built-in rulebook since GATE_BASE
	$(BIN)/yobine gate --base "$(GATE_BASE)" spec/yobine_spec/rulebook/builtin

gate-trials: .venv/ready  ## Compare the gate with brute force on thousands of random edits
	GATE_EDITS=2000 $(BIN)/pytest -q -n auto tests/gate/test_random_edits.py

peers: .venv-peers/ready  ## Certify five third-party engines; needs node, npm, apt-get and unshare
	.venv-peers/bin/python examples/certify_peers.py $(ENGINES)

mutants: .venv/ready  ## Measure the suite against every mutant of the reference
	$(BIN)/python -m mutants

mutants-sample: .venv/ready
	$(BIN)/python -m mutants --sample 0 --jobs 1

solve: .venv/ready  ## Find the solver's cases again, after a change to a rule or a table
	$(BIN)/python -m yobine_conformance.cases.solved

pin: .venv/ready  ## Add what is new in the API, flags, protocol and reports to what is promised
	$(BIN)/python tests/promises/surface.py

bench: .venv/ready .venv-peers/ready  ## Every figure of docs/figures.md but the audit's longest
	@$(BIN)/python benchmarks/timing.py
	.venv-peers/bin/python benchmarks/engines.py
	$(BIN)/python benchmarks/depth.py
	$(BIN)/python benchmarks/commands.py
	$(BIN)/python benchmarks/gate.py
	$(BIN)/python benchmarks/opening.py
	$(BIN)/python benchmarks/buyback.py
	$(BIN)/python benchmarks/audit.py

# The third-party engines get an environment of their own: pams holds numpy back.
.venv/ready: requirements/dev.txt
.venv-peers/ready: requirements/peers.txt
# Compiling all of scipy, of which pams uses one function, would be most of the install.
.venv-peers/ready: PIP_FLAGS := --no-compile
.venv/ready .venv-peers/ready: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "yobine needs Python 3.11 or later: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install -q $(PIP_FLAGS) --require-hashes -r $(filter %.txt,$^)
	$(@D)/bin/python -m pip install -q --no-deps --no-build-isolation -e .
	touch $@

lock:  ## Re-resolve requirements/ after editing pyproject.toml; needs uv
	$(LOCK) --group dev --all-extras -o requirements/dev.txt
	$(LOCK) --group peers --extra fix -o requirements/peers.txt

clean:
	rm -rf .venv .venv-peers dist examples/nodejs-order-book/node_modules
