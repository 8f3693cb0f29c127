from PIL import Image

from polar_flow import cli
from polar_flow.studies.claims import paper_of
from polar_flow.studies.context import StudyContext
from polar_flow.studies.paper import Chip, Claim, Paper, Silicon
from polar_model.nr.config import NrConfig
from polar_tb.dut import configured
from polar_tb.dut.registry import load_spec, top_names


def two_claims(context):
    code = NrConfig("ul", 20, 64)
    gain = context.reaches("short", code, 1e-2, L=2) - context.reaches("long", code, 1e-2)
    yield Claim("a longer list gains", "yes", "yes" if 0.2 < gain < 2 else "no", "model")
    yield Claim("list size", "4", str(context.model().list_size), "model", "Ours is longer.")


def test_the_page_has_each_claim_its_reason_and_the_plot(tmp_path, monkeypatch):
    top = load_spec("srlist").changed(paper=lambda: Paper("Ren et al., 2022", two_claims))
    monkeypatch.setattr(configured, "load_spec", lambda _: top)
    assert cli.main(["study", "claims", "--top=srlist", "--errors=30", f"--out={tmp_path}"]) == 0
    page = (tmp_path / "claims.md").read_text()
    assert "| a longer list gains | yes | yes | model |" in page
    assert "| 4 | 8 (note 1) |" in page and "1. Ours is longer." in page
    assert "(images/claims-srlist.png)" in page
    assert Image.open(tmp_path / "images/claims-srlist.png").width > 300


def test_time_and_throughput_follow_from_the_path_the_area_and_a_stream(tmp_path, monkeypatch):
    chip = Chip(28, 1000, 0.5, 320, Silicon(100, 500_000, 400), {"L": 2})
    paper = Paper("Ren et al., 2022", lambda _: iter(()), chips=[chip])
    monkeypatch.setattr(
        configured, "load_spec", lambda _: load_spec("srlist").changed(paper=lambda: paper)
    )
    monkeypatch.setattr(
        StudyContext, "timing", lambda *_, **__: {"path_fo4": 50, "area_ge": 250_000}
    )
    assert cli.main(["study", "claims", "--top=srlist", f"--out={tmp_path}"]) == 0
    page = (tmp_path / "claims.md").read_text()
    assert "| 100.0 → 50.0 | 500 → 250 | 400 → 324 | 40,000 → 16,200 | 51.2 → 252.8 |" in page
    assert "| srlist `L=2` | 28 | 1000 | 0.5 | 320 | 320 | 6.40 |" in page


def test_every_published_top_names_its_paper():
    papers = {name: paper_of(load_spec(name)) for name in top_names()}
    assert papers.pop("nr_core") is None
    assert len({paper.citation for paper in papers.values()}) == len(papers)
