"""The modes of each length sample, and their progression from date to date."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated

import numpy as np
import pandas as pd

from ..arrays import Floats, are_counts, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..limits import with_limits
from ..progress import report_progress
from ..raised_counts import as_sampled, raised_note, raising_factor
from ..results import Result, table
from ..terms import Term, check_choice
from .bhattacharya import Group, Peeling, peel
from .mixture import Mixture, Sample, best_fit, fit_from, likely_numbers, parameter_count
from .mode_choices import End, read_lengths, read_links, write_lengths
from .mode_links import Link, Mode, automatic_links, mode_near

MODES = Term(
    "modes",
    "Number of modes",
    "",
    "How many normal groups make up a sample.",
    at_least=1,
    at_most=12,
    whole=True,
    span=(1, 8),
)
MEANS = Term("means", "Starting means", "{length}", "Lengths at which the modes start.", above=0)
SAMPLE = Term("sample", "Sample", "", "The sample on show, by date.", at_least=1, whole=True)
DEVIANCE = Term("deviance", "Misfit (deviance)", "", "Near the number of classes or less if good.")
FIRST_MEAN = Term("first_mean", "Smallest mode", "{length}", "Mean length of the first group.")
LINK_COUNT = Term(
    "link_count", "Links between dates", "", "Growth increments between dates.", whole=True
)
_LEAST_SEPARATION, _FEWEST_FISH = 2, 20


@dataclass(frozen=True, eq=False)
class SeparatedSample:
    """`sample` has the fish measured, each of which stands for `factor` in the data.

    `starts` are the means that were given for it, and `rivals` other numbers of modes that fit
    about as well. `likeliest` is None if it has too few classes.
    """

    name: str
    date: datetime.date | None
    sample: Sample
    factor: float
    is_counted: bool
    peeling: Peeling
    starts: tuple[float, ...]
    rivals: tuple[int, ...]
    likeliest: Mixture | None

    @cached_property
    def mixture(self) -> Mixture | None:
        """The groups that were peeled, or else those of the likelihood fit."""
        return self.peeling.as_mixture() if self.peeling.groups else self.likeliest

    @property
    def faults(self) -> list[str]:
        """The codes of the warnings that this sample gives."""
        if (mixture := self.mixture) is None:
            return []
        sample, is_fitted = self.sample, self.is_counted and not self.peeling.groups
        faults = {
            "modes_overlap": (mixture.separation < _LEAST_SEPARATION).any(),
            "narrow_mode": (mixture.sds < sample.width / 2).any(),
            "small_mode": self.is_counted and mixture.shares.min() * sample.fish < _FEWEST_FISH,
            "not_counts": not self.is_counted,
            "no_errors": is_fitted and np.isnan(mixture.mean_se).any(),
            "poor_fit": is_fitted and mixture.deviance > 3 * sample.occupied + 10,
        }
        return [code for code, holds in faults.items() if holds]

    @cached_property
    def suggested_line(self) -> Group | None:
        return self.peeling.suggestion(self.likeliest) if self.likeliest else None


@dataclass(frozen=True, kw_only=True)
class LengthModesFit(Result):
    """The estimates are of the sample `shown`. The table of modes is `tables["modes"]`."""

    modes: Annotated[int | None, MODES] = None
    deviance: Annotated[float | None, DEVIANCE] = None
    first_mean: Annotated[float | None, FIRST_MEAN] = None
    first_mean_se: float | None = None
    first_mean_lower: float | None = None
    first_mean_upper: float | None = None
    link_count: Annotated[int | None, LINK_COUNT] = None
    samples: tuple[SeparatedSample, ...]
    shown: SeparatedSample
    linked: tuple[Link, ...]

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """An estimate has the attribute `modes`, so the table of that name is built under another."""
        built = super().tables
        return {"modes": built.pop("mode_table"), **built}

    def table_title(self, name: str) -> str:
        return super().table_title("mode_table" if name == "modes" else name)

    def end(self, mode: Mode) -> End:
        each = self.samples[mode.sample]
        assert each.mixture is not None
        return each.name, float(each.mixture.means[mode.rank])

    def day(self, sample: int) -> int:
        """Days since the first sample."""
        first, date = self.samples[0].date, self.samples[sample].date
        return (date - first).days if date and first else sample

    @property
    def fitted_means(self) -> str | None:
        """As `starts`, for a refit that is to keep these modes."""
        return write_lengths({s.name: s.mixture.means.tolist() for s in self.samples if s.mixture})

    @table("Modes")
    def mode_table(self) -> pd.DataFrame:
        parts = [
            pd.DataFrame(
                {
                    "sample": each.name,
                    "mean_length": mixture.means,
                    "mean_length_se": mixture.mean_se,
                    "sd": mixture.sds,
                    "proportion": mixture.shares,
                    "count": mixture.shares * each.sample.fish * each.factor,
                    "separation": mixture.separation,
                }
            )
            for each in self.samples
            if (mixture := each.mixture)
        ]
        return pd.concat(parts, ignore_index=True)

    @table("Growth between linked modes")
    def increments(self) -> pd.DataFrame:
        rows = [
            (self.end(a)[1], self.end(b)[1], self.day(b.sample) - self.day(a.sample))
            for a, b in self.linked
        ]
        return pd.DataFrame(
            rows, columns=["length_release", "length_recapture", "days"], dtype=float
        )

    @property
    def tag_increments(self) -> pd.DataFrame | None:
        return self.increments.round(6) if self.linked else None


def length_modes(
    data: LengthFrequency | pd.DataFrame,
    *,
    modes: int | None = None,
    means: Sequence[float] | None = (),
    spread: str = "constant_cv",
    sample: int = 1,
    starts: str | None = None,
    peeled: str | None = None,
    links: str | None = None,
) -> LengthModesFit:
    """Normal groups in each sample of lengths, and the growth of those that are linked.

    Each date of `data` is fitted alone. `modes` is the number of groups; None takes the lowest
    BIC up to six. `means` are lengths to start every sample from; without them many starts are
    tried. `spread` is "constant_cv", "equal" or "free". `sample`, from 1 in order of date, is the
    one whose estimates are reported. Lengths are in the unit of the data.

    Three texts hold work by hand. `starts` has means for single samples: "2020-03-15: 8.5 14;
    2020-04-15: 9". `peeled` is written likewise, with the first and last length of each of
    Bhattacharya's lines; such a sample has those groups, and no likelihood fit. `links` is
    "2020-03-15: 8.5 > 2020-04-15: 9; ...", or "no links"; None links the modes automatically.

    The table `modes` has sample, mean_length, mean_length_se, sd, proportion, count and separation.
    The table `increments` has length_release, length_recapture and days.

    Bhattacharya 1967; Hasselblad 1966; Macdonald and Pitcher 1979.
    """
    data = as_length_frequency(data)
    check_choice("spread", spread, "constant_cv", "equal", "free")
    wanted = None if modes is None else int(MODES.check(modes))
    given = tuple(sorted(map(MEANS.check, () if means is None else np.atleast_1d(means))))
    if given and wanted not in (None, len(given)):
        raise InputError(f"{MODES.mention} is {wanted}, but there are {len(given)} starting means.")
    counts = sample_counts(data)
    names = list(counts)
    position = int(SAMPLE.but(at_most=len(names)).check(sample)) - 1
    own_starts, runs = read_lengths(starts, "starts", names), read_lengths(peeled, "peeled", names)

    samples = []
    for done, (name, each) in enumerate(counts.items()):
        report_progress(done / len(names))
        first = own_starts.get(name, given)
        samples.append(_separated(data, name, each, wanted, first, runs.get(name, ()), spread))
    unfitted = [each for each in samples if each.mixture is None]
    if len(unfitted) == len(samples):
        raise InputError(_too_few_classes(unfitted, wanted, spread))
    warnings = _cautions(samples)
    if unfitted:
        text = (
            f"{_too_few_classes(unfitted, wanted, spread)} Until then, no modes are taken from it."
        )
        warnings.append(Caution("sample_not_fitted", text))

    is_series = bool(data.dates) and len(samples) > 1
    linked = _links(samples, links, warnings) if is_series else []
    notes = _notes(samples, samples[position], wanted)
    if linked and links is None:
        notes.append(
            "The links are automatic, and never shrink. Check them before fitting growth to them."
        )
    fit = LengthModesFit(
        link_count=len(linked) if is_series else None,
        samples=tuple(samples),
        shown=samples[position],
        linked=tuple(linked),
        warnings=tuple(warnings),
        notes=tuple(notes),
    )
    if (mixture := fit.shown.mixture) is None:
        return replace(fit, absent={"modes": "This sample has too few classes with fish."})
    se = None if np.isnan(mixture.mean_se[0]) else float(mixture.mean_se[0])
    return replace(
        fit,
        modes=len(mixture.means),
        deviance=None if fit.shown.peeling.groups else mixture.deviance,
        **with_limits("first_mean", float(mixture.means[0]), se, np.inf),
    )


def sample_counts(data: LengthFrequency) -> dict[str, Floats]:
    """By name, in order of date. Samples of one date are added, and empty ones left out."""
    counts: dict[str, Floats] = {}
    for i, column in enumerate(data.counts.T):
        name = data.dates[i].isoformat() if data.dates else f"sample {i + 1}"
        if column.any():
            counts[name] = counts.get(name, 0) + column
    return dict(sorted(counts.items())) if data.dates else counts


def _separated(
    data: LengthFrequency,
    name: str,
    counts: Floats,
    modes: int | None,
    starts: tuple[float, ...],
    runs: tuple[float, ...],
    spread: str,
) -> SeparatedSample:
    edges = data.edges
    if outside := [mean for mean in starts if not edges[0] - data.width <= mean <= 2 * edges[-1]]:
        raise InputError(
            f"A mode cannot start at {listed(outside)}: the lengths run from {edges[0]:g} to "
            f"{edges[-1]:g}."
        )
    if len(runs) % 2:
        raise InputError(f"Each line of {name} in peeled needs a first and a last length.")
    if data.plus_group:
        edges[-1] = np.inf
    factor = raising_factor(counts)
    sample = Sample(tuple(edges.tolist()), tuple(as_sampled(counts, factor).tolist()), data.width)
    peeling = peel(sample, list(zip(runs[::2], runs[1::2], strict=True)))
    rivals: list[int] = []
    if parameter_count(len(starts) or modes or 1, spread) >= sample.occupied:
        mixture = None
    elif starts:
        mixture = fit_from(sample, tuple(sorted(starts)), spread)
    else:
        best, *rivals = [modes] if modes else likely_numbers(sample, spread)
        mixture = best_fit(sample, best, spread)
    is_counted = are_counts(counts)
    if mixture and not is_counted:
        mixture = replace(mixture, mean_se=np.full(len(mixture.means), np.nan), covariance=None)
    date = datetime.date.fromisoformat(name) if data.dates else None
    return SeparatedSample(
        name, date, sample, factor or 1.0, is_counted, peeling, starts, tuple(rivals), mixture
    )


def _too_few_classes(samples: Sequence[SeparatedSample], modes: int | None, spread: str) -> str:
    first = samples[0]
    wanted = len(first.starts) or modes or 1
    others = f" (likewise {listed([each.name for each in samples[1:]], 3)})" if samples[1:] else ""
    return (
        f"In {first.name}{others} only {first.sample.occupied} classes have fish, too few for the "
        f"{parameter_count(wanted, spread)} parameters of {wanted} "
        f"{'mode' if wanted == 1 else 'modes'}. Use fewer modes, or narrower classes."
    )


def _links(samples: Sequence[SeparatedSample], text: str | None, warnings: list[str]) -> list[Link]:
    mixtures, names = [each.mixture for each in samples], [each.name for each in samples]
    if text is None:
        return automatic_links(mixtures)
    linked, lost = set(), []
    for ends in read_links(text, names):
        first, second = (mode_near(mixtures, names.index(name), at) for name, at in ends)
        if first and second:
            linked.add((first, second))
        else:
            lost.append(f"{ends[0][1]:.3g} on {ends[0][0]}")
    if lost:
        text = f"Links from {listed(lost, 3)} have no mode at one end, and are not used."
        warnings.append(Caution("link_lost", text))
    return sorted(linked)


def _cautions(samples: Sequence[SeparatedSample]) -> list[str]:
    found: dict[str, list[str]] = {}
    for each in samples:
        for code in each.faults:
            found.setdefault(code, []).append(each.name)
    return [
        Caution(code, _FAULTS[code].format(f" in {listed(names, 3)}" if samples[1:] else ""))
        for code, names in found.items()
    ]


_FAULTS = {
    "modes_overlap": "Some modes{} have a separation under 2, so other means would fit as well.",
    "narrow_mode": "A mode{} has a standard deviation under half a class. Use narrower classes.",
    "small_mode": "A mode{} has under 20 fish, and may be chance.",
    "not_counts": (
        "The counts{} are not whole numbers of fish. There are no standard errors, and the number "
        "of modes is yours to judge."
    ),
    "no_errors": "The data{} cannot tell the modes apart, so they have no errors. Try fewer.",
    "poor_fit": "The modes{} fit the counts badly. Try more modes, or another kind of spread.",
}


def _notes(
    samples: Sequence[SeparatedSample], shown: SeparatedSample, modes: int | None
) -> list[str]:
    notes = raised_note(shown.factor) if shown.is_counted else []
    if modes is None and any(not each.starts and not each.peeling.groups for each in samples):
        notes.append("The number of modes was chosen by BIC, which counts bumps and not ages.")
    if shown.rivals and not shown.peeling.groups:
        notes.append(f"For {shown.name}, a number of {listed(floats(shown.rivals))} fits as well.")
    if shown.peeling.groups:
        left = shown.peeling.left.sum() / shown.sample.fish
        notes.append(f"Of the fish of {shown.name}, {left:.0%} are not in a group yet.")
    if by_lines := [each.name for each in samples if each.peeling.groups]:
        notes.append(
            f"The modes of {listed(by_lines, 3)} are Bhattacharya's lines, which have no errors "
            "until they are refined by likelihood."
        )
    return notes
