"""Chooses the modules in which a survivor may be proved equivalent: its own, then its parent's."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from polar_flow.flows.mutate.elaboration import Module
from polar_flow.flows.mutate.mutant import Mutant

SCOPES = "its module", "its module and those below", "its parent"
_MOST_BITS = 3000  # Of a module that holds no mutant and is kept. A larger one takes too long.


def groups(
    modules: Mapping[str, Module], mutants: Iterable[Mutant], scope: str
) -> list[tuple[frozenset[str], list[Mutant]]]:
    """Return the modules to keep for each group. Leave out what the scope before this has tried."""
    found, level = defaultdict(list), SCOPES.index(scope)
    for mutant in mutants:
        kept = _kept(modules, mutant, level)
        if kept and not (level and kept == _kept(modules, mutant, level - 1)):
            # A switch makes a constant index a variable, which can take very many gates.
            found[kept, mutant.kind == "wrong index"].append(mutant)
    return [(kept, group) for (kept, _), group in found.items()]


def _kept(modules: Mapping[str, Module], mutant: Mutant, level: int) -> frozenset[str]:
    def parents(names: set[str]) -> set[str]:
        return {name for name, module in modules.items() if names & module.children.keys()}

    kept = {name for name, module in modules.items() if module.holds(mutant)}
    if not kept or any(modules[name].initialises for name in kept):  # No switch is on that early.
        return frozenset()
    if level == 2:
        kept |= parents(kept)
    below = kept if level else set()
    while below := {child for name in below for child in modules[name].children}:
        below = {name for name in below if modules[name].bits <= _MOST_BITS}
        kept |= below
    kept |= {name for name, module in modules.items() if module.reaches_out}
    while above := parents(kept) - kept:
        kept |= above
    return frozenset(kept)
