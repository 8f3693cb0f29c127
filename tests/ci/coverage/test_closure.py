"""Merging, waivers, the test plan and the exports, on small made-up coverage."""

from collections import Counter
from dataclasses import replace

import pytest
from ucis.xml import validate_ucis_xml

from polar_flow.coverage import closure, code_coverage, exports
from polar_flow.coverage.testplan import Entry, Plan, Waiver, read_plan
from polar_model.errors import InputError
from polar_tb.core.outcome import CheckCounts, Failure, Outcome
from polar_tb.dut.configured import Dut
from polar_tb.dut.external import declare
from polar_tb.dut.job import Job
from polar_tb.dut.registry import load_spec, top_names

SOURCE = "module m;\n  if (a) x = 1;\n  default: y = 0;\n  check_c: cover\nendmodule\n"
POINTS = [("branch", 2, "if"), ("branch", 2, "else"), ("line", 3, "case"), ("user", 4, "check_c")]
POINTS += [("toggle", 1, "a[0]:0->1"), ("fsm_arc", 2, "m.q::A->B"), ("expr", 2, "(a==1) => 1")]


@pytest.fixture
def top():
    groups = [group for group in load_spec("srlist").tb.covergroups() if group.name == "status"]
    return load_spec("srlist").changed(covergroups=lambda: groups, coverage_sets=({"L": "4"},))


@pytest.fixture
def measure(top, tmp_path):
    (tmp_path / "m.sv").write_text(SOURCE)

    def run(name, hits, failures=(), chosen=None, bins=None):
        (folder := tmp_path / name).mkdir(exist_ok=True)
        keys = (
            f"\1f\2m.sv\1l\2{line}\1n\2{n}\1t\2{kind}\1page\2v_{kind}/m\1o\2{text}\1h\2top.u"
            for n, (kind, line, text) in enumerate(POINTS)
        )
        lines = (f"C '{key}' {count}\n" for key, count in zip(keys, hits, strict=True))
        (folder / "coverage.dat").write_text(code_coverage.HEADER + "".join(lines))
        code_coverage.compact(folder)
        job = Job(Dut("srlist", chosen or {}), name, 1, str(folder), coverage=True)
        return job, Outcome(True, CheckCounts(frames=1), list(failures), bins or {})

    runs = [
        run("one", [3, 0, 0, 1, 1, 1, 1], bins={"status: OK": 2}),
        run("two", [1, 5, 0, 0, 0, 0, 0], bins={"status: BAD_NODE": 1, "status: ODD": 1}),
        run("failed", [9] * 7, [Failure("x", 1, 2)], bins={"status: TOO_LONG": 1}),
        run("other_set", [9] * 7, chosen={"L": "2"}, bins={"status: TOO_LONG": 1}),
        run("measured_set", [1, 0, 0, 0, 0, 1, 0], chosen={"L": "4"}),
    ]
    return lambda entries=(), waivers=(): closure.measure(
        Plan(top, [*entries], [*waivers]), runs, tmp_path
    )


def test_only_passing_runs_of_the_defaults_are_merged(measure):
    found = measure()
    hits = {point.name: point.hits for point in found.points}
    assert (hits["if"], hits["else"], hits["case"]) == (4, 5, 0)
    assert (hits["status: OK"], hits["status: TOO_LONG"]) == (2, 0)
    assert found.figure("functional") == closure.Figure(16, 2, 0)
    assert found.illegal_bins == ["status: ODD"]


def test_raw_and_waived_figures_stand_side_by_side(measure):
    found = measure(waivers=[Waiver("line", "It cannot happen.", "m.sv", "default:")])
    assert (found.figure("line").raw, found.figure("line").after_waivers) == (0, 100)
    assert found.waiver_problems == []


def test_a_coverage_set_is_measured_by_itself_and_has_its_own_waivers(measure):
    def holes(*waivers):
        found = measure(waivers=waivers)
        missed = (p for p in found.others[0].points if p.is_hole and p.kind in closure.CLOSED)
        return {point.name for point in missed}, found.waiver_problems

    own = Waiver("branch", "A constant.", "m.sv", "if (a)", "else", parameters="L=4")
    assert holes() == ({"else", "case"}, [])
    assert holes(own, Waiver("line", "It cannot happen.", "m.sv", "default:")) == (set(), [])
    for change, words in [
        ({"parameters": "L=2"}, "no coverage set has"),
        ({"parameters": ""}, "it was hit"),  # On the defaults.
        ({"point": "if"}, "with L=4: it was hit"),
    ]:
        assert words in holes(replace(own, **change))[1][0]
    left = Waiver("line", "Only L=4 gets there.", "m.sv", "default:", reached_with="L=4")
    assert holes(own, left) == ({"case"}, [])
    line = Waiver("line", "A constant.", "m.sv", "default:", parameters="L=4")
    assert measure(waivers=[line]).figure("line").waived == 0


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (("BAD_ORDER", "TOO_LONG"), ""),
        (("BAD_ORDER", "OK"), "was hit"),
        (("BAD_ORDER", "X"), "nothing"),
    ],
)
def test_each_name_in_a_list_of_points_is_judged(measure, names, words):
    found = measure(waivers=[Waiver("functional", "Never.", point=[f"status: {n}" for n in names])])
    assert words in "".join(found.waiver_problems)
    assert found.figure("functional").waived == (0 if words else 2)


def test_a_coverage_set_has_to_be_a_parameter_set():
    with pytest.raises(InputError, match="not in parameter_sets"):
        declare("mine", sources=["m.sv"], list_size=1, coverage_sets=[{"L": "3"}])


def test_a_figure_is_100_only_if_nothing_is_missing():
    assert closure.Figure(100_000, 99_999, 0).raw == 99.99
    assert closure.Figure(0, 0, 0).raw == 0


@pytest.mark.parametrize(
    ("waiver", "words"),
    [
        (Waiver("line", "r", "m.sv", "default: z"), "matches nothing"),
        (Waiver("line", "r", "gone.sv", "default:"), "matches nothing"),
        (Waiver("branch", "r", "m.sv", "default:"), "matches nothing"),
        (Waiver("line", "r", "m.sv", "default:", module="m__L2"), "matches nothing"),
        (Waiver("branch", "r", "m.sv", "if (a)", "else"), "was hit"),
        (Waiver("functional", "r", point="status: BAD_*"), "was hit"),
    ],
)
def test_a_stale_waiver_is_a_problem_and_waives_nothing(measure, waiver, words):
    found = measure(waivers=[waiver])
    assert words in found.waiver_problems[0]
    assert not any(point.waived for point in found.points)


@pytest.mark.parametrize(
    ("tests", "covers", "problem"),
    [
        (("one", "two"), ("check_c", "status: OK"), ""),
        ((), (), "it names no test"),
        (("failed",), (), "the test failed did not pass"),
        (("absent",), (), "the test absent does not exist"),
        (("one",), ("chek_c",), "no cover point is named chek_c"),
        (("one",), ("status: *",), "functional status: BAD_COUNT was not hit"),
    ],
)
def test_an_entry_needs_passing_tests_and_hit_points(measure, tests, covers, problem):
    found = measure([Entry("id", "It works.", tests, covers)])
    assert found.entries[0][1] == problem
    assert "other_set" in found.unplanned_tests


def test_a_waived_point_does_not_meet_an_entry(measure):
    entry = Entry("id", "It works.", ("one",), ("status: TOO_LONG",))
    found = measure([entry], [Waiver("functional", "Too hard.", point="status: TOO_LONG")])
    assert not found.waiver_problems and "was not hit" in found.entries[0][1]


@pytest.mark.parametrize("name", top_names())
def test_the_real_plan_names_every_test_and_no_other(name):
    top = load_spec(name)
    planned = {test for entry in read_plan(top).entries for test in entry.tests}
    assert planned == {*top.tb.scenarios(), *top.tb.blocks, "soak"}


def test_a_truncated_coverage_file_reads_as_missing(measure, tmp_path):
    stored = tmp_path / "one/coverage.dat.gz"
    stored.write_bytes(stored.read_bytes()[:-5])
    assert code_coverage.read(tmp_path / "one") is None
    assert measure().figure("assertion").hit == 0


def test_the_exports_hold_the_merged_counts(measure, tmp_path):
    found, folder = measure(), tmp_path / "exported"
    exports.write(found, folder)
    lcov = (folder / exports.LCOV).read_text()
    assert f"SF:{tmp_path}/m.sv" in lcov and "DA:3,0" in lcov and "BRDA:2," in lcov
    assert validate_ucis_xml(str(folder / exports.UCIS))
    assert 'name="BAD_NODE"' in (folder / exports.UCIS).read_text()
    again = Counter()
    code_coverage.add(again, (folder / exports.VERILATOR).read_bytes())
    assert again == found.counts


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "must be a mapping"),
        ("format: 2\nwaivers: []", "format: 1"),
        ("format: 1\nwaivers: [", "is not YAML"),
        ("format: 1\nwaivers: [x]", "list of mappings"),
        ("format: 1\nwaivers: [{kind: line, file: a, source: b}]", "item 1: reason is missing"),
        ("format: 1\nwaivers: [{kind: line, file: a, reason: r}]", "source is missing"),
        (
            "format: 1\nwaivers: [{kind: lines, file: a, source: b, reason: r}]",
            "kind: Input should be 'line', ",
        ),
        ("format: 1\nwaivers: [{kind: functional, point: p, reason: r, why: w}]", "unknown key"),
        (
            "format: 1\nwaivers: [{kind: functional, point: {p: 1}, reason: r}]",
            "point.* must be text",
        ),
    ],
)
def test_a_broken_waiver_file_is_refused(top, tmp_path, text, words):
    (tmp_path / "testplan.yaml").write_text("\ufeffformat: 1\r\nentries:\r\n")
    (tmp_path / "waivers.yaml").write_text(text)
    with pytest.raises(InputError, match=words):
        read_plan(top, tmp_path)


def read(folder, *keys):
    lines = (f"C '{key}' {hits}\n".replace("|", "\1").replace("=", "\2") for key, hits in keys)
    (folder / "coverage.dat").write_text(code_coverage.HEADER + "".join(lines))
    code_coverage.compact(folder)
    code_coverage.add(counts := Counter(), code_coverage.read(folder))
    return code_coverage.points(counts)


def test_an_instance_that_is_never_enabled_is_a_hole_until_it_is_waived(top, tmp_path):
    (tmp_path / "m.sv").write_text(SOURCE)
    key = "|f=m.sv|l=2|n=3|t=branch|page=v_branch/m|o=if|h=top.g[{}].u"
    points = read(tmp_path, (key.format(0), 9), (key.format(1), 0))
    assert [str(one) for one in points if one.is_hole] == ["branch if at m.sv:2 in top.g[1].u"]
    waivers = [Waiver("branch", "Off.", "m.sv", "if (a)", instance=one) for one in ("*", "*g[1]*")]
    closure.judge(found := closure.Closure(Plan(top, [], waivers), tmp_path, Counter(), points), [])
    assert [bool(problem) for _, problem in found.waivers] == [True, False]
    assert found.figure("branch") == closure.Figure(2, 1, 1)


def test_the_bins_of_a_systemverilog_covergroup_count(tmp_path):
    key = "|t=covergroup|page=v_covergroup/cg|f=m.sv|l=4|n=9|bin={0}{1}|h=cg.size.{0}"
    line = "|f=m.sv|l=2|n=3|t=line|page=v_line/m|o=block|h=top", 1
    bins = (key.format("small", ""), 0), (key.format("odd", "|bin_type=ignore"), 0)
    found = [(one.kind, one.name, one.hits) for one in read(tmp_path, *bins, line)]
    assert found == [("line", "block", 1), ("functional", "cg: size.small", 0)]


def test_the_states_of_an_adapter_are_not_the_decoders():
    counts = Counter()
    line = "C '\1f\2mine/{}.sv\1l\0029\1t\2fsm_state' 1\n"
    code_coverage.add(counts, (line.format("polardv_feeder") + line.format("core")).encode())
    assert [code_coverage.fields(key)["f"] for key in counts] == ["mine/core.sv"]


@pytest.mark.parametrize("name", top_names())
def test_our_entries_cite_their_source_and_our_waivers_say_who_made_them(name):
    plan = read_plan(load_spec(name))
    assert all(entry.cites for entry in plan.entries)
    assert {waiver.review for waiver in plan.waivers} == {"model-labelled, not reviewed"}


def test_a_waiver_carries_its_owner_its_reviewer_and_its_date(tmp_path):
    (tmp_path / "testplan.yaml").write_text("format: 1\nentries: []")
    waivers = "[{kind: functional, point: a, reason: b}, {kind: functional, point: a, reason: b, "
    waivers += "owner: DV, reviewer: RTL, date: 2027-01-02}]"
    (tmp_path / "waivers.yaml").write_text(f"format: 1\nowner: the team\nwaivers: {waivers}")
    reviews = [waiver.review for waiver in read_plan(load_spec("srlist"), tmp_path).waivers]
    assert reviews == ["the team, not reviewed", "DV, reviewed by RTL, 2027-01-02"]


def test_the_included_arithmetic_counts_once_and_other_code_by_instance():
    key = "\1f\2common/{}\1l\0025\1n\0021\1t\2line\1page\2v_line/{}\1o\2block\1h\2top.{}"
    for file, hits in ("polar_arithmetic.svh", [3]), ("polar_cost.sv", [0, 3]):
        counts = {key.format(file, "a", "a"): 0, key.format(file, "b", "b"): 3}
        assert [point.hits for point in code_coverage.points(counts)] == hits
