"""What a person chose for each sample, as text that can be typed, saved and read back."""

from collections.abc import Collection, Mapping, Sequence

from ..arrays import listed
from ..errors import InputError
from ..glossary import LENGTH

BySample = dict[str, tuple[float, ...]]


def read_lengths(text: str | None, name: str, samples: Collection[str]) -> BySample:
    """From "2020-03-15: 8.5 14; 2020-04-15: 9". With one sample, its name may be left off."""
    found: BySample = {}
    for part in filter(str.strip, (text or "").split(";")):
        sample, _, lengths = (piece.strip() for piece in part.rpartition(":"))
        if not sample and len(samples) == 1:
            (sample,) = samples
        _require_sample(sample, part, name, samples)
        found[sample] = tuple(_length(word, name) for word in lengths.replace(",", " ").split())
    return {sample: lengths for sample, lengths in found.items() if lengths}


def write_lengths(by_sample: Mapping[str, Sequence[float]]) -> str | None:
    parts = (
        f"{sample}: {' '.join(f'{length:.6g}' for length in lengths)}"
        for sample, lengths in sorted(by_sample.items())
        if len(lengths)
    )
    return "; ".join(parts) or None


# A sample's name and a length in it.
End = tuple[str, float]
NO_LINKS = "no links"


def read_links(text: str, samples: Collection[str]) -> list[tuple[End, End]]:
    """From "2020-03-15: 8.5 > 2020-04-15: 9; ...", or "no links"."""
    links = []
    for part in [] if text.strip() == NO_LINKS else filter(str.strip, text.split(";")):
        ends = [end.rpartition(":") for end in part.split(">")]
        if len(ends) != 2:
            raise InputError(
                f"{part.strip()!r} in links must be written like 2020-03-15: 8.5 > 2020-04-15: 9."
            )
        for sample, _, _ in ends:
            _require_sample(sample.strip(), part, "links", samples)
        first, second = sorted((sample.strip(), _length(at, "links")) for sample, _, at in ends)
        if first[0] == second[0]:
            raise InputError(f"The link {part.strip()!r} must join two different dates.")
        links.append((first, second))
    return links


def write_links(links: Sequence[tuple[End, End]]) -> str:
    parts = (" > ".join(f"{sample}: {length:.5g}" for sample, length in link) for link in links)
    return "; ".join(parts) or NO_LINKS


def _require_sample(sample: str, part: str, name: str, samples: Collection[str]) -> None:
    if sample not in samples:
        raise InputError(
            f"{part.strip()!r} in {name} must name a sample, with a colon before its lengths. The "
            f"samples are {listed(samples)}."
        )


def _length(word: str, name: str) -> float:
    return LENGTH.but(above=0).check(word, f" in {name}")
