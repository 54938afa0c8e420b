"""Where each number stands in its printed table. The titles are ours."""

import re
from typing import NamedTuple

from spcnb.papers._printed import cell_parts, numbers

CHARTS = {
    "rst": "RST", "t2": "T²", "mewma": "MEWMA", "firth_t2": "bias-reduced T²",
    "residual_ewma": "residual tₑ",
}  # fmt: skip
_WORDS = CHARTS | {
    "arl": "ARL", "sdrl": "(sd)", "tau_mean": "τ̂", "tau_sd": "s.e.", "alarm_time": "alarm",
    "tau_hat": "(CP)", "signal_time_mean": "E(T)", "arl_mean": "mean", "arl_sd": "sd",
    "up": "isotonic", "down": "antitonic", "false_alarm": "I (false alarms)",
    "detection": "II (detections)",
}  # fmt: skip
_NAMES = {
    "signal_time": "time of the signal", "step_tau": "one step: τ̂", "step_sigma": "one step: σ̂",
    "trend_tau": "trend: τ̂", "trend_slope": "trend: slope", "changes": "many steps: how many",
    "first_tau": "first step: τ̂", "second_tau": "second step: τ̂", "first_sigma": "first step: σ̂",
    "second_sigma": "second step: σ̂", "beta_1": "β₁", "beta_2": "β₂", "covariance_11": "Σ₁₁",
    "covariance_12": "Σ₁₂", "covariance_22": "Σ₂₂", "sigma_1": "σ₁", "sigma_2": "σ₂",
    "ljung_box_percent": "% that pass Ljung–Box",
    "shapiro_wilk_percent": "% that pass Shapiro–Wilk",
}  # fmt: skip
_SCENARIOS = {"0.5": "1", "0.05": "2", "0.005": "3"}


def places(paper: str, table: str) -> list[tuple[str, str]]:
    """The cell and the quantity of each printed number, in order, and without its digits."""
    return [(cell, quantity) for cell, quantity, _ in numbers(paper, table)]


def _spelt(name: str) -> str:
    """What to call a number from a paper's text."""
    if equation := re.fullmatch(r"eq(\d+)_(.+)", name):
        return f"Eq. {equation[1]}: {_spelt(equation[2])}"
    return _NAMES.get(name, name.replace("_", " "))


class Layout(NamedTuple):
    """`rows` maps each heading at the left to the labels under it, and `columns` has a label for
    each line of the head. A label is a format string over the parts of a ledger's cell.
    """

    title: str
    rows: dict[str, str]
    columns: tuple[str, ...]

    def place(self, cell: str, quantity: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The labels of a number's row, and of its column."""
        parts = cell_parts(cell)
        words: dict = {key: _WORDS.get(value, value) for key, value in parts.items()}
        words |= {key: float(parts[key]) for key in {"phi0", "phi1", "theta1", "alpha"} & {*parts}}
        words["quantity"] = _WORDS.get(quantity, quantity)
        if quantity == "tau_sd" and "chart" in parts:  # Hajifar's Table 5 brackets this one too
            words["quantity"] = "(sd) "
        settings = [("window", "window "), ("lam", "λ = ")]
        words["setting"] = "".join(name + parts[key] for key, name in settings if key in parts)
        words["scenario"] = _SCENARIOS.get(parts.get("delta", ""))
        words["name"] = _spelt(parts.get("name", ""))
        rows = tuple(label.format(**words) for label in self.rows.values())
        return rows, tuple(label.format(**words) for label in self.columns)


_DRIFT = {"δ₁": "{delta}"}
_STEPS = {"(δ₁₁, δ₁₂)": "({delta_first},\u00a0{delta_second})"}
_UNDER = {"": "{quantity}"}  # a run length's standard deviation stands under its mean
_ARL = ("{chart}", "{setting}")
_TAU = ("{setting}", "{quantity}")
_RATES = ("I = {reference_batches}", "{chart}", "{quantity}")

TEXT = Layout("numbers in the text", {"name": "{name}"}, ("value",))
LAYOUTS = {
    "sharafi": {
        "1": Layout("the signal time and the estimate of τ = 50", {"b": "{b}"}, ("{quantity}",)),
        "2": Layout("the share of estimates near τ", {"|τ̂ − τ|": "≤\u00a0{within}"}, ("b = {b}",)),
    },
    "hajifar": {
        "1": Layout("run lengths, for a rising binomial drift", _DRIFT | _UNDER, _ARL),
        "2": Layout("estimates of τ = 30, for a rising binomial drift", _DRIFT, _TAU),
        "3": Layout("run lengths, for two binomial steps up", _STEPS | _UNDER, _ARL),
        "4": Layout("estimates of τ = 30, for two binomial steps up", _STEPS, _TAU),
        "5": Layout("a drift in a cubic profile", _DRIFT, ("{chart}", "{quantity}")),
        "6": Layout("run lengths, for a falling Poisson drift", _DRIFT | _UNDER, _ARL),
        "7": Layout("estimates of τ = 30, for a falling Poisson drift", _DRIFT, _TAU),
        "8": Layout("run lengths, for two Poisson steps down", _STEPS | _UNDER, _ARL),
        "9": Layout("estimates of τ = 30, for two Poisson steps down", _STEPS, _TAU),
        "10": Layout(
            "T² with and without Firth's estimator",
            _DRIFT | _UNDER,
            ("{chart}", "{direction}"),
        ),
        "11": Layout(
            "one run on the carbon-black model",
            {"scenario": "{scenario}"},
            ("{chart}", "{quantity}"),
        ),
    },
    "oliveira": {
        "2": Layout("1/r as φ₁ leaves 0.2", {"φ₁": "{phi1:.1f}", "n": "{length}"}, _RATES),
        "3": Layout("1/r as θ₁ leaves 0.5", {"θ₁": "{theta1:.1f}", "n": "{length}"}, _RATES),
        "4": Layout("1/r as φ₀ leaves 1", {"φ₀": "{phi0:.1f}", "n": "{length}"}, _RATES),
        "5": Layout(
            "how often each AR coefficient is significant", {"batches": "1755"}, ("φ{lag}",)
        ),
        "6": Layout(
            "the T² chart on engine noise",
            {"phase": "{rate}", "I": "{reference_batches}"},
            ("α = {alpha:.2f}", "{quantity}"),
        ),
    },
}
