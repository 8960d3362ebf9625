"""What the functions return: the command's JSON with attributes, its text and its picture.

Every key of the JSON is an attribute. Those of most use are declared here, and some are converted
to arrays or polynomials. `data` always has them as the command line gives them.
"""

from __future__ import annotations

import base64
import html
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .polynomial import System

T = TypeVar("T")


@dataclass(frozen=True, repr=False)
class Result:
    """The answer of one command."""

    data: dict[str, Any]
    """The JSON object that `--json` prints."""
    text: str = field(compare=False)
    """The answer for a person."""
    svg: str | None = field(compare=False)
    """The picture, if there is something to see."""

    _is_prose: ClassVar[bool] = True

    if TYPE_CHECKING:

        @property
        def seed(self) -> int: ...
        @property
        def warnings(self) -> list[str]: ...

    def __getattr__(self, name: str) -> Any:
        # Unpickling looks for methods before there is any state.
        data = self.__dict__.get("data", {})
        if name not in data:
            raise AttributeError(f"{type(self).__name__} has no {name!r}; it has {list(data)}")
        return data[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.data})

    def __repr__(self) -> str:
        return self.text.rstrip("\n")

    def _repr_html_(self) -> str:
        page = f"<pre>{html.escape(repr(self))}</pre>"
        if self.svg is not None:
            # As an image it neither takes nor leaks the notebook's styles.
            source = base64.b64encode(self.svg.encode()).decode()
            page += f'<img alt="figure" src="data:image/svg+xml;base64,{source}">'
        return page


@dataclass(frozen=True)
class Answer(Generic[T]):
    """One of the five answers of `learn`."""

    value: T | None
    """`None` if undetermined."""
    status: Literal["supported", "tentative", "undetermined"]
    evidence: Any


class Learned(Result):
    """The five answers, and the named varieties that match."""

    variables: list[str]
    matches: list[dict[str, Any]]
    shape: dict[str, Any] | None
    noise: float | None

    _report: str | None = None

    def _with_report(self, page: str) -> Learned:
        # The result is frozen, and its fields are those that stored results have.
        object.__setattr__(self, "_report", page)
        return self

    def _repr_html_(self) -> str:
        if self._report is None:
            return super()._repr_html_()
        # The frame keeps the report's script and styles apart from the notebook's.
        return (
            '<iframe title="Report" sandbox="allow-scripts" '
            'style="width: 100%; height: 50rem; border: 0" '
            f'srcdoc="{html.escape(self._report)}"></iframe>'
        )

    def _answer(self, question: str) -> Answer[Any]:
        answer = self.data[question]
        return Answer(answer["value"], answer["status"], answer["evidence"])

    @property
    def dimension(self) -> Answer[int]:
        return self._answer("dimension")

    @property
    def equations(self) -> Answer[System]:
        answer = self._answer("equations")
        return Answer(None if answer.value is None else self.system, answer.status, answer.evidence)

    @property
    def degree(self) -> Answer[int]:
        return self._answer("degree")

    @property
    def components(self) -> Answer[list[dict[str, Any]]]:
        return self._answer("components")

    @property
    def homology(self) -> Answer[list[int]]:
        """Betti numbers mod 2."""
        return self._answer("homology")

    @property
    def meetings(self) -> list[dict[str, Any]] | None:
        """The pairs of components that share real points; None if they were not searched for."""
        meetings: list[dict[str, Any]] | None = self.data.get("meetings")
        return meetings

    @property
    def system(self) -> System:
        """The equations; none if they are undetermined."""
        return System._from_json(self.data["equations"]["value"] or [], self.variables)


class Dimension(Result):
    """The vote on the dimension, and the dimension diagrams."""

    dimension: int | None
    firm: bool

    @property
    def epsilon(self) -> NDArray[np.float64]:
        return np.array(self.data["epsilon"], dtype=float)

    @property
    def diagrams(self) -> dict[str, NDArray[np.float64]]:
        """Each estimator's values along `epsilon`, NaN where undefined."""
        return {name: np.array(curve, dtype=float) for name, curve in self.data["diagrams"].items()}


class Equations(Result):
    """Polynomials that vanish on the points."""

    variables: list[str]
    noise: float

    @property
    def numerical(self) -> System:
        """The generators, or with `degree=` the basis of the kernel, as they were computed."""
        return System._from_json(self._polynomials(), self.variables)

    @property
    def system(self) -> System:
        """The same, with rational coefficients wherever these were recognised."""
        items = [{**p, "text": p.get("exact") or p["text"]} for p in self._polynomials()]
        return System._from_json(items, self.variables)

    def _polynomials(self) -> list[dict[str, Any]]:
        return list(self.data["basis" if "basis" in self.data else "generators"])

    def to_sympy(self) -> list[Any]:
        """`system` as SymPy expressions."""
        return self.system.to_sympy()


class Barcode(Result):
    """Persistence intervals, and the Betti numbers read from them."""

    betti: list[int] | None
    scale: float

    @property
    def diagrams(self) -> list[NDArray[np.float64]]:
        """For each dimension the rows (birth, death), with `inf` for never: what `persim` takes."""
        arrays = [np.array(bars, dtype=float).reshape(-1, 2) for bars in self.data["bars"]]
        return [np.where(np.isnan(bars), np.inf, bars) for bars in arrays]


class Solutions(Result):
    """The isolated complex solutions of a system."""

    variables: list[str]
    solutions: list[dict[str, Any]]
    paths: dict[str, int]
    complete: bool

    @property
    def points(self) -> NDArray[np.complex128]:
        """One solution in each row."""
        pairs = np.array([solution["point"] for solution in self.solutions], dtype=float)
        return pairs.reshape(-1, 2 * len(self.variables)).view(np.complex128)

    @property
    def real_points(self) -> NDArray[np.float64]:
        """The real solutions, one in each row."""
        is_real = np.array([solution["real"] for solution in self.solutions], dtype=bool)
        return np.compress(is_real, self.points.real, axis=0)


class Decomposition(Result):
    """The irreducible components over ℂ."""

    components: list[dict[str, Any]]
    complete: bool


class Hilbert(Result):
    """The dimension, degree and Hilbert function of an ideal."""

    dimension: int | None
    degree: int
    hilbert_function: list[int | None]


class Volume(Result):
    """An estimate of the length, area or volume of the real points."""

    volume: float
    standard_error: float
    real_degree: float | None


class Homology(Result):
    """The Betti numbers mod 2 of the real points."""

    betti: list[int] | None
    status: Literal["supported", "tentative", "undetermined"]
    evidence: list[str]
    euler_characteristic: int | None


class Reach(Result):
    """The reach of the real points."""

    reach: float | None
    bottleneck: float | None
    max_curvature: float | None


class Points(Result):
    """A table of points. NumPy, and every function that takes points, accept it as it is."""

    variables: list[str]

    _is_prose = False

    @property
    def points(self) -> NDArray[np.float64]:
        """One point in each row."""
        return np.array(self.data["points"], dtype=float).reshape(-1, len(self.variables))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.points, dtype=dtype)

    def __len__(self) -> int:
        return len(self.data["points"])

    def __repr__(self) -> str:
        return f"{len(self)} points in {', '.join(self.variables)}\n{self.points}"


class Script(Result):
    """A system in the language of another program; `str` gives it."""

    _is_prose = False

    def __str__(self) -> str:
        return str(self.data["export"]["text"])
