# Sets up .venv, then hands over to polardv: `make X NAME=value` is `polardv X --name value`.
PYTHON ?= python3
override VENV := .venv
BIN := $(VENV)/bin
COMMANDS := $(filter-out help setup test docs,$(MAKECMDGOALS))
# A copied .venv would still run the original's sources, so the stamp names this folder.
STAMP := $(VENV)/.installed-$(firstword $(shell pwd -P | cksum))

# Every variable on the command line is passed on, so that a misspelt one is an error.
# polardv itself takes from the environment those that its command knows.
GIVEN = $(foreach name,$(.VARIABLES),$(if $(filter command,$(origin $(name))),$(name)))
# A value is taken as typed, unless it speaks make's own language: $(NAME), ${NAME} or $$.
OPENINGS := $$( $${ $$$$
SPEAKS_MAKE = $(strip $(foreach opening,$(OPENINGS),$(findstring $(opening),$(value $1))))
VALUE = $(if $(call SPEAKS_MAKE,$1),$($1),$(value $1))
OPTIONS = $(foreach name,$(filter-out PYTHON,$(GIVEN)),'--$(name)=$(subst ','\'',$(call VALUE,$(name)))')

.PHONY: help setup test docs $(COMMANDS)

help: setup
	@echo "make setup    install into $(VENV); every other target does this first"
	@echo "make test     run the CI checks: lint, types, imports, the manual and pytest; LONG=1 adds the long tests"
	@echo "make docs     build the manual into out/site"
	@echo "Each option --name below is also the make variable NAME, as in: make sim TOP=srlist L=4"
	@$(BIN)/polardv --help
	@for command in sim regress sweep signoff study; do echo; $(BIN)/polardv $$command --help; done
	@echo; echo "For the options of any other command, run: $(BIN)/polardv COMMAND --help"

setup: $(STAMP)

# Under a lock, so that of two jobs in one checkout the second finds it done.
$(STAMP): pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
	  { echo "polar-dv needs Python 3.11 or newer; name one with PYTHON=" >&2; exit 2; }
	@{ flock 9 && [ -n "$$(find $@ $(^:%=-newer %) 2>/dev/null)" ] || { \
	  echo "installing the Python packages into $(VENV)" >&2 && \
	  $(PYTHON) -m venv --clear $(VENV) && \
	  $(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt -e . && \
	  $(BIN)/python -m compileall -q ci compat models tb && touch $@; }; } 9>>$(VENV).lock

# With exec, since make passes a SIGTERM on only to its own child.
$(COMMANDS): setup
	@exec env POLARDV_MAKE=1 $(BIN)/polardv $@ $(OPTIONS)

docs: setup
	$(BIN)/mkdocs build

test: docs
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/polardv lint
	$(BIN)/pytest -n auto --dist worksteal $(if $(filter 1,$(LONG)),-m '')
