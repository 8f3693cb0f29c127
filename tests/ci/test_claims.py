from dataclasses import replace

from PIL import Image

from polar_flow import asked, cli
from polar_model.nr.config import NrConfig
from polar_tb.catalogue import load_top, top_names
from polar_tb.claims import Claim, Paper


def two_claims(lab):
    code = NrConfig("ul", 20, 64)
    gain = lab.reaches("short", code, 1e-2, L=2) - lab.reaches("long", code, 1e-2)
    yield Claim("a longer list gains", "yes", "yes" if 0.2 < gain < 2 else "no", "model")
    yield Claim("list size", "4", str(lab.model().list_size), "model", "Ours is longer.")


def test_the_page_has_each_claim_its_reason_and_the_plot(tmp_path, monkeypatch):
    top = replace(load_top("srlist"), paper=lambda: Paper("Ren et al., 2022", two_claims))
    monkeypatch.setattr(asked, "load_top", lambda _: top)
    assert cli.main(["claims", "--top=srlist", "--errors=30", f"--out={tmp_path}"]) == 0
    page = (tmp_path / "claims.md").read_text()
    assert "| a longer list gains | yes | yes | model |" in page
    assert "| 4 | 8 (note 1) |" in page and "1. Ours is longer." in page
    assert "(images/claims-srlist.png)" in page
    assert Image.open(tmp_path / "images/claims-srlist.png").width > 300


def test_every_top_names_its_paper():
    assert len({load_top(name).paper().citation for name in top_names()}) == len(top_names())
