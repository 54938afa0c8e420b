"""Our guesses at what gives Sharafi et al.'s numbers, where their description does not."""

from spcnb.papers._variants import Variant

LATE_SEARCH = Variant(
    "limit 5.99, search from 50",
    "other protocol",
    "α is 0.05, and only τ ≥ 50 is searched",
    "The variant has the limit for α = 0.05, and searches only τ ≥ 50.",
    fitted="the limit, to the signal times",
    tried=60,
    citable=False,
)
KNOWN_SLOPE = Variant(
    "limit 5.99, slope known",
    "slip",
    "α is 0.05, and the estimator is told the true slope",
    "The variant has the limit for α = 0.05, and its estimator is told the true slope.",
    fitted="the limit, to the signal times",
    tried=60,
)
ANOTHER_BETA = Variant(
    "another beta",
    "other protocol",
    "Σ is evaluated at a β that we fitted to it: see the errata",
    fitted="those two values, to the three entries of Σ",
    citable=False,
)
TRUNCATED = Variant(
    "truncated",
    "other protocol",
    "10.597 is cut off and not rounded",
    "The variant cuts the χ² quantile off at two decimals, unrounded.",
    citable=False,
)
# Only ledgers of release 1.0.0 have this one.
_TWICE = Variant(
    "twice the slope", "slip", "the drift is 2b for each profile", fitted="that factor"
)
VARIANTS = (LATE_SEARCH, KNOWN_SLOPE, ANOTHER_BETA, TRUNCATED, _TWICE)

_DATING = (
    "The paper's conclusion survives in part: a steeper drift is dated better, but less precisely "
    "than printed."
)
CONCLUSIONS = {"1": _DATING, "2": _DATING}
