import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

from fishwidgets import InputError, datasets
from fishwidgets.core.yields import thompson_bell
from fishwidgets.core.yields.interpolation import interpolated
from tests.reference import check, inputs

GIVEN = inputs("fisat-tb-two-fleets")
HAKE = pd.DataFrame({"length_lower": range(6, 90, 6), "f": GIVEN["f_array"]})
STOCK = {"linf": GIVEN["l_inf"]} | {key: GIVEN[key] for key in ("k", "m", "a", "b", "recruits")}
MIXED = {"data": datasets.load("mixed_fishery")} | {
    name: datasets.load(f"mixed_fishery_{name}")
    for name in ("species", "fleets", "relations", "ogives")
}


def mixed(**changes):
    return thompson_bell(**MIXED | changes)


def edited(table, row, **cells):
    frame = MIXED[table].astype(dict.fromkeys(cells, object))
    frame.loc[row, list(cells)] = list(cells.values())
    return {table: frame}


def test_an_effort_of_one_returns_the_catches():
    classes = thompson_bell(HAKE, **STOCK).by_length
    check(
        "fisat-tb-identity",
        n=classes.numbers,
        catch=classes.catch,
        mean_number=classes.mean_numbers,
        class_yield=classes["yield"],
        class_biomass=classes.biomass,
    )


@pytest.mark.parametrize(
    ("case", "weights"),
    [("fisat-tb-curve-exact", "exact"), ("fisat-tb-curve-class-weights", "class_mean")],
)
def test_curves_and_reference_points(case, weights):
    result = thompson_bell(HAKE, **STOCK, class_weight=weights)
    curve = result.curve.set_index("f_factor").loc[inputs(case)["f_factor"]]
    particular = (
        {"catch": curve.catch}
        if weights == "exact"
        else {"mean_weight": result.by_length.mean_weight}
    )
    check(
        case,
        total_yield=curve["yield"],
        biomass=curve.biomass,
        f_factor_msy=result.f_factor_msy,
        msy=result.msy,
        f_factor_half_biomass=result.f_factor_half_biomass,
        **particular,
    )


def test_two_fleets():
    first = np.array(GIVEN["fleet_1_share"])
    relations = pd.concat(
        [HAKE.assign(fleet="A", share=first), HAKE.assign(fleet="B", share=1 - first)]
    )
    computed = {}
    for weights, suffix in (("exact", ""), ("class_mean", "_class_weights")):
        data = HAKE.assign(price=GIVEN["price"])
        results = [
            thompson_bell(data, **STOCK, relations=relations, effort=effort, class_weight=weights)
            for effort in GIVEN["f_factors"]
        ]
        computed |= {
            "catch_by_fleet": [r.by_fleet.catch for r in results],
            f"yield_by_fleet{suffix}": [r.by_fleet["yield"] for r in results],
            f"value_by_fleet{suffix}": [r.by_fleet.value for r in results],
            f"biomass{suffix}": [r.biomass for r in results],
        }
    check("fisat-tb-two-fleets", **computed)


def followed(fish, lower, f_by_fleet):
    """Each fleet's yield and the biomass, from differential equations over length."""
    d, state = fish.surface_factor, [fish.recruits, 0, 0, 0]
    for start, end, f in zip(
        lower, [*lower[1:], fish.linf * (1 - 1e-9)], f_by_fleet.T, strict=True
    ):

        def change(length, y, f=f):
            growth = fish.k * length * ((fish.linf / length) ** d - 1)
            biomass = y[0] * fish.a * length**fish.b
            return np.r_[-(fish.m + f.sum()) * y[0], f * biomass, biomass] / growth

        state = solve_ivp(change, (start, end), state, "DOP853", rtol=1e-9, atol=1e-9).y[:, -1]
    return state[1:]


@pytest.mark.parametrize("seed", range(4))
def test_random_fisheries_agree_with_integration(seed):
    uniform = np.random.default_rng(seed).uniform
    ranges = {"linf": (50, 90), "k": (0.1, 0.4), "m": (0.4, 0.8), "a": (0.005, 0.02)}
    ranges |= {"b": (2.6, 3.4), "recruits": (1e3, 1e4), "surface_factor": (0.6, 1)}
    species = pd.DataFrame({"species": ["P", "Q"]} | {n: uniform(*r, 2) for n, r in ranges.items()})
    lower, effort, mesh = np.array([5.0, 12, 20, 25, 40]), uniform(0, 3, 2), uniform(0.9, 1.5, 2)
    middle = lower + np.diff([np.r_[lower, linf] for linf in species.linf]) / 2
    f, first, l50 = uniform(0, 0.6, (2, 5)), uniform(0, 1, (2, 5)), uniform(10, 20, 2)
    data = pd.DataFrame(
        {"species": np.repeat(["P", "Q"], 5), "length_lower": np.tile(lower, 2), "f": f.ravel()}
    )
    relations = pd.concat(
        [
            data.assign(fleet="A", share=first.ravel(), price=2),
            data.assign(fleet="B", share=1 - first.ravel(), price=5),
        ]
    )
    ogives = relations[::5][["species", "fleet"]].assign(
        l50=np.repeat(l50, 2), l75=np.repeat(l50, 2) + 4
    )
    result = thompson_bell(
        data[::-1], species=species, relations=relations, ogives=ogives, effort=effort, mesh=mesh
    )

    def retained(lengths, scale):
        return 1 / (1 + 3 ** (((scale * l50)[:, None] - lengths) / (4 * scale[:, None])))

    expected = []
    for i, fish in enumerate(species.itertuples()):
        change = retained(middle[i], mesh) / retained(middle[i], np.ones(2))
        shares = np.array([first[i], 1 - first[i]])
        expected.append(followed(fish, lower, effort[:, None] * shares * f[i] * change))
    yields, biomass = np.array(expected).T[:2], np.array(expected).T[2]
    assert result.by_fleet_and_species["yield"].tolist() == pytest.approx(yields.ravel(), rel=1e-6)
    assert result.by_species.biomass.tolist() == pytest.approx(biomass, rel=1e-6)
    assert result.total_value == pytest.approx(yields.sum(axis=1) @ [2, 5], rel=1e-6)


def test_splitting_a_fleet_in_halves_changes_no_total():
    def split(name):
        table = MIXED[name].copy()
        trawl = table.fleet == "Trawl"
        if "share" in table:
            table.loc[trawl, "share"] /= 2
        return pd.concat([table, table[trawl].assign(fleet="Other half")])

    halves = {name: split(name) for name in ("fleets", "relations", "ogives")}
    whole = mixed(effort=[0.6, 1.3], mesh=[1.2, 1])
    parts = mixed(**halves, effort=[0.6, 1.3, 0.6], mesh=[1.2, 1, 1.2])
    assert parts.estimates == pytest.approx(whole.estimates, rel=1e-8)
    for name in ("by_species", "by_length", "curve"):
        pd.testing.assert_frame_equal(parts.tables[name], whole.tables[name], rtol=1e-10)


def test_every_split_adds_up_to_the_total():
    result = mixed(effort=[0.5, 2])
    for name, table in result.tables.items():
        rows = table[table.f_factor == 2] if "f_factor" in table else table
        assert rows[["catch", "yield", "value"]].sum().tolist() == pytest.approx(
            [result.total_catch, result.total_yield, result.total_value]
        ), name


def test_a_held_fleet_stays_at_its_slider():
    result = mixed(**edited("fleets", 1, varied="no"), effort=[3, 0.1])
    for factor, top, name in (
        (result.f_factor_msy, result.msy, "total_yield"),
        (result.f_factor_max_value, result.max_value, "total_value"),
    ):
        below, at, above = (
            getattr(mixed(effort=[factor + step, 0.1]), name) for step in (-1e-3, 0, 1e-3)
        )
        assert below < at > above
        assert at == pytest.approx(top)
    assert mixed(effort=[result.f_factor_half_biomass, 0.1]).biomass_ratio == pytest.approx(0.5)


def test_a_new_ogive_in_the_table_acts_as_the_mesh_factor_does():
    ogives = MIXED["ogives"].assign(new_l50=1.3 * MIXED["ogives"].l50)
    assert mixed(ogives=ogives).total_yield == pytest.approx(mixed(mesh=1.3).total_yield)
    assert mixed(ogives=None).estimates == mixed().estimates


@pytest.mark.parametrize(
    ("changes", "name", "reason"),
    [
        ({"fleets": MIXED["fleets"].assign(varied="no")}, "msy", "is varied"),
        (edited("fleets", 1, varied="no"), "f_factor_half_biomass", "held fleets alone"),
        (edited("fleets", 1, varied="no"), "max_value", "do not fish at all"),
        ({"species": MIXED["species"].assign(m=2)}, "msy", "still rising"),
        (
            edited("relations", 1, price=np.nan),
            "total_value",
            "Trawl has no price for Hake at length 30",
        ),
        (edited("species", 1, a=np.nan), "total_yield", "need a and b"),
    ],
)
def test_what_cannot_be_known_is_absent(changes, name, reason):
    result = mixed(**changes)
    assert getattr(result, name) is None
    assert reason in result.absent[name]


@pytest.mark.parametrize(
    ("changes", "caution"),
    [
        ({"mesh": 0.6}, "keeps too few such fish"),
        ({"mesh": 1.2, "ogives": MIXED["ogives"][:3]}, "nothing for Bream in Seine"),
        (edited("data", 20, species="Braem"), "Braem is not used"),
        (edited("species", 1, recruits=1e7), "The MSY leaves Hake at"),
    ],
)
def test_cautions(changes, caution):
    assert caution in " ".join(mixed(**changes).warnings)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (edited("relations", 1, share=0.3), "shares of Hake at length 30 sum to 1.1"),
        (edited("relations", 1, share=1.3), "at most 1"),
        (edited("relations", 1, species="Cod"), "unknown species 'Cod'"),
        (edited("relations", 1, fleet="Line"), "unknown fleet 'Line'"),
        (edited("relations", 1, length_lower=60), "Hake in Trawl from length 60 twice"),
        (edited("ogives", 1, fleet="Line"), "ogive table names the unknown fleet"),
        (edited("ogives", 1, l75=20), "must be above L50"),
        (edited("ogives", 1, l75=26.1, new_l50=10), "by over 1000"),
        (edited("species", 0, linf=84), "Hake start at or past its L∞"),
        (edited("species", 0, m=np.nan), "required for M of Hake"),
        (edited("species", 0, recruits=np.nan), "Hake has no recruits"),
        (edited("species", 0, species="Bream"), "'Bream' twice"),
        (edited("species", 0, species="Cod"), "Cod has no rows"),
        (edited("fleets", 0, varied="maybe"), "yes or no"),
        (edited("data", 1, length_lower=6), "class at 6 of Hake twice"),
        ({"data": MIXED["data"].assign(f=0)}, "F is 0 in every"),
        ({"data": HAKE}, "no column 'species'"),
        ({"species": None}, "species table is needed"),
        ({"relations": None}, "need a relation table"),
        ({"effort": [1, 1, 1]}, "3 values, but the data have 2 fleets"),
        ({"effort": [1, -1]}, "for fleet Seine is -1"),
        ({"m": 0.3}, "Put it in the species table"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        mixed(**changes)


def test_only_a_smooth_curve_is_replaced_by_a_polynomial():
    def smooth(x):
        return x / (1 + 4 * x) * np.exp(-x)

    def kinked(x):
        return np.abs(x - 1)

    x, polynomial = np.linspace(0, 20, 201), interpolated(smooth, 20, 0.25)
    assert polynomial is not smooth
    np.testing.assert_allclose(polynomial(x), smooth(x), atol=1e-11)
    assert interpolated(kinked, 20, 0.25) is kinked
    assert interpolated(np.ones_like, 20, 0.25) is np.ones_like
