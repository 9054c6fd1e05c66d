"""Each run has a cap on its memory and on its processor time, and is killed if it passes one."""

import json
import subprocess
import sys

import pytest

resource = pytest.importorskip("resource")

MOST_BYTES = 1_500_000_000
MOST_CPU_SECONDS = 60
SOUND = "W = 12.5 x 14 = 175 lb."


def capped(*arguments, file_bytes=resource.RLIM_INFINITY):
    caps = {"DATA": MOST_BYTES, "CPU": MOST_CPU_SECONDS, "FSIZE": file_bytes}
    script = (
        "import resource\n"
        f"for name, cap in {caps}.items():\n"
        "    resource.setrlimit(getattr(resource, 'RLIMIT_' + name), (cap, cap))\n"
        "from repro.cli import main; main()"
    )
    command = [sys.executable, "-B", "-c", script, "audit", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_monstrous_statement_costs_only_itself(tmp_path):
    monsters = [
        "$x = 9^{9^{9^9}} = 1$",
        "y = " + "7" * 1_000_000 + " x 2 = 5",
        "z = " + "(" * 10_000 + "1 + 1 = 2",
        "$" + r"\frac{1}{" * 3_000 + "2" + "}" * 3_000 + " = 1$",
        "s = " + " + ".join(["1"] * 50_000) + " = 50,000",
    ]
    (tmp_path / "a.md").write_text("".join(f"{each}\n\n{SOUND}\n\n" for each in monsters))
    finished = capped(tmp_path / "a.md", "--out", tmp_path, "--only", "workbook,findings", "--json")
    assert finished.returncode == 0, finished.stderr
    checks = json.loads(finished.stdout)["checks"]
    assert {c["line"] for c in checks if c["status"] == "ok"} >= {3, 7, 11, 15, 19}
    assert not [check for check in checks if check["status"] == "discrepancy"]


def too_large(path):
    with path.open("wb") as file:
        file.write(b"1 + 1 = 2\n" * 10_000)
        file.truncate(5_000_000_000)


def too_wide(path):
    path.write_text(("\t".join(["12"] * 20_000) + "\n") * 5)


def too_many_lines(path):
    path.write_text("a\n" * 2_000_000)


def too_many_pixels(path):
    from PIL import Image

    Image.new("1", (30_000, 20_000)).save(path)


def too_many_pages(path):
    import pypdfium2

    pdf = pypdfium2.PdfDocument.new()
    for _ in range(10_001):
        pdf.new_page(600, 800).close()
    pdf.save(path)


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("large.md", too_large),
        ("wide.tsv", too_wide),
        ("long.txt", too_many_lines),
        ("vast.png", too_many_pixels),
        ("thick.pdf", too_many_pages),
    ],
)
def test_a_source_past_a_limit_is_refused_in_one_line(tmp_path, name, make):
    make(tmp_path / name)
    finished = capped(tmp_path / name, "--out", tmp_path / "out")
    (line,) = finished.stderr.splitlines()
    assert (finished.returncode, name in line, "limit" in line) == (2, True, True), line


def test_a_write_that_fails_midway_leaves_the_earlier_output(beam, tmp_path):
    arguments = (beam / "beam.md", "--out", tmp_path / "out", "--only", "findings,workbook")
    assert capped(*arguments).returncode == 0
    before = {path: path.read_bytes() for path in tmp_path.glob("out/*/*")}
    finished = capped(*arguments, "--allowance", "1%", file_bytes=4_000)
    assert (finished.returncode, "cannot be written" in finished.stderr) == (2, True)
    assert {path: path.read_bytes() for path in tmp_path.glob("out/*/*")} == before
