"""Ways to read Oliveira et al., and our guesses at which gives their numbers."""

from dataclasses import dataclass, replace
from typing import Literal

from spcnb.batches import Method
from spcnb.papers._variants import Variant


@dataclass(frozen=True)
class Reading:
    """One way to read Section 3.

    Attributes
    ----------
    level : {"intercept", "mean"}
        What φ₀ is, in simulating and in fitting.
    reference_batches : tuple of int
        The I behind each column.
    lam, width : float
        The residual chart's λ, and its limits in standard errors. The paper gives no λ, and sets
        the limits for α = 0.01.
    scaled : bool
        Whether that chart's centre and scale come from the reference batches, as in
        `ResidualChart`, or are the 0 and 1/√(T − p) of the paper's text.
    method : {"css", "ml"}
        As in `fit_arma`. Like R's arima, "ml" climbs from the least-squares estimate.
    moving_range : bool
        Whether that scale is the mean moving range over 1.128, and not the standard deviation.
    """

    level: Literal["intercept", "mean"]
    reference_batches: tuple[int, ...]
    lam: float
    width: float
    scaled: bool
    method: Method = "css"
    moving_range: bool = False


AS_DESCRIBED = Reading("intercept", (10, 30, 100), lam=0.2, width=2.576, scaled=False)
VARIANT = Reading("mean", (30, 50, 100), lam=0.2, width=2.8, scaled=True)
R_DEFAULTS = replace(VARIANT, method="ml", moving_range=True)

# Cells that describe the same process differ as means of this many replications would.
IMPLIED_RUNS = 100
_MEAN_AND_SIZES = "φ₀ is the process mean, and the columns are for I = 30, 50 and 100"
_READING = (
    "In the variant φ₀ is the process mean, the columns have Table 1's I = 30, 50, 100, and each "
    "batch is fitted by exact likelihood, as R's arima does."
)
_FEWER = f"{IMPLIED_RUNS} replications, from the scatter between the paper's own repeated cells"
R_FOR_T2 = Variant(
    f"R's defaults, {IMPLIED_RUNS} replications",
    "other protocol",
    _MEAN_AND_SIZES,
    _READING,
    fitted=_FEWER,
    tried=4,
)
R_FOR_RESIDUALS = Variant(
    f"R's defaults, fitted EWMA, {IMPLIED_RUNS} replications",
    "other protocol",
    f"{_MEAN_AND_SIZES}, with the EWMA's λ and limits fitted by us",
    f"{_READING} The EWMA is scaled by the reference batches' moving range.",
    fitted=f"λ = {R_DEFAULTS.lam} and limits at {R_DEFAULTS.width} standard errors, to the tables; "
    f"and {_FEWER}",
    tried=27,
)
SWAPPED = Variant(
    "swapped denominators",
    "slip",
    "each count is divided by the size of the other group",
    "The variant divides false alarms by 1,846 and detections by 1,755, in place of 1,755 − I and "
    "1,846.",
)
ONE_LAG = Variant(
    "lag 1",
    "other protocol",
    "the Ljung–Box test has one lag, where ten give 30%",
    "The paper gives no lag. Ours is 10, and the variant's is 1.",
    fitted="the lag",
)
# Only ledgers of release 1.0.0 have these two.
_EARLIER = (
    Variant("mean level, Table 1's I", "other protocol", _MEAN_AND_SIZES),
    Variant(
        "mean level, Table 1's I, fitted EWMA",
        "other protocol",
        _MEAN_AND_SIZES,
        fitted="the EWMA's λ and limits",
    ),
)
VARIANTS = (R_FOR_T2, R_FOR_RESIDUALS, SWAPPED, ONE_LAG, *_EARLIER)

CONCLUSIONS = {
    "6": "One of the paper's conclusions survives: from 30 reference batches on, the chart finds "
    "most faulty engines. The other does not: as I grows, the false alarms stay above α.",
}
