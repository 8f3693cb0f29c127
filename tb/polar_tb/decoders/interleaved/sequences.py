"""Tests of the generator, the modes, the graphs and the schedule."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import cast

from polar_model.code import FROZEN, INFO, PARITY, SHORTENED, PolarCode
from polar_model.interleaved import graphs
from polar_model.interleaved.model import Interleaved
from polar_model.interleaved.options import LANE_BITS, Mode, Options
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_tb.decoders.interleaved.fields import field_limits
from polar_tb.seq_lib import Drain, Frame, Reset, StallConfig, Step, Stimulus, by_name
from polar_tb.seq_lib.common import COMMON, SHORT, among_good_frames
from polar_tb.seq_lib.random_codes import any_llrs, miscounted, random_code
from polar_tb.sr_core import generated


def _model(make: Stimulus) -> Interleaved:
    return cast(Interleaved, make.model)


def _any_options(make: Stimulus, code: PolarCode, mode: Mode | None = None) -> Options:
    mode, (s1, s2) = mode or make.pick(list(Mode)), map(bool, make.rng.random(2) < 0.7)
    count = 0 if mode == Mode.FRAMES or PARITY in code.leaves else make.pick((0, 1, 1, 2, 3, 7))
    drawn = (make.rng.permutation(graphs.upper_stages(code.n)).tolist() for _ in range(count))
    return Options(mode, s1, s2, tuple(map(tuple, drawn)))


def _with(make: Stimulus, sent: Frame, options: Options) -> Frame:
    assert sent.nr
    return Frame(_model(make).configure(sent.nr.code, 0, sent.rnti, options), sent.llrs)


def _any_frame(make: Stimulus, mode: Mode | None = None) -> Frame:
    nr = make.random_config(g=make.pick((60, 100, 128, 200, 256, 432, 1000)))
    sent = make.noisy(nr, make.rng.uniform(-1.5, 1))[0]
    return _with(make, sent, _any_options(make, nr.code, mode))


def node_shapes(make: Stimulus) -> Iterator[Step]:
    """Every node that the generator can make, in a list that is full and in one that is not."""
    model, whole = _model(make), Options(Mode.HYBRID, s1=True)
    yield from generated.node_shapes(make, model.core, partial(model.configure, options=whole))
    # A node with no fork ends with its Wagner step, beside which the other context may load.
    no_fork = bytes([FROZEN, FROZEN, FROZEN, INFO, FROZEN, SHORTENED, SHORTENED, SHORTENED])
    no_sort = bytes([FROZEN] * 4 + [INFO] * 4)
    for _ in range(4):
        code = PolarCode(b"".join(make.pick((no_fork, no_sort)) for _ in range(32)))
        yield any_llrs(make, model.configure(code, options=whole), code.n)
    # With its whole source shortened, a node ends as it loads. So it may not load beside a step.
    no_step = bytes([FROZEN, FROZEN, FROZEN, INFO] + [SHORTENED] * 4)
    for _ in range(3):
        code = PolarCode(b"".join(make.pick((no_step, no_sort)) for _ in range(32)))
        yield any_llrs(make, model.configure(code, options=whole), code.n)
    # The last block has a parity-check bit to decode, but no information.
    code = PolarCode(bytes([INFO] * 32 + [FROZEN] * 31 + [PARITY]))
    yield any_llrs(make, model.configure(code, options=whole), code.n)


def random_masks(make: Stimulus) -> Iterator[Step]:
    """Leaves of every role in no order, on random graphs, so that any two kinds of node meet."""
    for _ in range(40):
        code = random_code(make, make.pick((32, 64, 128, 256, 256, 512)), parity=not make.below(2))
        options = _any_options(make, code)
        options = replace(options, graphs=options.graphs[:1])
        yield any_llrs(make, _model(make).configure(code, options=options), code.n)
    code = random_code(make, 1024, parity=False)
    options = replace(_any_options(make, code, Mode.GRAPHS), graphs=((4, 3, 2, 1, 0),))
    yield any_llrs(make, _model(make).configure(code, options=options), code.n)


def modes(make: Stimulus) -> Iterator[Step]:
    """Each mode after each, then any mode, strategies and graphs in every frame."""
    for pair in product(Mode, repeat=2):
        nr = NrConfig("dl", 60, 256)
        yield from (_with(make, make.noisy(nr, 2)[0], _any_options(make, nr.code, m)) for m in pair)
        yield Drain()
    for stalls, frames in (StallConfig(), 50), (StallConfig(0.2, 0.2, 0.8, 40), 25):
        yield stalls
        yield from (_any_frame(make) for _ in range(frames))


def graph_attempts(make: Stimulus) -> Iterator[Step]:
    """Frames, found with the model, that succeed on each graph in turn, and on none."""
    make.need_model()
    model, nr = _model(make), NrConfig("dl", 60, 256)
    wanted = product((Mode.GRAPHS, Mode.HYBRID), range(graphs.MAX_GRAPHS + 1))
    for mode, last in *wanted, *product([Mode.GRAPHS] * 4, (1, 2, 3)):
        for _ in range(10_000):
            # The original graph, named again, fails again.
            useless = (graphs.original(nr.n),) * (min(last, graphs.MAX_GRAPHS - 1) - 1)
            listed = (*useless, make.pick(graphs.defaults(nr.n)), *graphs.defaults(nr.n))
            options = Options(mode, True, False, listed[: graphs.MAX_GRAPHS - 1])
            sent = _with(make, make.noisy(nr, -1)[0], options)
            verdict = packets.unpack_result(model.predict(sent.config, sent.llrs).result)[0]
            if last == (verdict["attempt"] if verdict["crc_ok"] else graphs.MAX_GRAPHS):
                break
        yield sent
        yield from make.clean(NrConfig(*make.pick(SHORT)))


def reset_in_pairs(make: Stimulus) -> Iterator[Step]:
    """A reset while both contexts work, in every mode."""
    for delay in range(30):  # In each cycle in which the second context starts.
        yield _with(
            make, make.noisy(NrConfig("ul", 20, 64))[0], Options(Mode.GRAPHS, graphs=((0,),))
        )
        yield Reset(delay)
    for mode in list(Mode) * 8:
        yield from (_any_frame(make, mode) for _ in range(4))
        yield Reset(40 + make.below(120))
        yield from make.clean(NrConfig(*make.pick(SHORT)))
        yield Drain()


def bad_options(make: Stimulus) -> Iterator[Step]:
    """Illegal modes, graphs and counts of leaves, each among good frames."""
    one = Options(Mode.HYBRID, graphs=((1, 0),))
    sent, checked = make.noisy(NrConfig("ul", 40, 128))[0], make.noisy(NrConfig("ul", 14, 128))[0]
    good = _with(make, sent, one)
    wrong: list[tuple[graphs.Graph, ...]] = [(graph,) for graph in _ILLEGAL]
    wrong += [(*one.graphs * lane, (1, 1)) for lane in range(1, graphs.MAX_GRAPHS - 1)]
    bad = [_with(make, sent, replace(one, mode=Mode.FRAMES))]
    for mode, before in product((Mode.GRAPHS, Mode.HYBRID), (0, graphs.MAX_GRAPHS - 2)):
        for frame, graph in (checked, one.graphs[0]), (sent, make.pick(_ILLEGAL)):
            bad.append(_with(make, frame, Options(mode, graphs=(*one.graphs * before, graph))))
    bad += [*(_with(make, sent, replace(one, graphs=own)) for own in wrong), *miscounted(make)]
    reserved = [*range(7, LANE_BITS), 2 * LANE_BITS - 1]
    unused = [LANE_BITS * lane + make.below(LANE_BITS) for lane in range(2, graphs.MAX_GRAPHS)]
    for flip in [Mode.HYBRID.value, *(1 << bit for bit in reserved + unused)]:
        word = int.from_bytes(good.config, "little") ^ flip << 64
        bad.append(Frame(word.to_bytes(len(good.config), "little"), good.llrs))
    yield from among_good_frames(make, bad)


# For N=128: a stage twice, stages that the code lacks, and ones that no code has.
_ILLEGAL = (0, 0), (2, 1, 0), (0, 1, 3, 2), (0, 1, 2, 4, 3), (5, 1), (0, 6), (7, 1)

_OWN = node_shapes, random_masks, modes, graph_attempts, reset_in_pairs, bad_options
SCENARIOS = COMMON | by_name(*_OWN, field_limits)
