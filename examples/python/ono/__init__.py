"""Benjamin–Ono, KdV and their relatives, to a tolerance, and internal waves from a cast::

    u = ono.solve(ono.Line(-20, 20), lambda x: -np.exp(-x**2 / 2), until=5)
    u(1.5), u.error

The names are those of the C++ library. Options are keywords, and what takes no argument is a property.
"""

from ._native import instruction_set
from ._native import native as _compiled
from .ensembles import ensemble
from .equations import (Absorbing, AnyEquation, Benjamin, BenjaminOno, Damping, Drag, Equation, ExtendedKdV,
                        Forcing, FractionalKdV, GeneralisedBenjaminOno, IntermediateLongWave, KdV, Rotation,
                        Term, Varying)
from .errors import (AccuracyError, ConvergenceError, NoColumnError, OnoWarning, PredictionError, StepError,
                     TermError)
from .exact import (ExactSolution, GardnerSoliton, IntermediateLongWaveSoliton, KdVSoliton, MultiSoliton,
                    PeriodicWave, Soliton)
from .prediction import Prediction, Section
from .regions import Circle, Line, Periodic, TimeWindow, TruncatedLine
from .runs import Invariants, open_run, write_run
from .samples import Reading, Samples, read_current, read_record, read_samples, read_table, read_transect
from .scheme import CrankNicolsonGalerkin, Diagnosis, Report, State
from .sea import SolitaryWave, predict, solitons_in
from .sea_ensembles import predict_ensemble
from .solution import Solution, SolveProgress, solve
from .studies import ErrorNorms, convergence_study, error_norms, local_error_norms, travelling_wave
from .water import FullDispersion, InternalSolitaryWave, Mode, Stratification, read_cast, vertical_mode
from .weights import AffineWeight, CutoffWeight, FunctionWeight, Unweighted, Weight

__version__: str = _compiled.version
__all__ = [
    "solve", "Solution", "SolveProgress", "Circle", "Line", "Invariants", "ensemble", "predict_ensemble",
    "AnyEquation", "BenjaminOno", "GeneralisedBenjaminOno", "KdV", "ExtendedKdV", "IntermediateLongWave",
    "Benjamin", "FractionalKdV", "Equation", "Term", "Damping", "Forcing", "Varying", "Rotation", "Drag",
    "Stratification", "read_cast", "vertical_mode", "Mode", "read_transect", "predict", "Prediction",
    "FullDispersion", "Section", "solitons_in", "TimeWindow", "SolitaryWave", "InternalSolitaryWave",
    "read_current", "PredictionError",
    "CrankNicolsonGalerkin", "Periodic", "TruncatedLine", "Absorbing", "Weight", "AffineWeight", "Unweighted",
    "CutoffWeight", "FunctionWeight", "ErrorNorms", "error_norms", "local_error_norms", "travelling_wave",
    "convergence_study",
    "State", "Report", "Diagnosis", "ExactSolution", "Soliton", "MultiSoliton", "PeriodicWave", "KdVSoliton",
    "GardnerSoliton", "IntermediateLongWaveSoliton", "Samples", "Reading", "read_samples", "read_table",
    "read_record", "open_run", "write_run", "AccuracyError", "StepError", "ConvergenceError", "TermError",
    "NoColumnError", "OnoWarning", "instruction_set"]
