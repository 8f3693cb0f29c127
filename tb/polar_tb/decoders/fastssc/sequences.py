"""The tests that are the Fast-SSC decoder's own."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import cast

import numpy as np

from polar_model.code import FROZEN, INFO, MAX_N, MIN_N, PARITY, Check, PolarCode
from polar_model.crc import CRCS
from polar_model.fastssc import operations as ops
from polar_model.fastssc import packet
from polar_model.fastssc.model import PAPER_CODES, FastSsc
from polar_model.fastssc.operations import MERGES, Op
from polar_model.fastssc.program import OP, STAGE
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_model.util.arrays import Indices
from polar_tb.core.no_model import sizes_of
from polar_tb.decoders.fastssc.fields import field_limits
from polar_tb.seq_lib import Drain, Frame, Reset, Step, Stimulus, by_name, random_codes
from polar_tb.seq_lib.common import COMMON, among_good_frames

_TURNS = Op.F, Op.G, Op.G0


def legal_operations(pe: int) -> list[tuple[Op, int]]:
    """Return each operation with each of its stages. No program combines the root."""
    pairs = ((op, stage) for op in Op for stage in ops.stages(op, pe))
    return [(op, stage) for op, stage in pairs if op not in ops.COMBINES or stage < ops.TOP_STAGE]


def _compiler(make: Stimulus, merges: Iterable[Op] = MERGES) -> FastSsc:
    return replace(cast(FastSsc, sizes_of(make.model)), merges=frozenset(merges))


def _llrs(make: Stimulus, config: bytes, n: int) -> Iterator[Frame]:
    """Yield LLRs of any sign: small ones, which tie, and large ones, which saturate."""
    for size in 2, int(make.model.arithmetic.llr_max):
        yield Frame(config, packets.pack_llrs(make.rng.integers(-size, size + 1, n).astype(float)))


def _leaves_for(op: Op, stage: int) -> bytes:
    """Return leaves whose program has `op` with its largest node at `stage`."""
    size, parts = 1 << stage, MERGES.get(op, (op,))
    half, mixed = size // 2, bytes([INFO, FROZEN, INFO, INFO])  # No special node has these.
    if op in ops.COMBINES:
        lefts = [1 << stage - 1 - turn for turn in range(len(parts))]
        fill = mixed if parts[0] == Op.C else bytes(4)
        return fill * (sum(lefts) // 4) + mixed * (lefts[-1] // 4)
    zero, other, one = bytes(half), mixed * (half // 4), bytes([INFO] * half)
    rep, spc = bytes(half - 1) + one[:1], bytes(1) + one[1:]
    return {
        Op.G0: zero + other,
        Op.Fx2: bytes(half // 4) + other[half // 4 :] + other,
        Op.G0x2: zero + bytes(half // 2) + other[half // 2 :],
        Op.F_G0: bytes(half // 2) + other[half // 2 :] + other,
        Op.P_R1: other + one,
        Op.P_01: zero + one,
        Op.P_RSPC: other + spc,
        Op.P_0SPC: zero + spc,
        Op.Rep: zero + rep,
        Op.RepSPC: rep + spc,
        Op.F_Rep: rep + other,
        Op.Rep_RepSPC: rep + bytes([0, 0, 0, INFO, 0, INFO, INFO, INFO]),
        Op.Rep_Rate1: rep + one,
        Op.Rate0_ML: zero + other,
    }.get(op, mixed * (size // 4))


def operations(make: Stimulus) -> Iterator[Step]:
    """Every operation at each of its stages: at the root, and as a left and a right child."""
    for op, stage in legal_operations(cast(FastSsc, make.model).pe):
        compiler = replace(_compiler(make, {op} & set(MERGES)), optimal=True)
        own = _leaves_for(op, stage)
        size, rest = 1 << stage, bytes([INFO])
        trees = [own.ljust(2 * size, rest), (bytes(size) + own).ljust(4 * size, rest), own]
        codes = [PolarCode(leaves.ljust(MIN_N, rest)) for leaves in trees if len(leaves) <= MAX_N]
        placed = (compiler.program(code).rows[:, [OP, STAGE]].tolist() for code in codes)
        codes = [code for code, rows in zip(codes, placed, strict=True) if [op, stage] in rows]
        assert codes, f"no code has {op.label} at stage {stage}"
        for code in codes:
            yield from _llrs(make, compiler.configure(code), code.n)


def ml_nodes(make: Stimulus) -> Iterator[Step]:
    """All 81 ways to make four leaves frozen, information or parity checks, alone and merged."""
    for frozen in 0, 0, 4, 4:
        nodes = make.rng.permutation(list(product((FROZEN, INFO, PARITY), repeat=4))).tolist()
        for part in nodes[:27], nodes[27:54], nodes[54:]:
            leaves = bytes([INFO] * 64) + b"".join(bytes(frozen) + bytes(node) for node in part)
            code = PolarCode(leaves.ljust(512, bytes([INFO])))
            yield from _llrs(make, _compiler(make).configure(code), code.n)
    for n in 256, MAX_N:  # Skipped leaves put the message behind, so a parity check has to wait.
        code = PolarCode(bytes([INFO] * 32 + [FROZEN] * (n - 36) + [PARITY, INFO] * 2))
        yield from _llrs(make, _compiler(make).configure(code), n)
    for roles in product((FROZEN, INFO, PARITY), repeat=4) if make.thorough else ():
        code = PolarCode(bytes([INFO] * 5 + [FROZEN] * 55 + [*roles]))
        for signs in product((-1.0, 1.0), repeat=4):  # They reach the node at full size.
            word = 1.0 - 2.0 * code.encode(make.bits(code.payload_bits))
            llrs = word * np.tile(signs, 16) * make.model.arithmetic.llr_max
            yield Frame(_compiler(make).configure(code), packets.pack_llrs(llrs))
    longest = PolarCode(bytes([INFO, FROZEN, INFO, INFO]) * (MAX_N // 4))
    yield from _llrs(make, _compiler(make, ()).configure(longest), MAX_N)


def searches(make: Stimulus) -> Iterator[Step]:
    """SPC nodes whose weakest bit lies in each eighth, alone or tied with a later one."""
    for stage, eighth in product(range(5, 11), range(8)):
        code, half = PolarCode(_leaves_for(Op.P_0SPC, stage)), 1 << stage - 1
        llrs = np.concatenate([np.zeros(half), make.rng.integers(3, 8, half)], dtype=float)
        weakest = half + eighth * half // 8 + make.below(half // 8)
        llrs[[weakest, weakest + make.below(2) * make.below(2 * half - weakest)]] = 2
        llrs[half + make.below(half)] *= -1
        yield Frame(make.model.configure(code), packets.pack_llrs(llrs))
    for op, stage, eighth in product(
        (Op.P_0SPC, Op.P_RSPC), range(5, 10), range(8 * make.thorough)
    ):
        size = 1 << stage  # As a left child, so that its sums are used.
        code = PolarCode(_leaves_for(op, stage) + bytes([INFO]) * size)
        llrs = make.rng.integers(5, 8, 2 * size).astype(float)
        weakest = (8 * eighth + make.below(8)) * size // 128
        llrs[[weakest, weakest + size // 2]] = -1
        yield Frame(make.model.configure(code), packets.pack_llrs(llrs))
    for stage, top in product(range(5, 10), (1, make.model.arithmetic.llr_max)):  # All are tied.
        code, half = PolarCode(bytes(1 << stage) + _leaves_for(Op.P_0SPC, stage)), 1 << stage - 1
        llrs = np.tile(np.where(np.arange(half) == make.below(half), -top, top), 4)
        yield Frame(make.model.configure(code), packets.pack_llrs(llrs.astype(float)))
    # The weakest lies just below a power of two, and all others just above. Both halves add up.
    for stage, power in product((7, 10), range(1, int(make.model.arithmetic.llr_max).bit_length())):
        code, half = PolarCode(_leaves_for(Op.P_0SPC, stage)), 1 << stage - 1
        sums = make.rng.integers(1 << power, 3 << power - 1, half)
        sums[make.below(half)] = (1 << power) - 1
        signs = np.where(np.arange(half) == make.below(half), -1.0, 1.0)
        llrs = np.concatenate([sums // 2 * signs, -(-sums // 2) * signs])
        yield Frame(make.model.configure(code), packets.pack_llrs(llrs))


def reset_while_waiting(make: Stimulus) -> Iterator[Step]:
    """A reset in each cycle of a parity check that waits, and of a search over several rows."""
    make.need_model()
    waits = bytes([INFO] * 32 + [FROZEN] * 220 + [PARITY, INFO] * 2)
    for leaves in waits, _leaves_for(Op.P_0SPC, 9):
        frame = next(_llrs(make, _compiler(make).configure(PolarCode(leaves)), len(leaves)))
        beats = len(frame.config) // packets.WORD_BYTES + len(leaves) // packets.LLRS_A_BEAT
        for delay in range(make.model.predict(frame.config, frame.llrs).cycles + 4):
            yield from (frame, Reset(beats + delay))
            yield from make.clean(NrConfig("ul", 20, 32))
            yield Drain()


def random_masks(make: Stimulus) -> Iterator[Step]:
    """Leaves of every role in no order, each code with random merges; then each CRC at rate 1."""
    for _ in range(60):
        code = random_codes.random_code(make, make.pick((32, 64, 128, 256)))
        compiler = _compiler(make, [op for op in MERGES if make.below(4)])
        yield random_codes.any_llrs(make, compiler.configure(code), code.n)
    for crc in CRCS:  # Only a block of 32 information bits needs the CRC's whole look-ahead.
        yield make.plain(PolarCode(bytes([INFO]) * 128, Check(crc)), None)


def paper_codes(make: Stimulus) -> Iterator[Step]:
    """N=1024 at the paper's three rates, merged and not. Each has to decode without noise."""
    for code, merges in product(PAPER_CODES, (MERGES, ())):
        config = _compiler(make, merges).configure(code)
        for margin in None, 1:
            yield replace(make.plain(code, margin), config=config)


def bad_programs(make: Stimulus) -> Iterator[Step]:
    """Illegal instructions, programs that overrun or end early, and wrong lengths."""
    nr = NrConfig("ul", 40, 128)
    good, words = make.noisy(nr)[0], _compiler(make).instructions(nr.code)

    def changed(at: int, word: int) -> Indices:
        return np.concatenate([words[:at], [word], words[at + 1 :]])

    illegal = [0, *range(max(Op) + 1, 32), *(Op.F | 1 << bit for bit in range(5, 16))]
    illegal += [Op.ML | (1 << ops.FREE_SHIFT | 1 << ops.PARITY_SHIFT) << j for j in range(4)]
    programs = [changed(make.below(len(words)), word) for word in illegal]
    programs += [changed(0, 0), words[:1], words[:-1], np.append(words, Op.C), np.tile(words, 2)]
    programs += [np.full(count, Op.F) for count in (6, ops.MAX_INSTRUCTIONS)]
    configs = [packet.pack(nr.code, program) for program in programs]

    beats = packets.to_words(good.config)
    lengths = [0, len(words) - 4, len(words) + 4, ops.MAX_INSTRUCTIONS + 1]
    for length in *lengths, *(len(words) | 1 << bit for bit in range(11, 64)):
        configs.append(packets.from_words([beats[0], length, *beats[2:]]))
    configs += [packets.from_words(beats[:count]) for count in (5, 6)]
    configs += [good.config + bytes(packets.WORD_BYTES * count) for count in (256, 512)]
    bad = [*(Frame(config, good.llrs) for config in configs), *random_codes.miscounted(make)]
    yield from among_good_frames(make, bad)
    longest = packet.pack(nr.code, np.full(ops.MAX_INSTRUCTIONS, Op.F))
    yield from among_good_frames(make, [Frame(longest + bytes(packets.WORD_BYTES), good.llrs)])


def any_programs(make: Stimulus) -> Iterator[Step]:
    """Each operation after each way to stand in the tree, whether it is legal there or not."""
    low = cast(FastSsc, make.model).pe.bit_length() - 1
    for op in Op:
        word = op | 0b1100 << ops.FREE_SHIFT if ops.ML in ops.steps(op) else op
        limits = ops.stages(op, 1 << low)
        for top in {limits[0] - 1, limits[-1] + 1} & set(range(2, ops.TOP_STAGE + 1)):
            yield _walk(make, word, top, fits=True)
        for _ in range(6):
            yield _walk(make, word, make.pick(limits[:4]), fits=False)
        ways = (way for count in range(4) for way in product(_TURNS, repeat=count))
        for way, top in product(ways, range(2, ops.TOP_STAGE + 1)) if make.thorough else ():
            yield _walk(make, word, top, fits=True, way=way)


def _walk(
    make: Stimulus, word: int, top: int, fits: bool, way: Sequence[Op] | None = None
) -> Frame:
    """Lead to a node at `top`, or up to the children that `word` wants there, and then run it."""
    op = Op(word & ops.OP_MASK)
    parts, log_n = MERGES.get(op, (op,)), max(min(top + 1, ops.TOP_STAGE), 5)
    stage, words = top, [Op.F] * (log_n - top)
    if way is not None:
        turns = [*way]
    elif fits:
        turns = [{Op.C: Op.G, Op.C0: Op.G0}.get(part, Op.F) for part in parts]
        turns = turns if op in ops.COMBINES else turns[: ops.steps(op)[0] == ops.G]
    else:
        turns = [make.pick(_TURNS) for _ in range(make.below(4))]
    for turn in turns[: top - ops.LEAF_STAGE]:
        stage -= 1
        words += [Op.F, _any_node(stage), turn] if turn == Op.G else [turn]
    if turns and (fits or make.below(4)):
        words.append(_any_node(stage))
    code = PolarCode(bytes([INFO]) * (1 << log_n))
    return next(_llrs(make, packet.pack(code, np.array([*words, word])), code.n))


def _any_node(stage: int) -> Op:
    return Op.Rep if stage == ops.LEAF_STAGE else Op.P_01


_OWN = operations, ml_nodes, searches, random_masks, paper_codes, bad_programs, any_programs
SCENARIOS = COMMON | by_name(*_OWN, reset_while_waiting, field_limits)
