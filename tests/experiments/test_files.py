"""A sweep's file reads the same and resumes, whoever has saved it last."""

import bz2
import csv
import gzip
import io
import lzma
import re

import pandas as pd
import pytest

import xorsat_nx as xs
from xorsat_nx.experiments import Sweep, read_sweep, run_sweep

SWEEP = Sweep(30, [2.0, 2.75], seed=5, measures=["satisfiable", "cycles"], thetas=0.2)
UNPACK = {".gz": gzip.decompress, ".xz": lzma.decompress, ".bz2": bz2.decompress}


@pytest.fixture(scope="module")
def expected():
    return {count: run_sweep(SWEEP, count, workers=1) for count in (3, 4)}


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    path = tmp_path_factory.mktemp("sweep") / "sweep.csv"
    run_sweep(SWEEP, 3, path=path, workers=1)
    return path.read_text()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "sweep.csv"


def frame(text):
    return pd.read_csv(io.StringIO(text))


def spreadsheet(text, seed="{:.5E}", sep=",", decimal=".", truth=("FALSE", "TRUE")):
    table = frame(text)
    table["seed"] = [seed.format(float(s)).replace(".", decimal) for s in table.seed]
    table["d"] = [f"{d:g}".replace(".", decimal) for d in table.d]
    for name in table.select_dtypes(bool):
        table[name] = [truth[value] for value in table[name].tolist()]
    return table.to_csv(index=False, sep=sep, lineterminator="\r\n")


def with_cell(text, name, value):
    table = frame(text).astype(object)
    table.loc[1, name] = value
    return table.to_csv(index=False)


SAVED = {
    "byte-order mark": lambda text: "\ufeff" + text,
    "index column": lambda text: frame(text).to_csv(),
    "two index columns": lambda text: frame(frame(text).to_csv()).reset_index().to_csv(),
    "quotes": lambda text: "\ufeff" + frame(text).to_csv(quoting=csv.QUOTE_ALL),
    "tabs": lambda text: frame(text).to_csv(sep="\t", index=False),
    "other order": lambda text: frame(text).iloc[::-1, ::-1].to_csv(index=False),
    "floats": lambda text: frame(text).astype({"n": float, "seed": float}).to_csv(index=False),
    "no seeds": lambda text: frame(text).drop(columns="seed").to_csv(index=False),
    "notes": lambda text: frame(text).assign(note=["a,\nb", 3, *[""] * 4]).to_csv(index=False),
    "spreadsheet": spreadsheet,
    "fifteen digits": lambda text: re.sub(r"(\d{15})\d{4}\b", r"\g<1>0000", text),
    "German": lambda text: spreadsheet(text, "{:.2E}", ";", ",", ("FALSCH", "WAHR")),
    "quoted decimal commas": lambda text: spreadsheet(text, decimal=","),
    "no last line end": lambda text: spreadsheet(text).rstrip(),
    "title and empty rows": lambda text: f"My sweep,,\n# of Monday\n{text},,,,\n\n# the end\n",
    "joined with itself": lambda text: text + text,
    "old Mac": lambda text: text.replace("\n", "\r"),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_saved_again_reads_the_same_and_resumes(path, text, expected, way):
    saved = SAVED[way](text).encode()
    assert saved != text.encode()
    path.write_bytes(saved)
    assert read_sweep(path) == expected[3]
    assert run_sweep(SWEEP, 4, path=path, workers=1) == read_sweep(path) == expected[4]
    assert path.read_bytes().startswith(saved)


def test_added_lines_look_like_the_others(path, text, expected):
    frame(text).iloc[:, ::-1].to_csv(path, sep=";", decimal=",")
    run_sweep(SWEEP, 4, path=path, workers=1)
    table = pd.read_csv(path, sep=";", decimal=",").sort_values(["d", "trial"])
    assert [*zip(table.d, table.m, strict=True)] == [(t.d, t.m) for t in expected[4]]


@pytest.mark.parametrize(("sep", "decimal", "shown"), [(",", ".", "1,200"), (";", ",", "1.200")])
def test_thousands_separators(path, sep, decimal, shown):
    trials = run_sweep(Sweep(1200, 1.5), 2, path=path, workers=1)
    pd.read_csv(path).assign(n=shown).to_csv(path, sep=sep, decimal=decimal)
    assert read_sweep(path) == trials


def test_utf16_reads_and_says_why_it_does_not_resume(path, text, expected):
    path.write_text(text, encoding="utf-16")
    assert read_sweep(path) == expected[3]
    with pytest.raises(xs.FormulaError, match="save it as UTF-8"):
        run_sweep(SWEEP, 4, path=path, workers=1)
    assert path.read_text(encoding="utf-16") == text


def test_a_column_of_numbers_that_a_user_added_is_a_measure(path, text):
    frame(text).assign(twice=lambda table: 2 * table.m).to_csv(path)
    assert all(trial.measured["twice"] == 2 * trial.m for trial in read_sweep(path))


def test_sweeps_joined_by_pandas_read_but_do_not_resume(path, text, expected):
    other = run_sweep(Sweep(40, 1.0, rule="degree", measures="core"), 2, path=path, workers=1)
    pd.concat([frame(text), pd.read_csv(path)]).to_csv(path)
    assert read_sweep(path) == expected[3] + other
    with pytest.raises(xs.FormulaError, match="it joins 2 sweeps"):
        run_sweep(SWEEP, 4, path=path, workers=1)


def test_a_last_number_that_may_be_cut_off_is_left_out_with_a_warning(path, text):
    path.write_text(text.rstrip())
    with pytest.warns(xs.FormulaWarning, match="line 7 has no line end"):
        assert len(read_sweep(path)) == 5


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda text: with_cell(text, "d", 2.8), "line 3 has the seed .* rounded or edited"),
        (lambda text: with_cell(spreadsheet(text), "sweep_seed", 6), "line 3 has the seed"),
        (lambda text: with_cell(text, "m", 2.5), "line 3 .* m must be an integer, not '2.5'"),
        (lambda text: with_cell(text, "rank", None), "line 3 .* a value for rank"),
        (lambda text: with_cell(text, "satisfiable", "?"), "must be True or False"),
        (lambda text: with_cell(text, "conflict_times", "8"), "must be a list"),
        (lambda text: with_cell(text, "conflicts", 99), "conflict_times disagree"),
        (lambda text: with_cell(text, "version", 4), "version 4; upgrade"),
        (lambda text: with_cell(text, "version", 2), "needs the columns 'rule'"),
        (lambda text: text + "1,2\n", "line 8 .* it has 2 cells"),
        (lambda text: text.replace(",2.75,", ',"2.75,', 1), "line 3 is damaged"),
        (lambda text: frame(text).drop(columns="trial").to_csv(), "lacks the column 'trial'"),
        (lambda text: text.replace("success", "m"), "two columns called 'm'"),
        (lambda text: "PK\x03\x04" + text, "is a workbook"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause_and_left_alone(path, text, edit, cause):
    path.write_bytes(edit(text).encode())
    for use in (read_sweep, lambda path: run_sweep(SWEEP, 4, path=path, workers=1)):
        with pytest.raises(xs.FormulaError, match=cause):
            use(path)
    assert path.read_bytes() == edit(text).encode()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"seed": 6}, "its seed is not 6"),
        ({"d": 2.0}, "it has trials with d = 2.75"),
        ({"rule": "degree"}, "it has trials with rule = None"),
        ({"measures": "core"}, "it did not measure core_variables"),
        ({"planted": True}, "the other setting of planted"),
    ],
)
def test_another_sweep_is_told_how_it_differs(path, text, change, cause):
    path.write_text(text)
    with pytest.raises(xs.FormulaError, match=cause):
        run_sweep(Sweep(**{**vars(SWEEP), **change}), 4, path=path, workers=1)


def test_a_file_that_lost_a_measure_does_not_resume(path, text):
    frame(text).drop(columns="rank").to_csv(path)
    with pytest.raises(xs.FormulaError, match="lacks the column 'rank', which this sweep writes"):
        run_sweep(SWEEP, 4, path=path, workers=1)


@pytest.mark.parametrize("suffix", UNPACK)
def test_a_compressed_file_resumes_after_a_cut_anywhere(tmp_path, suffix):
    sweep, path, plain = (
        Sweep(10, 2.5, measures="core"),
        tmp_path / f"s.csv{suffix}",
        tmp_path / "s",
    )
    trials = run_sweep(sweep, 2, path=plain, workers=1)
    run_sweep(sweep, 2, path=path, workers=1)
    whole = path.read_bytes()
    assert pd.read_csv(path).equals(pd.read_csv(plain))
    for length in [*range(0, len(whole), 7), 1, len(whole) - 1]:
        path.write_bytes(whole[:length])
        assert run_sweep(sweep, 2, path=path, workers=1) == read_sweep(path) == trials
        assert UNPACK[suffix](path.read_bytes()) == plain.read_bytes()


def test_plain_text_that_the_release_stored_as_gz_resumes(tmp_path, text, expected):
    path = tmp_path / "sweep.csv.gz"
    path.write_text(text)
    with pytest.warns(xs.FormulaWarning, match="plain text in spite of its name"):
        assert run_sweep(SWEEP, 4, path=path, workers=1) == read_sweep(path) == expected[4]


@pytest.mark.parametrize("name", ["s.csv.zip", "s.xlsx"])
def test_no_plain_text_is_written_under_the_name_of_another_format(tmp_path, name):
    with pytest.raises(xs.FormulaError, match="written as CSV"):
        run_sweep(SWEEP, 1, path=tmp_path / name)
    assert not any(tmp_path.iterdir())


def test_a_rules_name_in_another_encoding_is_refused(path):
    sweep = Sweep(9, 1.0, rule={"Rényi": lambda H: (xs.variables(H)[0], None)})
    assert run_sweep(sweep, 1, path=path) == read_sweep(path)
    path.write_bytes(path.read_text(encoding="utf-8").encode("cp1252"))
    with pytest.raises(xs.FormulaError, match=r"line 2 has the rule .* save the file as UTF-8"):
        read_sweep(path)
