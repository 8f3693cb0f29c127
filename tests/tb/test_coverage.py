import re

from helpers import ROOT
from polar_model.srlist.model import SrList
from polar_tb.catalogue import load_top, top_names
from polar_tb.coverage import COMMON, codes_by_mode


def test_the_rate_matching_test_aims_at_every_bin_of_the_class_map():
    [group] = [group for group in COMMON if group.name == "code"]
    assert set(codes_by_mode()) == set(group.legal(SrList()))


def test_a_top_declares_every_other_top_whose_python_it_imports():
    for top in map(load_top, top_names()):
        files = [*top.home.rglob("*.py"), *(ROOT / "models/polar_model" / top.name).rglob("*.py")]
        imported = {
            m for f in files for m in re.findall(r"polar_(?:model|tb)\.(\w+)", f.read_text())
        }
        assert top.name in imported
        assert imported & set(top_names()) <= {*top.folders, *top.uses}


def test_the_flow_names_no_top():
    for path in [*(ROOT / "ci").rglob("*.py"), *(ROOT / "ci").rglob("*.html")]:
        assert not [name for name in top_names() if name in path.read_text()], path
