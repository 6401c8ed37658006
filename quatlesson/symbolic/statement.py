"""A claim in writing: its sides, its givens, and the cases that it leaves out."""

import ast
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations_with_replacement

import sympy as sp

from quatlesson.symbolic import terms
from quatlesson.symbolic.claims import as_claim, as_matrix, atoms
from quatlesson.symbolic.givens import TYPED
from quatlesson.symbolic.names import DEFINITIONS
from quatlesson.symbolic.notation import Line
from quatlesson.symbolic.polynomials import is_polynomial, shortest
from quatlesson.symbolic.source import Side
from quatlesson.symbolic.terms import Term, written_out
from quatlesson.symbolic.typeset import as_sympy


class Statement:
    def __init__(self, sides: list[Side], givens: Side, marks: Sequence[sp.Expr] = ()) -> None:
        stated = [given for given in givens.items() if isinstance(given.value, sp.Eq)]
        self._givens = [given.value for given in stated]
        values = [side.value for side in sides] + [x for eq in self._givens for x in eq.args]
        self._entries = as_sympy(values)
        self._line = Line(self._entries, marks)
        self._typed = [ast.unparse(side.source.node) if side.source else "" for side in sides]
        self.sides, self.plain_sides = [], []
        for side, typed in zip(sides, self._typed, strict=True):
            before = len(self._line.named)
            self.sides.append(self._line.write(side).tex)
            self.plain_sides.append(
                typed if typed and self._line.named[before:] else str(side.value)
            )
        self._conditions = list(map(self._given, stated))

    def short_sides(self, most: int = 2500) -> list[str]:
        """The sides, with the Python that was typed for any of over `most` characters of TeX."""
        return [
            rf"\verb`{typed}`" if typed and len(latex) > most else latex
            for latex, typed in zip(self.sides, self._typed, strict=True)
        ]

    def conditions(self, excluded: bool = True) -> list[str]:
        """Phrases of TeX, such as "given |q| = 1" and "where w ≠ 0"."""
        nonzero = [rf"{term.tex} \ne 0" for term, _ in self._divisors] if excluded else []
        lists = [("given", self._conditions), ("where", nonzero)]
        return [rf"\text{{{w} }} " + r",\; ".join(xs) for w, xs in lists if xs]

    def definitions(self) -> list[str]:
        """The TeX that introduced each name on this line."""
        named = self._line.named
        return [DEFINITIONS[name] for name in DEFINITIONS if name in named]

    def plain_conditions(self) -> str:
        given = " and ".join(f"{_brief(eq.lhs)} = {_brief(eq.rhs)}" for eq in self._givens)
        where = " and ".join(f"{value} != 0" for _, value in self._divisors)
        return (given and f", given {given}") + (where and f", where {where}")

    def _given(self, given: Side) -> str:
        sides = TYPED.get(given.value) or list(map(Side, given.value.args))
        if given.source and given.source.callee() is sp.Eq:
            typed = map(given.source.part, getattr(given.source.node, "args", []))
            sides = list(map(Side, given.value.args, typed)) or sides
        first, *rest = map(self._line.write, sides)
        return f"{first.tex} = {rest[0].tex}" if rest else f"{terms.length(first).tex} = 1"

    @cached_property
    def _divisors(self) -> list[tuple[Term, sp.Expr]]:
        """What must not be zero: as it was typed if it was, and else factor by factor."""
        everything = sp.Tuple(*self._entries, *self._line.leaves)
        hidden = [power.base for power in atoms(everything, sp.Pow) if power.exp.is_negative]
        hidden += [sp.cos(*f.args) for f in atoms(everything, sp.tan, sp.sec)]
        hidden += [sp.sin(*f.args) for f in atoms(everything, sp.cot, sp.csc)]
        hidden += [f.args[0] for f in atoms(everything, sp.log)]
        hidden += [f.args[0] ** 2 + f.args[1] ** 2 for f in atoms(everything, sp.atan2)]
        factors = sorted({f for value in hidden for f in _factors(value)}, key=sp.default_sort_key)
        found, seen = [], set[sp.Expr]()
        for term, value in [*self._line.divisors, *((self._term(f), f) for f in factors)]:
            new = _factors(value) - seen
            seen |= new
            if any(map(self._can_vanish, new)):
                found.append((term, value))
        return found

    def _term(self, factor: sp.Expr) -> Term:
        """`factor` by the names on this line, if it is a squared length or 1 ± a dot product."""
        named = {
            name: as_matrix(x)
            for name, x in self._line.meanings.items()
            if isinstance(x, sp.Quaternion | sp.MatrixBase)
        }
        for (a, u), (b, v) in combinations_with_replacement(named.items(), 2):
            if u.shape == v.shape and u.cols == 1:
                dot, text = u.dot(v), rf"{a} \cdot {b}"
                forms = {
                    dot: a if a == b else text,
                    1 + dot: f"1 + {text}",
                    _unsigned(1 - dot): f"1 - {text}",
                }
                if factor in forms:
                    return Term(forms[factor])
        return written_out(factor)

    def _can_vanish(self, factor: sp.Expr) -> bool:
        """False only if that is certain: by its sign, by sin² + cos² = 1, or by a given."""
        by_cosines = {f**2: 1 - sp.cos(*f.args) ** 2 for f in factor.atoms(sp.sin)}
        if factor.is_zero is False or factor.xreplace(by_cosines).is_zero is False:
            return False
        claim = as_claim(factor, 0, self._givens)
        (factor, _), zeros = claim.entries[""], [a - b for a, b in claim.givens]
        rests = (shortest(factor, [zero]) for zero in zeros if _bears_on(zero, factor))
        return not any(rest.is_zero is False for rest in rests)


def _bears_on(zero: sp.Expr, factor: sp.Expr) -> bool:
    return is_polynomial(zero) and zero.free_symbols <= factor.free_symbols


def _factors(value: sp.Expr) -> set[sp.Expr]:
    """Expressions of which one is zero wherever `value` is."""
    found = set()
    for factor in sp.Mul.make_args(sp.factor(sp.together(value).as_numer_denom()[0])):
        if isinstance(factor, sp.Abs) or (factor.is_Pow and factor.exp.is_positive):
            found |= _factors(factor.args[0])
        elif factor.has(sp.I) and all(symbol.is_real for symbol in factor.free_symbols):
            found |= {sp.expand(factor * factor.conjugate())}  # x + iy is zero where x² + y² is
        elif factor.free_symbols:
            found.add(_unsigned(factor))
    return found


def _unsigned(value: sp.Expr) -> sp.Expr:
    return -value if value.could_extract_minus_sign() else value


def _brief(value: sp.Basic) -> str:
    text = str(value)
    return text if len(text) < 80 else text[:60] + "…"
