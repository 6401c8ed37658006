"""Turn what `prove` was handed into plain equations between scalars."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef

Pair = tuple[sp.Expr, sp.Expr]


@dataclass(frozen=True)
class Claim:
    """Equations to decide and equations to assume, in symbols alone: no w(t), no derivative."""

    entries: dict[str, Pair]  # by place, such as "row 1, column 2"
    givens: list[Pair]
    floats: tuple[float, ...] = ()  # as they were typed, before they were made exact


def as_claim(lhs: Any, rhs: Any, given: Iterable[sp.Eq]) -> Claim:
    """Split both sides and the givens into entries, and name each function and rate."""
    entries, given = pair_up(lhs, rhs), list(given)
    givens = [pair for equation in given for pair in _sides(equation)]
    require_distinct_names(sp.Tuple(*entries.values(), *givens))
    typed = sp.Tuple(*as_matrix(lhs), *as_matrix(rhs), *given)
    givens += _rates(givens, sp.Tuple(*entries.values(), *givens))
    names = symbols_for_functions(sp.Tuple(*entries.values(), *givens))
    return Claim(
        {place: (a.xreplace(names), b.xreplace(names)) for place, (a, b) in entries.items()},
        [(a.xreplace(names), b.xreplace(names)) for a, b in givens],
        tuple(map(float, atoms(typed, sp.Float))),
    )


def atoms(expression: sp.Basic | sp.MatrixBase, *kinds: type) -> set[Any]:
    """As sympy's `atoms`, but a part that occurs many times is looked into only once."""
    whole = sp.Tuple(*expression) if isinstance(expression, sp.MatrixBase) else expression
    return {part for part in _parts(whole) if isinstance(part, kinds)}


@lru_cache(32)
def _parts(expression: sp.Basic) -> set[sp.Basic]:
    found, waiting = set(), [expression]
    while waiting:
        if (part := waiting.pop()) not in found:
            found.add(part)
            waiting += part.args
    return found


def require_distinct_names(expression: sp.Basic) -> None:
    """Refuse two symbols that print alike, which sympy holds to be unrelated."""
    symbols = atoms(expression, sp.Symbol, AppliedUndef) - atoms(expression, sp.Dummy)
    if twins := sorted(name for name, n in Counter(map(str, symbols)).items() if n > 1):
        raise ValueError(
            f"two different symbols share the name {twins[0]}. To sympy, a symbol declared"
            " real=True, as `quaternion` and `vector` declare theirs, is not the one declared"
            " without. Make each symbol once: for a quaternion's, write w, x, y, z = q.args."
        )


def as_list(given: sp.Eq | Iterable[sp.Eq]) -> list[sp.Eq]:
    """One given may stand without its list."""
    return list(given) if isinstance(given, Iterable) else [given]


def pair_up(lhs: Any, rhs: Any) -> dict[str, Pair]:
    """Match the entries of two sides. A scalar is also a real quaternion; 0 fits any shape."""
    left, right = _exact(lhs), _exact(rhs)
    left, right = _widen(left, right), _widen(right, left)
    a, b = as_matrix(left), as_matrix(right)
    if a.shape != b.shape:
        raise ValueError(
            f"the two sides differ in shape: {a.rows}×{a.cols} and {b.rows}×{b.cols}. Is a"
            " transpose missing, or is a vector being compared with a quaternion?"
        )
    if not len(a):
        raise ValueError("both sides are empty, so there is nothing to decide")
    if sp.Quaternion in (type(left), type(right)):
        places = [f"the {part} part" for part in "wxyz"]
    elif a.cols > 1:
        places = [f"row {i + 1}, column {j + 1}" for i in range(a.rows) for j in range(a.cols)]
    else:
        places = [f"entry {i + 1}" for i in range(a.rows)] if a.rows > 1 else [""]
    return dict(zip(places, zip(a, b, strict=True), strict=True))


def as_matrix(value: Any) -> sp.Matrix:
    """A scalar as 1×1; a quaternion or a flat list as a column."""
    if isinstance(value, sp.Quaternion):
        return sp.Matrix(value.args)
    if isinstance(value, sp.MatrixBase | sp.MatrixExpr | list | tuple | sp.Tuple | np.ndarray):
        return sp.Matrix(value)
    return sp.Matrix([value])


def symbols_for_functions(expression: sp.Basic) -> dict[sp.Expr, sp.Symbol]:
    """A stand-in symbol for each w(t) and each of its derivatives."""
    return {
        f: _stand_in(f) for f in sorted(atoms(expression, AppliedUndef, sp.Derivative), key=str)
    }


@lru_cache(1024)  # the same one each time, so that work on one claim serves the next
def _stand_in(f: sp.Expr) -> sp.Symbol:
    if isinstance(f, sp.Derivative):
        name = str(f.expr).replace("(", "'" * f.derivative_count + "(", 1)
        return sp.Dummy(name, real=f.expr.is_real)
    return sp.Dummy(str(f), **f.func._kwargs)


def _exact(value: Any) -> Any:
    """`value` with derivatives carried out, and each decimal read as written: 0.1 is 1/10."""
    if isinstance(value, list | tuple | sp.Tuple | np.ndarray | sp.MatrixExpr):
        value = sp.Matrix(value)
    if isinstance(value, int | float | complex | np.number) and not isinstance(value, bool):
        value = sp.sympify(value)
    if not isinstance(value, sp.Expr | sp.MatrixBase):
        raise TypeError(
            f"expected a sympy expression, Matrix or Quaternion, got {type(value).__name__}."
            " Pass the two sides of the equation separately."
        )
    if any(not symbol.is_commutative for symbol in atoms(value, sp.Symbol, sp.MatrixSymbol)):
        raise TypeError("symbols that do not commute are not supported; use a Quaternion")
    if atoms(value, sp.Derivative, sp.Integral, sp.Sum, sp.Limit, sp.Subs):
        value = value.doit()
    return value.xreplace({x: sp.Rational(str(x)) for x in atoms(value, sp.Float)})


def _widen(value: Any, other: Any) -> Any:
    if isinstance(value, sp.MatrixBase | sp.Quaternion):
        return value
    if isinstance(other, sp.Quaternion):
        return sp.Quaternion(value, 0, 0, 0)
    return sp.zeros(*other.shape) if isinstance(other, sp.MatrixBase) and value == 0 else value


def _sides(equation: Any) -> list[Pair]:
    if isinstance(equation, sp.logic.boolalg.BooleanAtom):  # sympy has decided this Eq already
        return [] if equation else [(sp.S.Zero, sp.S.One)]
    if not isinstance(equation, sp.Eq):
        raise TypeError(
            f"each given must be a sympy Eq(a, b), got {equation!r}. Python's == does not make"
            " one; for a sign, declare the symbol with positive=True."
        )
    return list(pair_up(equation.lhs, equation.rhs).values())


def _rates(givens: list[Pair], everything: sp.Tuple) -> list[Pair]:
    """A given about functions of time holds at all times, so its derivatives hold too."""
    found = []
    for time in sorted({v for d in atoms(everything, sp.Derivative) for v in d.variables}, key=str):
        for a, b in givens:
            if any(f.has(time) for f in atoms(sp.Tuple(a, b), AppliedUndef)):
                orders = range(1, _order(everything) - _order(sp.Tuple(a, b)) + 1)
                found += [(a.diff(time, n), b.diff(time, n)) for n in orders]
    return found


def _order(expression: sp.Basic) -> int:
    return max((d.derivative_count for d in atoms(expression, sp.Derivative)), default=0)
