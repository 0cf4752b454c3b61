"""Decoding delimited text and splitting it into cells."""

import codecs
import csv
import io
import re
from collections import Counter
from functools import lru_cache

from ..core.errors import InputError
from .cells import parse_number, parse_plus, parse_range
from .dates import parse_date
from .limits import check_shape

DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": ""}
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1256": "Arabic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp936": "Chinese",
    "cp949": "Korean",
    "mac_roman": "Old Macintosh",
    "utf-8": "Unicode, with damage",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORD = re.compile(r'"([^"]*)"|([^\s"]+(?: [(\[][^)\]]*[)\]])?)')


def decode(content: bytes, name: str, code_page: str = "cp1252") -> tuple[str, bool]:
    """The text, and whether a code page had to be assumed for it."""
    encoding = next((codec for mark, codec in _MARKS if content.startswith(mark)), "utf-8")
    head = content[:2000]
    if encoding == "utf-8" and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text, assumed = content.decode(encoding), False
    except UnicodeDecodeError:
        text, assumed = content.removeprefix(codecs.BOM_UTF8).decode(code_page, "replace"), True
    text = text.rstrip("\x00\x1a")
    if re.search("[\x00-\x08]", text[:100_000]):
        raise InputError(f"{name} is not a table. Save it as CSV or as an Excel workbook.")
    return re.sub("[\ufeff\u200b]", "", text).replace("\r\n", "\n").replace("\r", "\n"), assumed


@lru_cache(maxsize=8192)
def is_value(text: str) -> bool:
    """Whether a cell holds a number, a class or a date, and not a word."""
    if not any(character.isdigit() for character in text):
        return False
    if parse_number(text) or parse_range(text) or parse_plus(text) is not None:
        return True
    return any(parse_date(text))


def split(text: str, name: str, delimiter: str | None = None) -> tuple[list[list[str]], str]:
    """Rows of cells, and the name of the delimiter."""
    check_shape(name, text.count("\n"), 1)
    if declared := re.match(r'"?sep=(.)"?\n', text):
        text = text[declared.end() - 1 :]
        delimiter = delimiter or {v: k for k, v in DELIMITERS.items()}.get(declared[1])
    delimiter = delimiter or _find_delimiter(text)
    try:
        return _rows(text, delimiter, strict=True), delimiter
    except csv.Error as error:
        line = next((i for i, row in enumerate(text.split("\n"), 1) if row.count('"') % 2), 0)
        cause = f"line {line} has a quotation mark that is not closed" if line else str(error)
        raise InputError(f"{name} cannot be split into cells: {cause}.") from None


def _rows(text: str, delimiter: str, *, strict: bool = False) -> list[list[str]]:
    if delimiter == "none":
        return [[line.strip().strip('"')] for line in text.split("\n")]
    if delimiter == "space":
        return [_words(line) for line in text.split("\n")]
    if strict and '"' in text:
        text = re.sub(r'" +(?=[\n,;|\t])', '"', text)
    reader = csv.reader(
        io.StringIO(text), delimiter=DELIMITERS[delimiter], skipinitialspace=True, strict=strict
    )
    return [[cell.strip() for cell in row] for row in reader]


def _words(line: str) -> list[str]:
    if re.search(r"\S {2,}\S", line) and not re.search(r"\d", line):
        return [word.strip('"') for word in re.split(r" {2,}", line.strip())]
    return [quoted or bare for quoted, bare in _WORD.findall(line)]


def _find_delimiter(text: str) -> str:
    lines = [line for line in text[:60_000].split("\n")[:300] if line.strip()]
    if _is_one_column(lines):
        return "none"

    def clean_rows(delimiter: str) -> int:
        """Lines that fall into several cells, with a value among them and no number broken."""
        rows = (_rows(line[:10_000], delimiter)[0] for line in lines)
        return sum(
            len(row) > 1
            and any(map(is_value, row))
            and not any(
                re.fullmatch(r"[\d.]+[,;]|\d[\d.,]* +\d[\d.,]*", cell) and not is_value(cell)
                for cell in row
            )
            for row in rows
        )

    scores = {
        name: clean_rows(name)
        for name, mark in DELIMITERS.items()
        if mark and mark in text[:60_000]
    }
    best = max(scores.values(), default=0)
    if not best:
        counts = Counter({name: sum(DELIMITERS[name] in line for line in lines) for name in scores})
        return next(
            (n for n, c in counts.most_common() if n != "space" and c > len(lines) / 2), "none"
        )
    return next(name for name, score in scores.items() if score >= 0.6 * best)


def _is_one_column(lines: list[str]) -> bool:
    """Whether nearly every line with a number is one value, perhaps with a decimal comma."""
    bare = [line.strip().strip('"') for line in lines]
    values = [
        line for line in bare if parse_number(line) and " " not in re.sub(" ?[a-z]+$", "", line)
    ]
    if not values or len(values) < 0.8 * sum(line[:1].isdigit() for line in bare):
        return False
    with_comma = [value for value in values if "," in value]
    if not with_comma or lines[bare.index(with_comma[0])].lstrip().startswith('"'):
        return True
    start = bare.index(values[0])
    above = [line for line in bare[:start] if not line[:1].isdigit()]
    if above and re.search(r"[^\W\d].*,|^,", re.sub(r"\(.*?\)", "", above[-1])):
        return False
    # "12,5" is a length or a class with its count. Classes never repeat, and all have a count.
    wholes = [value.split(",")[0] for value in values]
    return len(set(wholes)) < len(wholes) or len(with_comma) < len(values) - 1
