"""What import-linter cannot check of the layout."""

import ast
import importlib.util
import pkgutil
import re
from collections import Counter
from graphlib import TopologicalSorter

import grimp

import polar_compat
from helpers import ROOT
from polar_tb.dut.registry import top_names

SOURCES = [path for name in ("ci", "models", "tb") for path in (ROOT / name).rglob("*.py")]


def test_only_the_papers_studies_name_a_top():
    flow = [*(ROOT / "ci").rglob("*.py"), *(ROOT / "ci").rglob("*.html")]
    for path in flow:
        if path.parent.name not in top_names() and path.stem not in ("study", "generate"):
            text = path.read_text().replace("an unrolled decoder", "")
            assert not [name for name in top_names() if name in text], path


def test_no_folder_but_that_of_the_commands_has_over_fifteen_modules():
    counts = Counter(path.parent for path in SOURCES if path.name != "__init__.py")
    assert [folder.name for folder, count in counts.items() if count > 15] == ["cli"]


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph("polar_flow", "polar_model", "polar_tb", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len([*TopologicalSorter(imports).static_order()]) > 200


def test_each_module_that_a_string_names_exists_and_is_no_old_path():
    nodes = (node for path in SOURCES for node in ast.walk(ast.parse(path.read_text())))
    texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
    named = [t for t in texts if isinstance(t, str) and re.fullmatch(r"polar_\w+(\.\w+){2,}", t)]
    files = {".".join(path.relative_to(ROOT).with_suffix("").parts[1:]) for path in SOURCES}
    assert len(named) > 20 and not {*named} - files


def test_no_code_imports_an_old_path():
    old = polar_compat.MOVED.keys() - {"polar_tb.coverage"}
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                names = {node.module, *(f"{node.module}.{one.name}" for one in node.names)}
                assert not names & old, path


def test_each_row_of_the_compatibility_table_leads_somewhere():
    for old, new in polar_compat.MOVED.items():
        assert importlib.util.find_spec(new), old
    for module, names in polar_compat.NAMES.items():
        assert all(pkgutil.resolve_name(f"{module}:{name}") for name in names)
