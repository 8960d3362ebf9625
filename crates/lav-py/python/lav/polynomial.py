"""Polynomials as text, and their way to and from SymPy."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, overload

from .errors import LavWarning

_DIGITS = 17
"""Those that pin a float down."""

_NUMBER = r"\d[\d.]*(?:e[-+]?\d+)?(?:/\d+)?"
_TOKEN = re.compile(
    rf"(?P<sign>[-+])|(?P<number>{_NUMBER})|(?P<name>[^-+*^\s]+)(?:\^(?P<power>\d+))?"
)


@dataclass(frozen=True, repr=False)
class Polynomial:
    """A polynomial that `lav` found, as a sum of terms at full precision."""

    text: str
    degree: int
    variables: tuple[str, ...]

    def __repr__(self) -> str:
        return self.text

    def terms(self) -> dict[tuple[int, ...], Fraction | float]:
        """The coefficient of each vector of exponents: a float if it has decimals, else exact."""
        position = {name: i for i, name in enumerate(self.variables)}
        exponents: list[list[int]] = []
        coefficients: list[Fraction | float] = []
        for token in _TOKEN.finditer(self.text):
            if token["sign"] or not exponents:
                exponents.append([0] * len(position))
                coefficients.append(Fraction(-1 if token["sign"] == "-" else 1))
            if number := token["number"]:
                is_decimal = "." in number or "e" in number
                coefficients[-1] *= float(number) if is_decimal else Fraction(number)
            elif token["name"]:
                exponents[-1][position[token["name"]]] += int(token["power"] or 1)
        return dict(zip(map(tuple, exponents), coefficients, strict=True))

    def to_sympy(self) -> Any:
        """The polynomial as a SymPy expression in plain `Symbol`s. No text is evaluated."""
        import sympy

        symbols = [sympy.Symbol(name) for name in self.variables]
        return sympy.Add(
            *(
                sympy.Mul(sympy.sympify(coefficient), *map(sympy.Pow, symbols, exponents))
                for exponents, coefficient in self.terms().items()
            )
        )

    def _sympy_(self) -> Any:
        return self.to_sympy()


@dataclass(frozen=True, repr=False)
class System(Sequence[Polynomial]):
    """Polynomials in the same variables; any function that takes a system takes one of these."""

    polynomials: tuple[Polynomial, ...]
    variables: tuple[str, ...]

    @classmethod
    def _from_json(cls, items: Iterable[dict[str, Any]], variables: Iterable[str]) -> System:
        names = tuple(variables)
        return cls(tuple(Polynomial(p["text"], p["degree"], names) for p in items), names)

    @overload
    def __getitem__(self, index: int) -> Polynomial: ...
    @overload
    def __getitem__(self, index: slice) -> System: ...
    def __getitem__(self, index: int | slice) -> Polynomial | System:
        if isinstance(index, slice):
            return System(self.polynomials[index], self.variables)
        return self.polynomials[index]

    def __iter__(self) -> Iterator[Polynomial]:
        return iter(self.polynomials)

    def __len__(self) -> int:
        return len(self.polynomials)

    def __repr__(self) -> str:
        return system_text(self.polynomials, self.variables)

    def to_sympy(self) -> list[Any]:
        """The polynomials as SymPy expressions."""
        return [polynomial.to_sympy() for polynomial in self]


def system_text(polynomials: Iterable[object], variables: Sequence[object] = ()) -> str:
    """A SYSTEM file. Members that know their variables, and agree on them, fix their order."""
    members = list(polynomials)
    orders = {tuple(getattr(p, "variables", None) or getattr(p, "gens", ())) for p in members}
    if not variables and len(orders) == 1:
        variables = orders.pop()
    head = ["variables: " + " ".join(map(str, variables))] if variables else []
    return "\n".join(head + [_text(member) for member in members])


def _text(polynomial: Any) -> str:
    if not hasattr(polynomial, "free_symbols"):
        return str(polynomial)
    import sympy

    if isinstance(polynomial, sympy.Eq):
        polynomial = polynomial.lhs - polynomial.rhs
    expression = polynomial.as_expr()
    # SymPy prints only 15 digits of a float.
    longer = {x: sympy.Float(repr(float(x)), _DIGITS) for x in expression.atoms(sympy.Float)}
    expression = expression.xreplace(longer)
    constants = _irrational(expression)
    if constants:
        names = ", ".join(sorted(map(str, constants)))
        warnings.warn(f"rounded to {_DIGITS} digits: {names}", LavWarning, stacklevel=2)
    return str(expression.xreplace({x: x.evalf(_DIGITS) for x in constants}))


def _irrational(expression: Any) -> set[Any]:
    """The constants such as `pi` and `sqrt(2)`, which a SYSTEM file cannot spell."""
    is_call = expression.is_Function or expression.is_Pow and not expression.exp.is_Integer
    if expression.is_number and (is_call or expression.is_NumberSymbol):
        return {expression}
    return set().union(*map(_irrational, expression.args))
