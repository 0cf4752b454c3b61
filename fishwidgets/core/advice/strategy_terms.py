"""The inputs and estimates of a management strategy evaluation."""

from ..terms import Term

_AMOUNT = Term("", "", "{catch}", at_least=0)
_ERROR = Term("", "", at_least=0, at_most=2, span=(0, 0.6))
_COUNT = Term("", "", at_least=1, whole=True)

FIRST_B_OVER_K = Term(
    "first_b_over_k",
    "Starting stock",
    "",
    "The stock in the first year, as a share of the unfished stock.",
    above=0,
    at_most=3,
    span=(0.05, 1),
)
QUOTA = _AMOUNT.but(
    name="quota",
    label="Quota",
    help="The constant catch, or the first quota of the rule that follows the index. Blank takes "
    "nine tenths of MSY. In the game, the quota of each year played.",
)
HARVEST_RATE = Term(
    "harvest_rate",
    "Harvest rate",
    "/yr",
    "The share of the surveyed stock that may be caught. Blank takes the rate that gives MSY.",
    at_least=0,
    at_most=1,
    span=(0, 0.8),
)
BIOMASS_TRIGGER = _AMOUNT.but(
    name="biomass_trigger",
    label="Ease off below",
    help="The trigger: below this surveyed stock the rate is lowered. Blank takes the stock at MSY.",
)
BIOMASS_CUTOFF = _AMOUNT.but(
    name="biomass_cutoff", label="Close below", help="The cutoff: below this the quota is zero."
)
BIOMASS_LIMIT = _AMOUNT.but(
    name="biomass_limit",
    label="Stock limit",
    help="The true stock should stay above this. Blank takes a fifth of the unfished stock.",
)
MAX_CHANGE = Term(
    "max_change",
    "Largest quota change",
    "",
    "A rule's quota stays within this share of last year's, unless that was zero or a hockey "
    "stick is below its trigger.",
    at_least=0,
    at_most=1,
    span=(0, 0.5),
)
MAX_HARVEST_RATE = Term(
    "max_harvest_rate",
    "Most the fleet can take",
    "/yr",
    "The largest share of the fishable stock that the fleet can catch in a year.",
    above=0,
    at_most=1,
    span=(0.1, 1),
)
PROCESS_ERROR = _ERROR.but(
    name="process_error",
    label="Natural variation",
    help="Process error: the SD of the log of each year's biomass, or by age of its recruits.",
)
OBSERVATION_ERROR = _ERROR.but(
    name="observation_error",
    label="Survey error",
    help="Observation error: the SD of the log of the surveyed stock about the true one.",
)
IMPLEMENTATION_ERROR = _ERROR.but(
    name="implementation_error",
    label="Catch error",
    help="Implementation error: the SD of the log of the catch about the quota.",
)
YEARS = _COUNT.but(
    name="years", label="Years", help="Years of fishing.", at_least=2, at_most=500, span=(5, 60)
)
GAME_YEARS = YEARS.but(name="game_years", help="The game ends after this many years.")
RUNS = _COUNT.but(
    name="runs",
    label="Futures to simulate",
    help="Futures to simulate.",
    at_most=100_000,
    span=(100, 5000),
)

FINAL_STOCK = _AMOUNT.but(
    name="final_stock",
    label="Final stock",
    help="The true stock after the last catch: the median, and the range of 95% of the runs.",
)
UNFISHED_STOCK = _AMOUNT.but(
    name="unfished_stock", label="Unfished stock", help="By age, it is that of spawners."
)
MSY = _AMOUNT.but(
    name="msy",
    label="MSY",
    words="Sustainable yield",
    help="The largest steady catch, with no error.",
)
MEAN_CATCH = _AMOUNT.but(name="mean_catch", label="Mean catch", help="Over years and runs.")
CATCH_VARIABILITY = Term(
    "catch_variability",
    "Yearly change in catch",
    "",
    "The changes from year to year as a share of the catch; the median over the runs.",
)
RISK = Term(
    "risk",
    "Chance below limit",
    "",
    "Share of runs (0 to 1) in which the stock is below the limit in any year after the first.",
)
MAX_ANNUAL_RISK = Term(
    "max_annual_risk",
    "Chance in worst year",
    "",
    "Share of runs below the limit in the worst year. ICES holds this to 0.05.",
)
QUOTA_FAILURE = Term(
    "quota_failure",
    "Chance quota fails",
    "",
    "Share of runs in which the fleet could not find its catch in at least one year.",
)
LAST_SURVEY = _AMOUNT.but(
    name="last_survey", label="Survey says", help="The stock as surveyed now. It may be far out."
)
TOTAL_CATCH = _AMOUNT.but(name="total_catch", label="Landed", help="All the catch of the game.")
SCORE = _AMOUNT.but(name="score", label="Score", help="All that was landed, plus the stock left.")
