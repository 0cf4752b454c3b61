"""What an estimate of numbers means, in words."""

from ...files.display import readable

DOUBTS = {
    "fewer_than_seen": "more fish than that were seen",
    "fewer_than_removed": "more than that were removed",
    "all_tagged": "every fish caught had a tag",
    "not_closed": "the stock does not look closed",
    "uneven_capture": "the catches do not fall steadily",
    "curved_depletion": "the catch rate levels off, so that is too low",
    "rate_rises": "the catch rate rose on the way",
    "few_recaptures": "that rests on few recaptures",
    "few_fish": "that rests on few fish",
    "little_depletion": "too little was removed to be sure",
    "few_trips": "some effects rest on few trips",
    "implausible_f": "that F is hard to believe",
    "fast_tow": "the speed may be in another unit",
    "f_disagrees": "the two values of F disagree",
    "single_haul": "a stratum has only one haul",
}


def about(value: float) -> str:
    """Rounded to three figures, as no estimate of a stock is surer than that."""
    return readable(float(f"{value:.3g}"))


def cannot_fix(data: str, lower: float | None, upper: float | None, unit: str) -> str:
    """`data` names what the estimate rests on, such as "These catches"."""
    sizes = f"{about(lower or 0)} {unit} or more"
    if upper is not None:
        sizes = f"from {about(lower or 0)} to {about(upper)} {unit}"
    return " ".join(f"{data} cannot fix the size of the stock: {sizes} would fit them.".split())
