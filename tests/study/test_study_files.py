import signal

import pytest

from repro.model.errors import StudyError
from repro.study import find_study, load_study, shipped_studies
from repro.study.formulas import budget
from repro.study.formulas.calls import methods
from repro.study.method import Method

HEAD = 'format_version = 1\nsource = "text.md"\n'


@pytest.fixture
def load(tmp_path):
    folder = tmp_path / "study"
    folder.mkdir()

    def write_and_load(main, **others):
        for name, content in {"study": main, **others}.items():
            (folder / f"{name}.toml").write_text(content, encoding="utf-8")
        return load_study(folder)

    write_and_load.folder = folder
    return write_and_load


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ('b = "2 * spam"', "unknown name 'spam'. Did you mean 'span'?"),
        ('b = "sqr(span)"', "Did you mean 'sqrt'?"),
        ('b = "c"\nc = "b + span"', "depends on itself: b needs c needs b"),
        ('b = { is = "span^2", unit = "psi" }', "is length^2, but 'psi' is force × length^-2"),
        ('b = { is = "span", at = 1 }', "with no unit it should be a pure number"),
        ('b = { is = "span", unit = "fete" }', "unknown unit 'fete'"),
        ('b = { is = "span", units = "ft" }', "Did you mean 'unit'?"),
        ('b = { at = 1, basis = "charts" }', "Did you mean 'chart'?"),
        ('b = { at = 1, tolerance = "2%" }', "'tolerance' must be a number"),
        ("b = { at = 1, tolerance = 2 }", "Write 0.05 for 5%"),
        ('b = { basis = "lost" }', "needs a 'note'"),
        ('b = { unit = "ft" }', "has no value"),
        ('b = { assume = "4 ft" }', "the unit goes in 'unit'"),
        ("b = 12", "a bare value is no step"),
        ('b = { is = "[1, 2]", at = 1 }', "has 2 values, and 'at' points to 1"),
        ('b = { is = "[1, 2]", result = "Both" }', "a result is one value"),
        ('b = { holds = "span <= 1 lb", line = 1 }', "cannot compare length and force"),
        ('b = { holds = "span <= 1 ft" }', "'line' is missing"),
        ('b = { holds = "span <= 1 ft", line = 50 }', "there is no line 50"),
        ('"a b" = "span"', "one word"),
        ('span = "1 ft"', "used twice"),
        ("b = { at = 1", "not valid TOML"),
    ],
)
def test_a_mistake_gets_its_file_its_line_and_advice(rerun, step, words):
    with pytest.raises(StudyError, match=r"study\.toml, line 5: ") as raised:
        rerun(f'span = {{ at = 1, unit = "ft" }}\n{step}', "l = 20 ft")
    assert words in str(raised.value)
    assert "\n" not in str(raised.value)


def test_a_section_is_repeated_for_each_case(rerun):
    steps = """
    span = { assume = 10, unit = "ft" }
    [steps."Beam {b}"]
    each = [{ b = "A", load = 1, total = 2 }, { b = "B", load = 3, total = "-" }]
    "w_{b}" = { at = "{load}", unit = "plf" }
    "W_{b}" = { is = "w_{b} * span", at = "{total}", unit = "lb", title = "Load on {b}" }
    """
    outcome = rerun(steps, "w = 50\nW = 500\nw = 70")
    shown = [(s.section, s.title, s.printed, s.corrected) for s in outcome.run.steps[2::2]]
    assert shown == [("Beam A", "Load on A", 500, 500), ("Beam B", "Load on B", None, 700)]


def test_included_files_share_names_units_and_table_kinds(load):
    main = HEAD + 'include = ["more.toml"]\n[steps.One]\na = { assume = 2, unit = "bag" }'
    more = '[units]\nbag = "94 lb"\n[tables]\n12 = "bar-schedule"\n[steps.Two]\nb = "2 * a"'
    study = load(main, more=more)
    assert [step.name for step in study.order] == ["a", "b"]
    assert study.units["bag"].size == pytest.approx(94 * study.units["lb"].size)
    assert study.table_kinds == {12: "bar-schedule"}
    with pytest.raises(StudyError, match=r"more\.toml, line 7: 'a': .* at .*study\.toml, line 5"):
        load(main, more=more + '\na = "3"')


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("format_version = 2\nnovelty = 1", "reads format 1. Upgrade repro"),
        ('format_version = "1"', "a whole number, without quotes"),
        ('source = "text.md"', "'format_version' is missing"),
        (HEAD + 'titel = "Bridge"', "line 3: unknown key 'titel'. Did you mean 'title'?"),
        (HEAD + 'include = ["gone.toml"]', "there is no file 'gone.toml'"),
        (HEAD + "pages = [0]", "list the page numbers"),
        (HEAD + '[units]\nft = "2 m"', "already has another meaning"),
        (HEAD + '[steps]\na = "1"', "steps belong in a section"),
        (HEAD + '[steps.A]\neach = [{ b = 1 }]\n"x{c}" = "1"', "unknown word of 'each' 'c'"),
        (HEAD + '[[figure]]\nname = "../x"\nkind = "k"\ntitle = "t"\ndata = {}', "file name"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused(load, content, words):
    with pytest.raises(StudyError) as raised:
        load(content)
    assert words in str(raised.value)


@pytest.mark.parametrize("key", ['source = "{}"', 'source = "text.md"\ninclude = ["{}"]'])
@pytest.mark.parametrize("way", ["relative", "absolute", "link", "link in a folder"])
def test_nothing_outside_the_folder_is_read(load, tmp_path, key, way):
    outside = tmp_path / "outside.toml"
    outside.write_text("")
    (load.folder / "pages").mkdir()
    (load.folder / "pages" / "1.png").symlink_to(outside)
    (load.folder / "link.toml").symlink_to(outside)
    names = {"relative": "../outside.toml", "absolute": outside, "link": "link.toml"}
    with pytest.raises(StudyError, match="leads outside the study's folder"):
        load("format_version = 1\n" + key.format(names.get(way, "pages")))


@pytest.mark.parametrize(
    "content",
    [
        "# " + "x" * 1_000_001,
        "a = " + "[" * 5000 + "]" * 5000,
        "a" + ".a" * 50_000 + " = 1",
        f'[steps.A]\neach = [{{ n = "{"1+" * 5000}" }}]\nx = "{"{n}" * 5000}"',
    ],
    ids=["large", "nested", "dotted", "multiplied"],
)
def test_a_file_cannot_grow_without_bound(load, content):
    with pytest.raises(StudyError, match=r"too large|too deeply|characters in all"):
        load(HEAD + content)


def test_lists_cannot_grow_without_bound(rerun):
    doublings = "\n".join(f'x{n + 1} = "join(x{n}, x{n})"' for n in range(40))
    with pytest.raises(StudyError, match="from 1 to 1,000 items"):
        rerun(f'x0 = "[1, 2]"\n{doublings}')


@pytest.mark.parametrize(
    ("limit", "words"), [("LONGEST_RUN_SECONDS", "needs over"), ("MOST_NUMBERS_COMPUTED", "memory")]
)
def test_a_run_ends_when_its_budget_is_spent(rerun, monkeypatch, limit, words):
    monkeypatch.setattr(budget, limit, -1)
    with pytest.raises(StudyError, match=f"line 4: 'x': .*{words}"):
        rerun('x = "sqrt(4)"')


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there is no timer on this system")
def test_a_method_that_would_not_end_is_stopped(rerun, monkeypatch):
    def endless():
        while True:
            pass

    monkeypatch.setitem(methods(), "endless", Method(endless, {}, ""))
    monkeypatch.setattr(budget, "LONGEST_RUN_SECONDS", 0.2)
    handler = signal.getsignal(signal.SIGVTALRM)
    with pytest.raises(StudyError, match="line 4: 'x': the study needs over"):
        rerun('x = "endless()"')
    assert signal.getsignal(signal.SIGVTALRM) is handler
    assert signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)


def test_a_study_saved_as_utf_16_is_read(load):
    load(HEAD)
    (load.folder / "study.toml").write_text(HEAD + 'title = "Brücke"\r\n', encoding="utf-16")
    assert load_study(load.folder).title == "Brücke"


def test_a_study_is_found_by_folder_file_or_shipped_name(load):
    load(HEAD)
    assert find_study(load.folder) == find_study(load.folder / "study.toml") == load.folder
    assert find_study("bitar-1951") == shipped_studies()["bitar-1951"]
    assert find_study("no-such-study") is find_study(load.folder.parent) is None
