"""A declaration whose sources are a `.f` file list."""

import re
import shutil

import pytest

from helpers import ROOT, assert_refused, passing, polardv, results
from polar_model.errors import InputError
from polar_tb.dut import file_list
from polar_tb.dut.source_set import gather

FRAME = "--link=ul", "--a=20", "--g=32", "--frames=2"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())


@pytest.fixture
def tree(tmp_path, monkeypatch):
    names = "a.sv", "rtl/b.v", "rtl/z_pkg.sv", "rtl/c.sv", "my ip/d.sv", "inc/e.svh", "x.vhd"
    write(tmp_path, dict.fromkeys(names, ""))
    monkeypatch.setenv("PROJECT", str(tmp_path))
    monkeypatch.delenv("NOWHERE", raising=False)
    return tmp_path


def read(tree, text, **more):
    write(tree, {"core.f": text} | {f"rtl/{name}.f": text for name, text in more.items()})
    return file_list.read("core.f", tree)


@pytest.mark.parametrize(
    "text",
    [
        "a.sv\nrtl/b.v",
        "// one\n# two\n/* x.vhd\n */ a.sv// three\n\trtl/b.v  # four\n",
        "a.sv \\\n  ./rtl/../rtl/b.v\\\n",
        "\ufeffa.sv\r\n\r\nrtl\\b.v\r\n",
        "a.sv\r\nrtl/b.v\r\n".encode("utf-16"),
        "// Größe\na.sv rtl/b.v".encode("latin-1"),
        '$PROJECT//a.sv "${PROJECT}/rtl/b.v"',
        "$(PROJECT)/a.sv -v rtl/*.v",
        "-sv -timescale 1ns/1ps +v2k --top-module a -Wno-fatal a.sv rtl/b.v",
    ],
)
def test_a_list_reads_the_same_however_it_is_written(tree, text):
    assert read(tree, text).sources == [tree / "a.sv", tree / "rtl/b.v"]


def test_folders_and_macros_may_be_joined_by_plus_signs(tree):
    found = read(
        tree,
        '+incdir+inc+"my ip"+ -Irtl -incdir $PROJECT\n'
        '+define+A+B=8\'hFF+C="1 + 2"+D=\\"x+y\\" -DE=\'"a b"\' -define B=3',
    )
    assert found.include_dirs == [tree / "inc", tree / "my ip", tree / "rtl", tree]
    assert found.defines == {"A": "", "B": "3", "C": "1 + 2", "D": '"x+y"', "E": '"a b"'}
    again = "\n".join(file_list.define(*one) for one in found.defines.items())
    assert read(tree, again).defines == found.defines


def test_nested_lists_keep_their_order_and_their_folders(tree):
    found = read(tree, "-F rtl/own.f\n-f rtl/root.f\na.sv", own="*.sv", root="rtl/b.v")
    assert [path.name for path in found.sources] == ["z_pkg.sv", "c.sv", "b.v", "a.sv"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("\n/*\n*/ gone.sv", "core.f, line 3: there is no file .*gone.sv"),
        ("a.sv\n+incdir+inc+gone", "line 2: there is no folder .*gone"),
        ("$NOWHERE/a.sv", "line 1: the environment variable NOWHERE is not set"),
        ("+define+ A", "line 1: .define. needs a value"),
        ("+define+A=1+2", "line 1: 2 is not a macro"),
        ("a.sv\n-f", "line 2: -f needs a value"),
        ("-f core.f", "line 1: -f core.f makes the list include itself"),
        ("-F rtl/inner.f", "inner.f, line 2: there is no file .*rtl/a.sv$"),
        ("-f rtl/twice.f", "twice.f, line 1: inner.f may be .*rtl/inner.f or "),
        ("rtl/inner.f", "line 1: inner.f is a file list; put -f"),
        ("-pvalue+W=3", "line 1: the option -pvalue.W=3 is not supported"),
        ("x.vhd", "line 1: x.vhd is neither Verilog"),
        ("a.sv\n/* rtl/b.v", r"line 2: this /\* is never closed"),
        ('"my ip/d.sv', 'line 1: this " is never closed'),
    ],
)
def test_a_mistake_is_named_with_its_file_and_line(tree, text, words):
    write(tree, {"inner.f": ""})
    with pytest.raises(InputError) as error:
        read(tree, text, inner="b.v\na.sv", twice="-f inner.f")
    assert re.search(words, str(error.value))


def test_a_build_gets_the_headers_and_library_modules_that_are_used(tree):
    files = {
        "core.f": "+incdir+inc+rtl -y lib +libext+.v a.sv a.sv",
        "a.sv": '`include "sub/f.h"\n// `include "e.svh"\nused u ();',
        "inc/sub/f.h": '`include "g.v"',
        **dict.fromkeys(["inc/sub/g.v", "lib/used.v", "lib/unused.v"], ""),
    }
    write(tree, files)
    found = gather(["core.f"], tree, tree)
    assert [*found.files] == ["a.sv", "lib/used.v", "inc/sub/f.h", "inc/sub/g.v"]
    assert (found.headers, found.include_dirs) == ({"inc/sub/f.h", "inc/sub/g.v"}, ("inc",))


def test_a_copy_stands_in_even_for_absolute_paths(tree):
    write(tree, {"rtl/core.f": "$PROJECT/rtl/c.sv ../a.sv", "copy/c.sv": ""})
    found = gather(["core.f"], tree / "rtl", tree / "copy")
    assert found.files == {"c.sv": tree / "copy/c.sv", "outside/a.sv": tree / "a.sv"}
    (tree / "copy/c.sv").unlink()
    with pytest.raises(InputError, match=r"there is no file .*copy/c\.sv"):
        gather(["core.f"], tree / "rtl", tree / "copy")


@pytest.fixture
def home(tmp_path):
    """The example, with a macro from its list, one from a listed file and one from a header."""
    home = shutil.copytree(ROOT / "examples/plain_sc", tmp_path / "my decoder")
    declaration, top = (home / "declaration.py").read_text(), (home / "plain_sc.sv").read_text()
    top = top.replace(".bit_i  (decided),", ".bit_i(decided ^ `FLIP ^ `LISTED ^ `INCLUDED),")
    files = {
        "my decoder/declaration.py": declaration.replace('["*.sv"]', '"core.f"'),
        "my decoder/plain_sc.sv": '`include "sub/zero.h"\n' + top,
        "my decoder/core.f": "+define+FLIP=\"(1'b0 + 1'b0)\"\n-F ../ip/ip.f\nplain_sc.sv\n",
        "ip/ip.f": "+incdir+include\nmacros.vh\nplain_sc_tree.sv\n",
        "ip/macros.vh": "`define LISTED 1'b0\n",
        "ip/include/sub/zero.h": "`define INCLUDED 1'b0\n",
    }
    write(tmp_path, files)
    (home / "plain_sc_tree.sv").rename(tmp_path / "ip/plain_sc_tree.sv")
    return home


def test_a_listed_decoder_is_simulated_with_the_macros_of_its_list(home):
    options = f"--top={home}", f"--out={home / 'out'}", *FRAME
    passing("sim", *options)
    assert results(home / "out")["nodes"] == 64
    (home / "core.f").write_text("// Ours.\nplain.sv\n")
    assert_refused(polardv("sim", *options), "core.f, line 2: there is no file")


def test_yosys_and_slang_read_a_listed_decoder(home, tmp_path, monkeypatch):
    from polar_flow.flows.mutate.operators import all_mutants
    from polar_flow.tools import Build, yosys
    from polar_tb.dut import Dut
    from polar_tb.dut.registry import EXTERNAL_VARIABLE

    monkeypatch.setenv(EXTERNAL_VARIABLE, str(home))
    build = Build.of(Dut("plain_sc"))
    assert "plain_sc/outside/plain_sc_tree.sv" in {mutant.file for mutant in all_mutants(build)}
    assert "plain_sc_tree" in (yosys.elaboration(build) / "design.il").read_text()
