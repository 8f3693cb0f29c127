import numpy as np
import pytest

from helpers import passing
from polar_model.decoding import error_rate
from polar_model.interleaved import graphs, selection, self_check
from polar_model.interleaved.model import Interleaved
from polar_model.interleaved.options import Mode, Options
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_model.sr_core import self_check as node_exactness
from polar_model.srlist.model import SrList

DOWNLINK = NrConfig("dl", 140, 432)


@pytest.fixture
def graphs_only(monkeypatch):
    monkeypatch.setattr(node_exactness, "against_oracle", lambda: (0, []))


def test_on_every_graph_the_paths_are_codewords_at_their_distance(graphs_only):
    assert self_check.against_oracle() == (1 + 5 + 23 + 119, [])


def test_that_check_fails_without_the_inverse_permutation(graphs_only, monkeypatch):
    monkeypatch.setattr(graphs, "restored", lambda info, code, graph: info)
    assert len(self_check.against_oracle()[1]) > 100


def test_options_read_back_as_they_were_packed():
    options = Options(Mode.GRAPHS, True, False, graphs.defaults(512))
    assert Options.unpack(options.beats, DOWNLINK.code) == options


@pytest.mark.parametrize(
    ("code", "count"), [(("ul", 14, 256), 0), (("ul", 20, 64), 0), (("ul", 40, 128), 1)]
)
def test_parity_checks_and_short_codes_get_fewer_graphs(code, count):
    assert len(Interleaved().options(NrConfig(*code).code).graphs) == count


def test_the_decoder_refuses_graphs_for_parity_checks():
    model, code = Interleaved(), NrConfig("ul", 14, 128).code
    config = model.configure(code, options=Options(Mode.HYBRID, graphs=((1, 0),)))
    verdict, _ = packets.unpack_result(model.predict(config, bytes(code.n)).result)
    assert verdict["status"] == packets.Status.BAD_GRAPH


def test_graphs_rescue_frames_and_lose_none_and_s2_cuts_only_beside_a_partner():
    payloads, llrs = error_rate.draw(DOWNLINK, 1.2, 1, 0)

    def lost(model):
        return error_rate.lost(model, DOWNLINK, payloads, llrs)

    alone = lost(SrList())
    assert np.array_equal(lost(Interleaved(mode=Mode.FRAMES, s2=False)), alone)
    hybrid = lost(Interleaved(s2=False))
    assert np.array_equal(lost(Interleaved(mode=Mode.GRAPHS, s2=False)), hybrid)
    assert (hybrid <= alone).all() and 0 < hybrid.sum() < 0.75 * alone.sum()

    dynamic, llrs = Interleaved(mode=Mode.FRAMES), 2 * llrs[:50]
    metrics = [one.metric for one in SrList().decode_stream(DOWNLINK.code, llrs)]
    assert [dynamic.decode(DOWNLINK.code, llr).metric for llr in llrs] == metrics
    assert [one.metric for one in dynamic.decode_stream(DOWNLINK.code, llrs)] != metrics


def test_selection_takes_what_adds_most_and_stops_when_nothing_does():
    rescued = {(0,): [1, 1, 0, 0, 0], (1,): [1, 1, 1, 0, 0], (2,): [0, 0, 0, 1, 0]}
    chosen = selection.greedy({graph: list(map(bool, row)) for graph, row in rescued.items()}, 7)
    assert [(choice.graph, choice.lost) for choice in chosen] == [((1,), 0.4), ((2,), 0.2)]


@pytest.mark.long
def test_the_chosen_graphs_can_be_given_back_as_a_parameter():
    code = "--link=dl", "--a=60", "--g=256"
    variable, _, chosen = passing("graphs", *code, "--errors=30").splitlines()[-1].partition("=")
    assert variable == "GRAPHS" and set(graphs.parse(chosen)) <= set(selection.candidates(256))
    passing("fer", "--top=interleaved", *code, "--snr=0", "--errors=1", f"--graphs={chosen}")
