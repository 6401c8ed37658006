"""Try a claim at points that satisfy its givens. A point can refute; it never proves."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

import mpmath
import numpy as np
import sympy as sp

from quatlesson.symbolic.claims import Claim, atoms

DIGITS = 60
NOISE = 1e-25  # far above the rounding of 60 digits, far below any slip in a formula
STARTS, NEWTON_STEPS = 40, 40
FAR = (0.1, 10, 1000)  # later starts are larger or smaller, for a root that is seldom real
LIMITED = (sp.log, sp.asin, sp.acos, sp.asec, sp.acsc, sp.acosh, sp.atanh)  # not real everywhere


@dataclass(frozen=True)
class Sample:
    """Values for the symbols, and the first entry whose sides differ there, if one does."""

    values: dict[sp.Symbol, float]
    mismatch: tuple[str, complex, complex] | None


def samples(claim: Claim, count: int = 8, real: bool = False) -> list[Sample]:
    """Seeded real points where the givens hold and both sides exist, up to the first mismatch.

    With `real`, a point is passed over if a root, logarithm or arc of real things is not real.
    """
    sides, givens = sp.Tuple(*claim.entries.values()), sp.Tuple(*claim.givens)
    symbols = sorted(sides.free_symbols | givens.free_symbols, key=lambda s: s.name)
    powers = atoms(sides, sp.Pow) | atoms(givens, sp.Pow)
    divisors = [power.base for power in powers if power.exp.is_negative]
    limited = [p for p in powers if not p.exp.is_integer] + list(atoms(sides, *LIMITED))
    limited += [sp.sqrt(f.args[1]) for f in atoms(sides, sp.atan2) if f.args[0] == 0]  # re(√u)
    limited = [f for f in limited if real and f.free_symbols and not f.has(sp.I)]
    bound = [s for s in symbols if givens.has(s)]
    found: list[Sample] = []
    with mpmath.workdps(DIGITS):
        for point in _starts(symbols):
            try:
                settled = _settle(givens, tuple((s, point[s]) for s in bound))
                if settled is None or not all(map(_allowed, settled, settled.values())):
                    continue
                point |= settled
                value = _evaluator(point)
                pairs = [(value(a), value(b)) for a, b in sides]
                below, roots = list(map(value, divisors)), list(map(value, limited))
            except (ArithmeticError, ValueError, TypeError):  # outside a function's domain
                continue
            finite = all(abs(side) < 1 / NOISE for pair in pairs for side in pair)
            if not finite or any(abs(divisor) < NOISE for divisor in below):
                continue
            if any(abs(mpmath.im(root)) > NOISE for root in roots):
                continue
            mismatches = (
                (place, complex(a), complex(b))
                for place, (a, b) in zip(claim.entries, pairs, strict=True)
                if abs(a - b) > NOISE * (1 + abs(a))
            )
            values = {symbol: float(number) for symbol, number in point.items()}
            found.append(Sample(values, next(mismatches, None)))
            if found[-1].mismatch or len(found) == count or not symbols:
                break
    return found


def _evaluator(point: dict[sp.Symbol, mpmath.mpf]) -> Callable[[sp.Expr], mpmath.mpc]:
    """Evaluates at `point`, and each repeated part once, which is quicker than compiling."""

    @cache
    def value(e: sp.Expr) -> mpmath.mpc:
        if e.is_Add or e.is_Mul:
            return (mpmath.fsum if e.is_Add else mpmath.fprod)(map(value, e.args))
        if e.is_Pow:
            return value(e.base) ** value(e.exp)
        if e.is_Rational:
            return mpmath.mpf(e.p) / e.q
        own = tuple(symbol for symbol in point if symbol in e.free_symbols)
        return point[e] if e in point else _numeric(own, e)(*map(point.get, own))

    return value


@lru_cache(256)
def _numeric(symbols: tuple[sp.Symbol, ...], expressions: sp.Expr | tuple) -> Callable:
    return sp.lambdify(symbols, expressions, "mpmath", docstring_limit=0)


def _starts(symbols: list[sp.Symbol]) -> Iterator[dict[sp.Symbol, mpmath.mpf]]:
    """Round numbers, easy to check by hand: by turns below 1, and past a whole turn."""
    rng = random.Random(0)
    for attempt in range(STARTS):
        point = {}
        for symbol in symbols:
            size = mpmath.mpf(rng.randint(1, 79 if attempt % 2 else 9))
            size /= 1 if symbol.is_integer else 10 if attempt < STARTS / 2 else rng.choice(FAR)
            sign = 1 if symbol.is_nonnegative else -1 if symbol.is_nonpositive else 0
            point[symbol] = size * (sign or rng.choice([-1, 1]))
        yield point


@lru_cache(256)  # a lesson's claims share a few givens
def _settle(givens: sp.Tuple, start: tuple) -> dict[sp.Symbol, mpmath.mpf] | None:
    """From `start`'s (symbol, value) pairs onto the givens by Newton's method, if it arrives."""
    symbols, point = tuple(s for s, _ in start), [value for _, value in start]
    residuals = _numeric(symbols, tuple(a - b for a, b in givens))
    movable = [i for i, symbol in enumerate(symbols) if not symbol.is_integer]

    def split(numbers: list | np.ndarray) -> np.ndarray:
        z = np.array(numbers, dtype=complex)
        return np.concatenate([z.real, z.imag])

    h, last_step = mpmath.mpf(10) ** (-DIGITS // 2), 1.0
    for count in range(NEWTON_STEPS if movable else 0):
        here = residuals(*point)
        if count > NEWTON_STEPS / 3 and max(map(abs, here)) > 1e-2:  # it is getting nowhere
            break
        if last_step > 1e-12 or count > NEWTON_STEPS / 3:  # or else the slopes have not changed
            near = (residuals(*point[:i], point[i] + h, *point[i + 1 :]) for i in movable)
            slopes = [split(np.subtract(there, here) / h) for there in near]
        step = np.linalg.lstsq(np.transpose(slopes), split(here), rcond=1e-10)[0]
        for i, change in zip(movable, step, strict=True):
            point[i] -= float(change)
        if (last_step := np.abs(step).max()) < NOISE**2:
            break
    arrived = all(abs(residual) < NOISE**2 for residual in residuals(*point))
    return dict(zip(symbols, point, strict=True)) if arrived else None


def _allowed(symbol: sp.Symbol, value: mpmath.mpf) -> bool:
    """Whether `value` has the sign that `symbol` was declared with."""
    if abs(value) < NOISE:
        return symbol.is_zero is not False
    return (symbol.is_positive if value > 0 else symbol.is_negative) is not False
