"""A frozen set in a text file or a MATLAB file. docs/files.md gives the rules."""

from collections.abc import Iterator

from polar_model.code import FROZEN, PolarCode
from polar_model.errors import InputError
from polar_model.formats import mat
from polar_model.formats.frozen_text import FLAGS, Words, check_size, words_of
from polar_model.formats.text import NUMBER, lines_of, opened
from polar_model.util.names import FROZEN_FORMS


def read_frozen(path: str, n: int, form: str = "list", k: int | None = None) -> list[int]:
    """Return the frozen leaves. `form` is one of FROZEN_FORMS, and only an order needs `k`."""
    if form not in FROZEN_FORMS:
        raise InputError(f"--frozen-as must be one of {', '.join(FROZEN_FORMS)}, got {form!r}")
    if form == "order" and k is None:
        raise InputError("--frozen-as order needs K, the number of leaves that are not frozen")
    if form != "order" and k is not None:
        raise InputError("FROZEN takes the place of K, unless --frozen-as order is given")
    if k is not None and not 0 < k <= n:
        raise InputError(f"need 0 < K <= N, got K={k} and N={n}")
    cells = _words(path)
    words, gaps = [one for one in cells if one[1]], [place for place, word in cells if not word]
    try:  # A mask or an order shows by itself whether it is complete, and a list does not.
        if k is not None:
            return _from_order(words, path, n, k)
        if form != "list":
            return _from_mask(words, path, n, frozen_flag=int(form == "mask"))
        if not gaps:
            return _from_list(words, path, n)
    except InputError:
        if not gaps:
            raise
    raise InputError(f"{gaps[0]}: a cell is empty, so a value may be lost; fill it or remove it")


def doubts(path: str, code: PolarCode) -> Iterator[str]:
    """Warn if the file seems to be misread. Leaf 0 is the worst on every channel."""
    if code.leaves[0] == FROZEN or FROZEN not in code.leaves:
        return
    if code.leaves[-1] == FROZEN:
        yield (
            f"{path} freezes the best leaf and not the worst. A list names the frozen leaves; "
            "with --frozen-as mask a 1 is frozen, and with info-mask a 0 is"
        )
    else:
        yield f"{path} does not freeze leaf 0, the worst. Leaves count from 0, not from 1"


def _from_list(words: Words, path: str, n: int) -> list[int]:
    if not words:
        raise InputError(f"{path} names no leaf; for a code with none frozen, give K")
    if len(frozen := _leaves(words, n, _other_form(words, n))) == n:
        raise InputError(f"{path} names every leaf{_other_form(words, n)}")
    return frozen


def _other_form(words: Words, n: int) -> str:
    """Say what a file that is no list of leaves looks like."""
    if len(words) > 2 and {_whole(word) for _, word in words} <= {0, 1}:
        return "; if it is a mask, give --frozen-as mask (1 is frozen) or info-mask"
    if sum(_whole(word) is not None for _, word in words) >= n:
        return "; if it orders all leaves by reliability, give --frozen-as order and K"
    return "; leaves count from 0" * any(_whole(word) == n for _, word in words)


def _leaves(words: Words, n: int, advice: str = "") -> list[int]:
    leaves: dict[int, None] = {}
    for place, word in words:
        if (leaf := _whole(word)) is None or not 0 <= leaf < n:
            raise InputError(
                f"{place}: {word[:20]!r} is not a leaf index from 0 to {n - 1}{advice}"
            )
        if leaf in leaves:
            raise InputError(f"{place}: leaf {leaf} is listed twice{advice}")
        leaves[leaf] = None
    return [*leaves]


def _from_mask(words: Words, path: str, n: int, frozen_flag: int) -> list[int]:
    flags: list[int | None] = []
    for place, word in words:
        flags += map(int, word) if not word.strip("01") else [_whole(FLAGS.get(word.lower(), word))]
        if flags[-1] not in (0, 1):
            raise InputError(f"{place}: a mask holds only 0 and 1, not {word[:20]!r}")
    if len(flags) != n:
        raise InputError(f"{path} has {len(flags)} flags, but a mask has N={n}")
    return [leaf for leaf, flag in enumerate(flags) if flag == frozen_flag]


def _from_order(words: Words, path: str, n: int, k: int) -> list[int]:
    """An order of a longer code serves too, as that of TS 38.212 does."""
    if len(words) > 3 and _whole(words[0][1]) == len(words) - 3 and words[1][1].isalpha():
        words = words[3:]  # AFF3CT's heading: the length, the channel and its noise.
    if len(words) < n:
        raise InputError(f"{path} has {len(words)} leaves, but an order has all N={n}")
    order = _leaves(
        words, len(words), _other_form(words, len(words) + 1) or "; leaves count from 0"
    )
    order = [leaf for leaf in order if leaf < n]
    best_first = order[::-1] if order[0] == 0 else order  # Leaf 0 is the worst on every channel.
    return sorted(best_first[k:])


def _whole(word: str) -> int | None:
    return int(float(word)) if NUMBER.fullmatch(word) and float(word).is_integer() else None


def _words(path: str) -> Words:
    with opened(path) as file:
        if not mat.is_mat(file.peek(32)):
            return words_of(lines_of(file, path), path)
        with mat.variables(file, path) as found:
            arrays = [name for name in found if found[name].size > 1] or [*found]
            named = [name for name in arrays if name.lower().startswith("frozen")]
            if len(named or arrays) != 1:
                listed = ", ".join(arrays) or "none"
                raise InputError(f"{path} needs one array, or one named frozen; it has {listed}")
            check_size((chosen := found[(named or arrays)[0]]).size, path)
            return [(path, str(value)) for value in chosen.load().ravel("F").tolist()]
