import csv
import io
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt

from fishwidgets.core import InputError
from fishwidgets.files import Ambiguous, CatchTable, LengthTable, limits, read_table

TABLE = [["length_lower", "count"], [4, 5], [6, 1.823], [8, 300]]


def write_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def write_xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                sheet.write(i, j, value)
    book.save(path)
    return path


def write_in_some_form(random, rows, folder):
    """`rows` with a random choice of the things that people do to a table."""

    def maybe():
        return random.random() < 0.4

    header, *body = [list(row) for row in rows]
    random.shuffle(body)
    if maybe():
        body.append(
            ["Total", *(round(sum(row[i] for row in body), 2) for i in range(1, len(header)))]
        )
    if maybe():
        body = [["–" if cell == 0 and i else cell for i, cell in enumerate(row)] for row in body]
    if maybe():
        header, body = [*header, "Remarks"], [[*row, "ok"] for row in body]
    table = [
        [cell.upper() if maybe() and isinstance(cell, str) else cell for cell in header],
        *body,
    ]
    if maybe():
        table = [["Pêche côtière 2019"], [], *table]
    if maybe():
        table = [*table, [], ["Note: measured at the quay"]]
    if maybe():
        table = [["", *row] for row in table]
    form = random.choice(["xlsx", "xls", ",", ";", "\t"])
    if form in ("xlsx", "xls"):
        return (write_xlsx if form == "xlsx" else write_xls)(
            folder / f"table.{form}", {"Data": table}
        )
    if form != "," and maybe():
        table = [
            [str(c).replace(".", ",") if isinstance(c, float) else c for c in row] for row in table
        ]
    text = io.StringIO()
    quoting = csv.QUOTE_ALL if maybe() else csv.QUOTE_MINIMAL
    ending = random.choice(["\n", "\r\n", "\r"])
    csv.writer(text, delimiter=str(form), lineterminator=ending, quoting=quoting).writerows(table)
    encoding = random.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
    path = folder / "table.csv"
    path.write_bytes(text.getvalue().encode(encoding))
    return path


@pytest.mark.parametrize("seed", range(150))
def test_a_length_table_written_in_any_form_reads_back_equal(seed, tmp_path):
    random = np.random.default_rng(seed)
    width, samples = float(random.choice([0.5, 1, 2, 5, 10])), int(random.integers(1, 5))
    counts = random.integers(0, 3000, (random.integers(5, 30), samples))
    counts[random.random(counts.shape) < 0.15] = 0
    lower = width * (3 + np.arange(len(counts)))
    heading, labels = [
        ("Lower limit (cm)", lower.tolist()),
        ("Midlength", (lower + width / 2).tolist()),
        ("TL", [f"{limit:g}-{limit + width:g}" for limit in lower]),
    ][seed % 3]
    names = ["Freq."] if samples == 1 else [f"2019-{month + 1:02}-20" for month in range(samples)]
    rows = [
        [heading, *names],
        *([label, *row] for label, row in zip(labels, counts.tolist(), strict=True)),
    ]
    data = read_table(LengthTable(), write_in_some_form(random, rows, tmp_path))
    assert (data.first_lower, data.width, data.counts.tolist()) == (
        lower[0],
        width,
        counts.tolist(),
    )


@pytest.mark.parametrize("seed", range(100))
def test_a_catch_matrix_written_in_any_form_reads_back_equal(seed, tmp_path):
    random = np.random.default_rng(seed)
    catch = np.round(random.lognormal(4, 2, random.integers(3, 12, 2)), 2)
    ages, years = list(range(1, len(catch) + 1)), list(range(1990, 1990 + catch.shape[1]))
    corner, side, top, cells = (
        ("age", ages, years, catch) if seed % 2 else ("year", years, ages, catch.T)
    )
    rows = [
        [corner, *top],
        *([label, *row] for label, row in zip(side, cells.tolist(), strict=True)),
    ]
    data = read_table(CatchTable(), write_in_some_form(random, rows, tmp_path))
    assert (list(data.ages), list(data.years), data.catch.tolist()) == (ages, years, catch.tolist())


@pytest.mark.parametrize("write", [write_xlsx, write_xls])
def test_the_one_sheet_with_data_is_found_and_several_are_asked_about(write, tmp_path):
    path = write(tmp_path / "book", {"Read me": [["About this file"]], "2019": TABLE})
    assert list(read_table(LengthTable(), path).total) == [5, 1.823, 300]
    write(path, {"2019": TABLE, "2020": TABLE[:3]})
    with pytest.raises(Ambiguous, match="sheet=2019 or sheet=2020"):
        read_table(LengthTable(), path)
    assert len(read_table(LengthTable(), path, sheet="2020").total) == 2


@pytest.mark.parametrize(("cell", "cause"), [("=1+1", "no stored value"), ("#DIV/0!", "#ERROR")])
def test_a_failed_formula_is_not_read_as_zero(cell, cause, tmp_path):
    path = write_xlsx(tmp_path / "book.xlsx", {"Data": [*TABLE, [10, cell]]})
    with pytest.raises(InputError, match=f"Row 5.*{cause}"):
        read_table(LengthTable(), path)


def test_limits(tmp_path):
    path = tmp_path / "big"
    for content, cause in [
        (b"1" * (limits.MAX_BYTES + 1), "limit is 25 MB"),
        (b"12\n" * 2_000_005, "limit is 2 million"),
        (b"1," * 5000, "2,000 columns"),
    ]:
        path.write_bytes(content)
        with pytest.raises(InputError, match=cause):
            read_table(LengthTable(), path)
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("x", "w") as part,
    ):
        for _ in range(251):
            part.write(bytes(limits.MEGABYTE))
    with pytest.raises(InputError, match="unpacks to 251 MB"):
        read_table(LengthTable(), path)


def test_a_far_off_cell_is_refused_before_memory_is_taken(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(InputError, match="Delete stray cells"):
        read_table(LengthTable(), tmp_path / "far.xlsx")


@pytest.mark.parametrize(
    "content",
    [
        b"PK\x03\x04 cut short",
        b"\xd0\xcf\x11\xe0 cut short",
        b"\x89PNG\r\n\x1a\n\x00\x00\x01\x02" * 9,
    ],
)
def test_what_is_no_table_is_refused(content, tmp_path):
    (tmp_path / "odd").write_bytes(content)
    with pytest.raises(InputError, match=r"cannot be read as a workbook|is not a table"):
        read_table(LengthTable(), tmp_path / "odd")
