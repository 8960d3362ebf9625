"""Learn a real algebraic variety from sample points.

    >>> import lav
    >>> found = lav.learn(lav.sample("trott", 500))
    >>> found.dimension.value, found.degree.value
    (1, 4)

Each command of the `lav` program is a function here, with a keyword argument for each flag.
`lav.estimators` has estimators for scikit-learn.
"""

from ._call import Options, PointOptions
from ._native import VERSION as __version__
from ._points import barcode, dim, equations, learn, sample_size
from ._real import evolute, homology, nearest, offset, project, reach, sample, volume
from ._systems import Instances, catalog, decompose, export, hilbert, solve
from .errors import (
    InputError,
    LavError,
    LavWarning,
    NumericalError,
    OutputError,
    StoppedError,
    TooLargeError,
)
from .polynomial import Polynomial, System
from .results import (
    Answer,
    Barcode,
    Decomposition,
    Dimension,
    Equations,
    Hilbert,
    Homology,
    Learned,
    Points,
    Reach,
    Result,
    Script,
    Solutions,
    Volume,
)

__all__ = [
    "Answer",
    "Barcode",
    "Decomposition",
    "Dimension",
    "Equations",
    "Hilbert",
    "Homology",
    "InputError",
    "Instances",
    "LavError",
    "LavWarning",
    "Learned",
    "NumericalError",
    "Options",
    "OutputError",
    "PointOptions",
    "Points",
    "Polynomial",
    "Reach",
    "Result",
    "Script",
    "Solutions",
    "StoppedError",
    "System",
    "TooLargeError",
    "Volume",
    "__version__",
    "barcode",
    "catalog",
    "decompose",
    "dim",
    "equations",
    "evolute",
    "export",
    "hilbert",
    "homology",
    "learn",
    "nearest",
    "offset",
    "project",
    "reach",
    "sample",
    "sample_size",
    "solve",
    "volume",
]
