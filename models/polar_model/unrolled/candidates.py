"""Which words of a Rate-1 or SPC node can survive. The kernel builds no others.

A word is a set of flips: bit r stands for the r-th weakest LLR. It is never better than one that
lacks a flip, or has a weaker bit in its place. Where a sorted list enters a Rate-1 node, nor is it
better than an earlier path's hard decisions. With a whole list of those ahead of it, it is out.
"""

from functools import cache
from itertools import product


@cache
def flips(splits: int, before: int, paths: int, ordered: bool) -> tuple[tuple[int, int], ...]:
    """Return the parent and the flips of each candidate, in the order that breaks ties."""
    words = product(range(before), range(1 << splits))
    return tuple((by, word) for by, word in words if _no_worse(word) + by * ordered <= paths)


@cache
def _no_worse(word: int) -> int:
    """Count the words that cost at most what `word` does, whatever the LLRs. It is one of them."""
    ranks = range(word.bit_length())
    return sum(
        all((other >> r).bit_count() <= (word >> r).bit_count() for r in ranks)
        for other in range(word + 1)
    )
