"""The terms that several topics share. A term of one method stands beside that method."""

from .terms import Term

DAYS_PER_YEAR = 365
# The size of each unit that a placeholder in a term's unit can stand for, in cm and in g.
UNIT_SIZES = {
    "length": {"mm": 0.1, "cm": 1.0, "in": 2.54},
    "weight": {"g": 1.0, "kg": 1e3, "t": 1e6, "lb": 453.59237},
}

LENGTH = Term("length", "Length", "{length}", "Length of the fish.", at_least=0)
WEIGHT = Term("weight", "Weight", "{weight}", "Weight of one fish.", at_least=0)
AGE = Term("age", "Age", "yr", "Age of the fish.", at_least=0)
RELATIVE_AGE = Term("relative_age", "Relative age", "yr", "Age counted from t₀.")
YEAR = Term("year", "Year", "", "Calendar year, or any count of years.")
COUNT = Term("count", "Number of fish", "", "How many fish were counted.", at_least=0)
CATCH = Term("catch", "Catch", "{catch}", "Total catch.", at_least=0)
EFFORT = Term("effort", "Effort", "{effort}", "Fishing effort, in any one unit.", at_least=0)

LINF = Term(
    "linf",
    "L∞",
    "{length}",
    "Asymptotic length: the mean length of very old fish.",
    above=0,
    words="Asymptotic length",
)
WINF = Term(
    "winf",
    "W∞",
    "{weight}",
    "Asymptotic weight: the mean weight of very old fish.",
    above=0,
    words="Asymptotic weight",
)
K = Term(
    "k",
    "K",
    "/yr",
    "Growth constant: how fast fish approach their asymptotic size.",
    above=0,
    at_most=100,
    span=(0.05, 2),
    plausible=(0.01, 15),
    goes_with=("surface_factor",),
    words="Growth constant",
)
T0 = Term(
    "t0",
    "t₀",
    "yr",
    "The age at which the growth curve would have size zero.",
    at_least=-100,
    at_most=100,
    span=(-2, 1),
    words="Age at size zero",
)
SURFACE_FACTOR = Term(
    "surface_factor",
    "Surface factor D",
    "",
    "Exponent of Pauly's generalized growth curve. 1 gives the usual von Bertalanffy curve; "
    "a K estimated with one D does not hold for another.",
    at_least=0.05,
    at_most=3,
    span=(0.3, 1),
    neutral=1.0,
)
A = Term(
    "a",
    "a",
    "",
    "Factor of the length-weight relation W = a L^b.",
    above=0,
    powers=(("weight", 1, ""), ("length", -1, "b")),
    words="Weight factor",
)
B = Term(
    "b",
    "b",
    "",
    "Exponent of the length-weight relation; 3 if shape does not change with size.",
    above=0,
    at_most=6,
    span=(2.5, 3.5),
    words="Weight exponent",
)

M = Term(
    "m",
    "M",
    "/yr",
    "Natural mortality: the rate of death from all causes but fishing.",
    above=0,
    at_most=100,
    span=(0.05, 3),
    plausible=(0.01, 10),
    words="Natural mortality",
)
F = Term(
    "f",
    "F",
    "/yr",
    "Fishing mortality: the rate of death from fishing.",
    at_least=0,
    at_most=100,
    span=(0, 3),
    plausible=(0, 5),
    words="Fishing mortality",
)
Z = Term(
    "z",
    "Z",
    "/yr",
    "Total mortality, F + M.",
    above=0,
    span=(0.1, 5),
    plausible=(0.01, 10),
    words="Total mortality",
)
E = Term(
    "e",
    "E",
    "",
    "Exploitation rate F/Z: the share of deaths that fishing causes.",
    at_least=0,
    at_most=1,
    span=(0, 1),
    words="Exploitation rate",
)
M_OVER_K = Term(
    "m_over_k",
    "M/K",
    "",
    "Natural mortality over the growth constant; often near 1.5.",
    at_least=0.01,
    at_most=50,
    span=(0.1, 5),
    goes_with=("surface_factor",),
    words="Mortality over growth",
)
Z_OVER_K = Term(
    "z_over_k",
    "Z/K",
    "",
    "Total mortality over the growth constant.",
    above=0,
    words="Mortality over growth",
)
TERMINAL_F = Term(
    "terminal_f",
    "Terminal F",
    "/yr",
    "The fishing mortality assumed for the last catch of a cohort; all else is worked back from it.",
    above=0,
    at_most=20,
    span=(0.01, 1.5),
)
MSY = Term(
    "msy",
    "MSY",
    "{catch}",
    "Maximum sustainable yield per year.",
    above=0,
    words="Sustainable yield",
)

LC = Term(
    "lc",
    "Lc",
    "{length}",
    "Length at first capture: half of such fish are kept.",
    above=0,
    words="First capture",
)
L25 = Term(
    "l25",
    "L25",
    "{length}",
    "Length at which a quarter of the fish are kept.",
    words="Quarter kept",
)
L75 = Term(
    "l75",
    "L75",
    "{length}",
    "Length at which three quarters of the fish are kept.",
    words="Three quarters kept",
)
LC_OVER_LINF = Term(
    "lc_over_linf",
    "Lc/L∞",
    "",
    "Length at first capture as a fraction of L∞.",
    above=0,
    below=1,
    span=(0.05, 0.95),
    words="First capture",
)
FIRST_LENGTH = Term(
    "first_length",
    "First length",
    "{length}",
    "Classes whose midpoints lie below this are not used.",
    at_least=0,
)
LAST_LENGTH = Term(
    "last_length",
    "Last length",
    "{length}",
    "Classes whose midpoints lie above this are not used.",
    at_least=0,
)

R2 = Term("r2", "r²", "", "Share of the variance that the fit explains.", words="Fit")
N_POINTS = Term("n_points", "Points", "", "Number of points in the fit.", whole=True)
INTERCEPT = Term("intercept", "Intercept", "", "Intercept of the regression line.")
SLOPE = Term("slope", "Slope", "", "Slope of the regression line.")
SEED = Term(
    "seed",
    "Seed",
    "",
    "The same seed gives the same random numbers.",
    at_least=0,
    whole=True,
    span=(0, 100),
)

FIRST_AGE = AGE.but(name="first_age", label="First age", help="Younger fish are not used.")
LAST_AGE = AGE.but(name="last_age", label="Last age", help="Older fish are not used.")
LENGTH_LOWER = LENGTH.but(name="length_lower", label="Lower class limit")
L_PRIME = Term(
    "l_prime",
    "L′",
    "{length}",
    "The length from which fish are fully caught.",
    at_least=0,
    words="Fully caught from",
)
FISH_USED = Term("fish_used", "Fish used", "", "Number of fish that the estimate rests on.")
SELECTION = Term(
    "selection", "Selection", "", "F at this age over the full F.", at_least=0, at_most=1
)
MATURITY = Term("maturity", "Maturity", "", "Share of fish that are mature.", at_least=0, at_most=1)

L50 = Term(
    "l50",
    "Length at 50% maturity",
    "{length}",
    "Half of the fish of this length are mature.",
    above=0,
)
L95 = Term(
    "l95",
    "Length at 95% maturity",
    "{length}",
    "Nearly all fish of this length are mature.",
    above=0,
)

# What a stock card holds.
CARD = {term.name: term for term in (LINF, K, T0, A, B, M, Z, L50, L95, LC)}

# By the names under which methods hand them on.
SHARED = {
    term.name: term for term in (LINF, WINF, K, T0, SURFACE_FACTOR, A, B, M, F, Z, E, M_OVER_K, LC)
}
