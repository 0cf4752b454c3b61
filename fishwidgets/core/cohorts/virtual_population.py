"""Virtual population analysis and Pope's cohort analysis, by age."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, OneOrMany, floats
from ..baranov import fraction_caught
from ..catches import CatchAtAge, Cohort, as_catches
from ..doubt import Caution, implausible
from ..errors import InputError
from ..results import Result, table
from ..terms import Term, check_choice
from .settled_selection import SelectedRun, rerun_with_selection
from .stock_summary import FBAR, by_year_class, fbar_ages
from .terminal_values import AS_GIVEN, TERMINAL_F_FACTORS, solve_cohort, solve_matrix
from .yearly_values import by_age_and_year

M = terms.M.but(unit="/{step}", at_most=10, span=(0.02, 1))
WEIGHTS = terms.WEIGHT.but(
    name="weights",
    label="Weight at age",
    above=0,
    help="Mean weight of a fish at the start of each age. With it, biomass is computed.",
)

MATURITY = terms.MATURITY.but(
    label="Maturity at age", help="Share of fish that are mature. With weights, it gives spawners."
)

FINAL_NUMBERS = Term(
    "final_numbers",
    "Final numbers",
    "",
    "Fish alive at the start of the last year or period, in the unit of the catch.",
)
FINAL_F = Term(
    "final_f",
    "Final mean F",
    "/{step}",
    "F in the last year or period, weighted by numbers. It only repeats what you assumed.",
)
MEAN_F = Term(
    "mean_f", "Mean F over time", "/{step}", "Mean over time of the F weighted by numbers."
)
RECRUITS = Term(
    "recruits",
    "Recruits",
    "",
    "Numbers at the youngest age, in the unit of the catch; for a matrix, the geometric mean.",
)
FINAL_BIOMASS = Term(
    "final_biomass",
    "Final biomass",
    "",
    "Numbers times weight at the start of the last year or period.",
)
FINAL_SPAWNERS = Term(
    "final_spawning_biomass",
    "Final spawners",
    "",
    "Numbers times weight times maturity at the start of the last year.",
)
CONVERGED_UNTIL = Term(
    "converged_until",
    "Settled up to",
    "",
    "Up to this time, halving or doubling terminal F moves total numbers by under 10%.",
)

_POPE_M_LIMIT = 0.3


@dataclass(frozen=True)
class VirtualPopulation(Result):
    """`n` and `f` have a row per age and a column per year; one cohort has one column.

    `trial_numbers` and `trial_f` follow `times`, with a row for each of TERMINAL_F_FACTORS. `m`,
    `weights` and `maturity` are by age, in the last year. `selected` is the run that is sent on in
    place of this one, if one terminal F stood for all ages.
    """

    suspects: ClassVar[str] = "the catches and the terminal F"

    final_numbers: Annotated[float, FINAL_NUMBERS]
    final_f: Annotated[float, FINAL_F]
    mean_f: Annotated[float, MEAN_F]
    recruits: Annotated[float | None, RECRUITS]
    final_biomass: Annotated[float | None, FINAL_BIOMASS]
    converged_until: Annotated[float | None, CONVERGED_UNTIL]
    data: CatchAtAge | Cohort
    n: Floats
    f: Floats
    m: Floats
    weights: Floats | None
    times: Floats
    trial_numbers: Floats
    trial_f: Floats
    fishing_complete: bool
    final_spawning_biomass: Annotated[float | None, FINAL_SPAWNERS] = None
    maturity: Floats | None = None
    biomass_at_age: Floats | None = None
    spawning_biomass: Floats | None = None
    selected: SelectedRun | None = None
    fbar: Annotated[float | None, FBAR.but(unit="/{step}")] = None
    yearly_fbar: Floats | None = None

    @property
    def ssb(self) -> float | None:
        """`final_spawning_biomass`, by its name in `catch_at_age`."""
        return self.final_spawning_biomass

    @property
    def spawners_recruits(self) -> pd.DataFrame | None:
        """Only the year classes whose recruits have settled, if any have."""
        if (data := self._yearly_matrix) is None or self.spawning_biomass is None:
            return None
        settled = data.years <= (self.converged_until or np.inf)
        return by_year_class(
            data.years[settled], self.spawning_biomass[settled], self.n[0, settled], data.ages[0]
        )

    @property
    def total_numbers(self) -> Floats:
        return self.trial_numbers[AS_GIVEN]

    @property
    def weighted_f(self) -> Floats:
        return self.trial_f[AS_GIVEN]

    @property
    def total_biomass(self) -> Floats | None:
        return _over_time(self.data, self.biomass_at_age)

    @property
    def _yearly_matrix(self) -> CatchAtAge | None:
        """The data, if they end in a stock that can be carried forward year by year."""
        usable = _is_yearly(self.data) and self.f[:, -1].any()
        return self.data if usable and isinstance(self.data, CatchAtAge) else None

    @property
    def _sent_n(self) -> Floats:
        return self.n if self.selected is None else self.selected.n

    @property
    def _sent_f(self) -> Floats:
        return self.f[:, -1] if self.selected is None else self.selected.terminal_f

    @property
    def stock_at_age(self) -> pd.DataFrame | None:
        """The stock at the start of the last year, for a projection or a yield model."""
        if (data := self._yearly_matrix) is None:
            return None
        n, f, catch = self._sent_n[:, -1], self._sent_f, data.catch[:, -1].copy()
        if self.fishing_complete:
            # The oldest age's catch then includes later years.
            catch[-1] = n[-1] * fraction_caught(f[-1], self.m[-1])
        columns = {
            "age": data.age_names if data.plus_group else data.ages,
            "numbers": n,
            "catch": catch,
            "selection": f / f.max(),
            "m": self.m,
            "weight": self.weights,
            "maturity": self.maturity,
        }
        return pd.DataFrame({name: v for name, v in columns.items() if v is not None})

    @property
    def stock_year(self) -> int | None:
        return None if self._yearly_matrix is None else int(self.times[-1])

    @property
    def full_f(self) -> float | None:
        """The largest F of the last year: the one that `stock_at_age`'s selection is a share of."""
        return None if self._yearly_matrix is None else float(self._sent_f.max())

    @property
    def median_recruits(self) -> float | None:
        return None if self._yearly_matrix is None else _geometric_mean(self._sent_n[0])

    @property
    def sd_log_recruits(self) -> float | None:
        youngest = self._sent_n[0][self._sent_n[0] > 0]
        if self._yearly_matrix is None or len(youngest) < 2:
            return None
        return float(np.log(youngest).std(ddof=1))

    def _by_age(self, values: Floats) -> pd.DataFrame:
        if isinstance(self.data, CatchAtAge):
            ages, columns = self.data.ages, self.data.year_names
        else:
            elapsed = np.round(self.times - self.times[0], 6)
            ages, columns = elapsed if self.data.calendar else self.times, ["cohort"]
        frame = pd.DataFrame(values, columns=columns)
        frame.insert(0, "age", ages)
        return frame

    @property
    def _time_name(self) -> str:
        return "age" if isinstance(self.data, Cohort) and not self.data.calendar else "year"

    @table("Numbers at the start of each age")
    def numbers(self) -> pd.DataFrame:
        return self._by_age(self.n)

    @table("Fishing mortality")
    def fishing_mortality(self) -> pd.DataFrame:
        return self._by_age(self.f)

    @table("Biomass at the start of each age")
    def biomass(self) -> pd.DataFrame | None:
        return None if self.biomass_at_age is None else self._by_age(self.biomass_at_age)

    @table("Totals, and F weighted by numbers")
    def totals(self) -> pd.DataFrame:
        catch = self.data.catch
        columns = {
            self._time_name: self.times,
            "catch": catch.sum(axis=0) if catch.ndim == 2 else catch,
            "numbers": self.total_numbers,
            "mean_f": self.weighted_f,
            "biomass": self.total_biomass,
            "spawning_biomass": self.spawning_biomass,
            "fbar": self.yearly_fbar,
        }
        return pd.DataFrame({name: v for name, v in columns.items() if v is not None})

    @table("F added over each whole year")
    def annual_f(self) -> pd.DataFrame | None:
        if self.data.step > 0.9:
            return None
        years = pd.Series(self.weighted_f).groupby(np.floor(self.times + 1e-3))
        whole = years.sum()[years.size() == round(1 / self.data.step)]
        return pd.DataFrame({self._time_name: whole.index, "f": whole.to_numpy()})

    @table("Convergence over a range of terminal F")
    def convergence(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "terminal_f_factor": np.repeat(TERMINAL_F_FACTORS, len(self.times)),
                self._time_name: np.tile(self.times, len(TERMINAL_F_FACTORS)),
                "numbers": self.trial_numbers.ravel(),
                "mean_f": self.trial_f.ravel(),
            }
        )


def vpa(
    data: CatchAtAge | Cohort | pd.DataFrame,
    *,
    m: OneOrMany | None = None,
    terminal_f: OneOrMany,
    oldest_f: OneOrMany | None = None,
    solver: str = "exact",
    fishing_complete: bool = False,
    weights: OneOrMany | None = None,
    m_table: CatchAtAge | Cohort | pd.DataFrame | None = None,
    weight_table: CatchAtAge | Cohort | pd.DataFrame | None = None,
    maturity_table: CatchAtAge | Cohort | pd.DataFrame | None = None,
    maturity: OneOrMany | None = None,
    fbar_first_age: float | None = None,
    fbar_last_age: float | None = None,
) -> VirtualPopulation:
    """Past numbers and fishing mortality from catches in numbers at age.

    Rates are per time step of the data. `m` is one value or one per age. For a matrix,
    `terminal_f` holds in the last year (one value or one per age) and `oldest_f` at the oldest age
    (one value or one per year), which wins in the cell they share. `solver` is "exact" (Gulland
    1965) or "pope" (Pope 1972). `fishing_complete` says that the oldest age's catch includes all
    later catches of its cohort. `weights` at age, in any one unit, give biomass.

    `m_table` and `weight_table` stand in for `m` and `weights`, with a value for each age and year
    of the catch; `maturity_table` does so for `maturity` (0 to 1, by age), which with weights gives
    the spawning biomass at the start of each year. A matrix with spawners, or with either of
    `fbar_first_age` and `fbar_last_age`, also has `fbar`: the plain mean of F over those ages (years).

    A plus group belongs to no single cohort. Unless fishing is complete, cohorts therefore end at
    the age below it, and the group is taken to share that age's F.

    `data` may be a DataFrame with `age` and a column for each year; with `age`, `year` and `catch`;
    or, for one cohort, with `catch` and `age` or `year`. See `catches.as_catches`. The other tables
    are laid out alike, with `m`, `weight` or `maturity` for `catch`.

    Marshall 1978, CAFSAC Res. Doc. 78/12, programs VPA and COHORT; Pauly 1984, program FB 18.
    """
    data = as_catches(data)
    if m_table is not None:
        m_table = as_catches(m_table, "m_table", "m")
    if weight_table is not None:
        weight_table = as_catches(weight_table, "weight_table", "weight")
    if maturity_table is not None:
        maturity_table = as_catches(maturity_table, "maturity_table", "maturity")
    check_choice("solver", solver, "exact", "pope")
    if not data.catch.any():
        raise InputError("Every catch is zero, so nothing can be said about the stock.")
    natural = by_age_and_year(data, M, m, m_table, "m_table")
    if natural is None:
        raise InputError("A value is required for M: give m, or a table of M (m_table).")
    weight = by_age_and_year(data, WEIGHTS, weights, weight_table, "weight_table")
    mature = by_age_and_year(data, MATURITY, maturity, maturity_table, "maturity_table")
    if natural.max(axis=1).sum() > 200:
        raise InputError("M is so high that no fish would live this long. M is per time step.")

    if isinstance(data, CatchAtAge):
        times = data.years
        solve = partial(solve_matrix, data, natural, complete=fishing_complete, solver=solver)
        n, f, warnings, notes = solve(terminal_f, oldest_f)
        trial_numbers = n.sum(axis=1)
        trial_f = (n * f).sum(axis=1) / np.where(trial_numbers > 0, trial_numbers, 1)
    else:
        if oldest_f is not None:
            raise InputError("One cohort has a single terminal F: give terminal_f, not oldest_f.")
        times = data.times
        trial_numbers, trial_f, warnings, notes = solve_cohort(
            data, natural[:, 0], terminal_f, fishing_complete, solver
        )
        n, f = trial_numbers[..., None], trial_f[..., None]
    n, f = n[AS_GIVEN], f[AS_GIVEN]
    warnings += _rate_cautions(f.max(), natural.max(), solver)
    if m is not None and m_table is not None:
        notes.append("The table of M is used, not the M entered.")
    if weights is not None and weight_table is not None:
        notes.append("The table of weights is used, not the weights entered.")
    if maturity is not None and maturity_table is not None:
        notes.append("The table of maturity is used, not the maturity entered.")

    totals = trial_numbers[AS_GIVEN]
    unsettled = (np.abs(trial_numbers - totals) > 0.1 * totals).any(axis=0)
    settled = int(np.argmax(unsettled)) if unsettled.any() else len(times)
    absent = {}
    if not settled:
        absent["converged_until"] = "Even the earliest numbers depend on the terminal F."
        warnings.append(
            Caution(
                "not_converged",
                "The analysis has not converged: halving or doubling terminal F moves even the "
                f"earliest numbers by {np.abs(trial_numbers[:, 0] / max(totals[0], 1e-300) - 1).max():.0%}.",
            )
        )
    selected = None
    if isinstance(data, CatchAtAge) and np.ptp(floats(terminal_f)) == 0:
        one_f = float(np.ravel(terminal_f)[0])
        selected = rerun_with_selection(data, solve, f, one_f, oldest_f, settled, fishing_complete)
    if selected is not None:
        warnings += selected.warnings
        if _is_yearly(data):
            notes += selected.notes

    if not n[0].any():
        absent["recruits"] = "No cohort that starts at the youngest age was ever caught."
    biomass_at_age = None if weight is None else n * weight
    biomass, spawners = _over_time(data, biomass_at_age), None
    if mature is not None and biomass_at_age is not None:
        spawners = _over_time(data, biomass_at_age * mature)
    elif mature is not None:
        absent["final_spawning_biomass"] = "Spawning biomass needs weights as well as maturity."
    fbar, ages_chosen = None, fbar_first_age is not None or fbar_last_age is not None
    if isinstance(data, CatchAtAge) and (ages_chosen or spawners is not None):
        fbar = f[fbar_ages(data.ages, fbar_first_age, fbar_last_age)].mean(axis=0)
    return VirtualPopulation(
        final_numbers=totals[-1],
        final_f=trial_f[AS_GIVEN, -1],
        mean_f=trial_f[AS_GIVEN].mean(),
        recruits=_geometric_mean(n[0]),
        final_biomass=None if biomass is None else biomass[-1],
        final_spawning_biomass=None if spawners is None else spawners[-1],
        converged_until=times[settled - 1] if settled else None,
        data=data,
        n=n,
        f=f,
        m=natural[:, -1],
        weights=None if weight is None else weight[:, -1],
        maturity=None if mature is None else mature[:, -1],
        fbar=None if fbar is None else fbar[-1],
        yearly_fbar=fbar,
        biomass_at_age=biomass_at_age,
        spawning_biomass=spawners,
        selected=selected,
        times=times,
        trial_numbers=trial_numbers,
        trial_f=trial_f,
        fishing_complete=fishing_complete,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
    )


def _is_yearly(data: CatchAtAge | Cohort) -> bool:
    return abs(data.step - 1) < 0.02


def _rate_cautions(highest_f: float, highest_m: float, solver: str) -> list[str]:
    cautions = implausible(terms.F.but(unit=""), highest_f, VirtualPopulation.suspects)
    if highest_f > 3 and not cautions:
        cautions.append(
            Caution(
                "nearly_all_caught",
                f"F reaches {highest_f:.3g} in one time step: nearly all of those fish would have been "
                "caught. Check the catches and the terminal F.",
            )
        )
    if solver == "pope" and highest_m > _POPE_M_LIMIT:
        cautions.append(
            Caution(
                "approximation_poor",
                f"Pope's approximation is meant for M up to {_POPE_M_LIMIT} per time step, and M "
                f"reaches {highest_m:g}. Use the exact solver.",
            )
        )
    return cautions


def _geometric_mean(numbers: Floats) -> float | None:
    """Of those above zero."""
    return float(np.exp(np.log(numbers[numbers > 0]).mean())) if numbers.any() else None


def _over_time(data: CatchAtAge | Cohort, at_age: Floats | None) -> Floats | None:
    if at_age is None:
        return None
    return at_age.sum(axis=0) if isinstance(data, CatchAtAge) else at_age[:, 0]
