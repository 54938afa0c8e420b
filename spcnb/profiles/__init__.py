"""Charts and change points for generalized linear profiles.

A profile is one sample of a curve: a response at each of n fixed design points. Equation numbers
are Hajifar and Mahlooji's, except in the change-point estimators, which follow Sharafi et al.
"""

from spcnb.profiles._change_point import ChangePoint, change_point, drift_change_point
from spcnb.profiles._changes import Change, Drift, Step, Steps
from spcnb.profiles._chart import Chart, ChartResult
from spcnb.profiles._coefficient_charts import HotellingChart, MewmaChart
from spcnb.profiles._comparison import Comparison, compare
from spcnb.profiles._estimated import after_reference as after_reference
from spcnb.profiles._estimated import estimated_scores as estimated_scores
from spcnb.profiles._families import FamilyName as FamilyName
from spcnb.profiles._likelihood_ratio_chart import DevianceChart, LikelihoodRatioChart
from spcnb.profiles._likelihoods import likeliest_drift as likeliest_drift
from spcnb.profiles._model import ProfileFit, ProfileModel
from spcnb.profiles._phase_one import PhaseOne, phase_one
from spcnb.profiles._run_lengths import RunLengths, run_lengths
from spcnb.profiles._run_lengths import limit_error as limit_error
from spcnb.profiles._score_chart import ScoreChart, ScoreResult

__all__ = [
    "Change",
    "ChangePoint",
    "Chart",
    "ChartResult",
    "Comparison",
    "DevianceChart",
    "Drift",
    "HotellingChart",
    "LikelihoodRatioChart",
    "MewmaChart",
    "PhaseOne",
    "ProfileFit",
    "ProfileModel",
    "RunLengths",
    "ScoreChart",
    "ScoreResult",
    "Step",
    "Steps",
    "change_point",
    "compare",
    "drift_change_point",
    "phase_one",
    "run_lengths",
]
