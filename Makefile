# Sets up .venv, then hands over to polardv: `make X NAME=value` is `polardv X --name value`.
PYTHON ?= python3
override VENV := .venv
BIN := $(VENV)/bin
COMMANDS := sim regress sweep synth signoff bench configs lint
# A copied .venv would still run the original's sources, so the stamp names this folder.
STAMP := $(VENV)/.installed-$(firstword $(shell pwd -P | cksum))

# Every variable on the command line is passed on, so that a misspelt one is an error.
# Of those in the environment, only these are.
FROM_ENVIRONMENT := TOP L SMAX NMAX TEST SEED LINK SNR FRAMES VECTORS WAVES RTL OUT SINCE SHARD REFERENCE
set_by = $(foreach name,$(2),$(if $(filter $(1),$(origin $(name))),$(name)))
NOT_EMPTY = $(foreach name,$(FROM_ENVIRONMENT),$(if $($(name)),$(name)))
GIVEN = $(call set_by,command,$(.VARIABLES)) $(call set_by,environment,$(NOT_EMPTY))
OPTIONS = $(foreach name,$(filter-out PYTHON,$(GIVEN)),'--$(name)=$(subst ','\'',$($(name)))')

.PHONY: help setup test $(COMMANDS)

help: setup
	@echo "make setup    install into $(VENV); every other target does this first"
	@echo "make test     all that CI runs: lint, types, pytest"
	@echo "An option --name below is the variable NAME, as in: make sim TOP=srlist L=4"
	@for command in $(COMMANDS); do echo; $(BIN)/polardv $$command --help; done

setup: $(STAMP)

$(STAMP): pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
	  { echo "polar-dv needs Python 3.11 or newer; name one with PYTHON=" >&2; exit 2; }
	@echo "installing the Python packages into $(VENV)" >&2
	@$(PYTHON) -m venv --clear $(VENV)
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt -e .
	@touch $@

$(COMMANDS): setup
	@POLARDV_MAKE=1 $(BIN)/polardv $@ $(OPTIONS)

test: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/polardv lint
	$(BIN)/pytest -n auto --dist worksteal
