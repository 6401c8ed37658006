"""Answers made of numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

import quatlesson as ql
from quatlesson.checking.errors import Unreadable
from quatlesson.checking.kinds.base import Array, Finding, Pairs
from quatlesson.checking.reading import entries, in_units, is_from, numbers


@dataclass(frozen=True, kw_only=True)
class Numbers(Array):
    """A number, vector or matrix, right to less than one unit in decimal place `decimals`."""

    decimals: int = 6
    names: Sequence[str] = ()

    @property
    def tolerance(self) -> float:
        return 0.999999 * 10.0**-self.decimals

    def read(self, value: Any, expected: Any = None) -> np.ndarray:
        array = numbers(entries(value, None if expected is None else expected.shape))
        if (abs(array.imag) > 1e-12).any():
            raise Unreadable("holds a complex number, where real ones are wanted")
        return array.real

    def equal(self, got: Any, expected: Any) -> bool:
        return bool((np.abs(got - expected) <= self.tolerance + 1e-12 * abs(expected)).all())

    def roughly(self, got: np.ndarray, expected: np.ndarray) -> bool:
        size = np.max(abs(expected), initial=getattr(self, "half_turn", 1))
        return replace(self, decimals=min(self.decimals, 1 - int(np.log10(size)))).same(
            got, expected
        )

    def slip(self, pairs: Pairs) -> Finding | None:
        for places in range(1, self.decimals):
            if all(self._is_rounded(got, expected, places) for got, expected in pairs):
                return Finding("rounded too far", f"Keep {self.decimals} decimals or more.")
        return super().slip(pairs)

    def _is_rounded(self, got: np.ndarray, expected: np.ndarray, places: int) -> bool:
        rounded = (np.round(form, places) for form in self.forms(expected))
        return bool(got.any()) and any(np.all(abs(got - form) < 1e-14) for form in rounded)


class Complex(Numbers):
    """A complex number, or several. The pair (real, imaginary) is read too."""

    def read(self, value: Any, expected: Any = None) -> np.ndarray:
        array = numbers(entries(value, None))
        if expected is not None:
            if array.shape == expected.shape and not array.imag.any():
                return array.real
            array = numbers(entries(array, expected.shape[:-1]))
        return np.stack([array.real, array.imag], axis=-1)

    def inverted(self, value: np.ndarray) -> np.ndarray:
        return value * [1, -1]

    def place(self, index: tuple[int, ...], shape: tuple[int, ...]) -> str:
        part = f"the {('real', 'imaginary')[index[-1]]} part"
        return f"{part} of {super().place(index[:-1], shape[:-1])}" if index[:-1] else part


class Quaternion(Numbers):
    """A quaternion, or rows of them, where the sign matters: a product or a derivative."""

    def read(self, value: Any, expected: Any = None) -> np.ndarray:
        if expected is not None and expected.shape == (4,):
            value = in_units(value)
        return super().read(value, expected)

    def inverted(self, value: np.ndarray) -> np.ndarray:
        return value * [1, -1, -1, -1]

    def place(self, index: tuple[int, ...], shape: tuple[int, ...]) -> str:
        part = f"the {'wxyz'[index[-1]]} component"
        return f"{part} in row {index[0] + 1}" if index[:-1] else part


class Rotation(Quaternion):
    """A unit quaternion, or rows of them. q and −q are the same answer."""

    def read(self, value: Any, expected: Any = None) -> np.ndarray:
        if is_from(value, "scipy") and hasattr(value, "as_quat"):
            value = value.as_quat(scalar_first=True)
        return super().read(value, expected)

    def forms(self, expected: np.ndarray) -> list[np.ndarray]:
        return [expected, -expected]

    def same(self, got: np.ndarray, expected: np.ndarray) -> bool:
        opposed = (got * expected).sum(axis=-1, keepdims=True) < 0
        return self.equal(got, np.where(opposed, -expected, expected))

    def wrong_sign(self, index: tuple[int, ...], shape: tuple[int, ...]) -> Finding:
        if index == (0,):  # up to sign, that is the conjugate
            advice = "This is the opposite turn. Check the sign of w against those of x, y and z."
            return Finding("one wrong sign", advice)
        return super().wrong_sign(index, shape)

    def slip(self, pairs: Pairs) -> Finding | None:
        found = super().slip(pairs)
        if found and found.name != "one wrong entry":
            return found
        for got, expected in pairs:
            length = np.linalg.norm(got, axis=-1, keepdims=True)
            if np.any(length < 10 * self.tolerance) or not self.same(got / length, expected):
                return found
        return Finding("not unit length", "The direction is right, but a rotation has norm 1.")


@dataclass(frozen=True, kw_only=True)
class Angles(Numbers):
    """An angle, or several, where whole turns make no difference: −90° is 270°."""

    degrees: bool = False

    @property
    def half_turn(self) -> float:
        return 180.0 if self.degrees else np.pi

    def wrapped(self, angle: Any) -> Any:
        return (angle + self.half_turn) % (2 * self.half_turn) - self.half_turn

    def equal(self, got: Any, expected: Any) -> bool:
        return bool(np.all(abs(self.wrapped(got - expected)) <= self.tolerance))

    def inverted(self, value: np.ndarray) -> np.ndarray:
        return np.asarray(-value)


@dataclass(frozen=True)
class Euler(Angles):
    """Three angles in the sequence `seq`. Either set passes, and any that fits at gimbal lock."""

    seq: str

    def forms(self, expected: np.ndarray) -> list[np.ndarray]:
        first, middle, last = expected
        mirror = 0 if self.seq[0] == self.seq[2] else self.half_turn
        other = [first + self.half_turn, mirror - middle, last + self.half_turn]
        return [expected, self.wrapped(np.array(other))]

    def same(self, got: np.ndarray, expected: np.ndarray) -> bool:
        apart = ql.angle_between(self._attitude(got), self._attitude(expected))
        near = apart * self.half_turn / np.pi <= 1.5 * self.tolerance  # three roundings
        return bool(near) or super().same(got, expected)

    def inverted(self, value: np.ndarray) -> np.ndarray:
        return ql.to_euler(ql.conjugate(self._attitude(value)), self.seq, degrees=self.degrees)

    def place(self, index: tuple[int, ...], shape: tuple[int, ...]) -> str:
        usual = ("yaw", "pitch", "roll") if self.seq == "ZYX" else ()
        names = self.names or usual or ("first angle", "second angle", "third angle")
        return f"the {names[index[0]]}"

    def _attitude(self, angles: np.ndarray) -> np.ndarray:
        return _from_euler(self.seq, tuple(angles), self.degrees)


@lru_cache(1024)  # a diagnosis compares the same few sets of angles many times
def _from_euler(seq: str, angles: tuple[float, ...], degrees: bool) -> np.ndarray:
    return ql.from_euler(seq, angles, degrees=degrees)


@dataclass(frozen=True, kw_only=True)
class AxisAngle(Angles):
    """The pair (axis, angle). Any pair for the same attitude passes; with `short`, up to 180°."""

    short: bool = False

    def read(self, value: Any, expected: Any = None) -> np.ndarray:
        if isinstance(value, list | tuple) and len(value) == 2:
            axis, angle = sorted((entries(part, None) for part in value), key=np.size, reverse=True)
            if axis.shape != (3,) or angle.shape != ():
                raise Unreadable("must be an axis of 3 values and one angle", "wrong shape")
            value = [*axis, angle]
        elif entries(value, None).shape != (4,):
            raise Unreadable("must be the pair (axis, angle)", "wrong shape")
        return super().read(value, np.empty(4))

    def same(self, got: np.ndarray, expected: np.ndarray) -> bool:
        limit = self.half_turn + self.tolerance
        if self.short and (abs(got[3]) > limit) != (abs(expected[3]) > limit):
            return False
        if self.equal(got[3], 0) and self.equal(expected[3], 0):
            return True  # no turn, about any axis
        return any(
            self.equal(sign * got[3], expected[3]) and self._parallel(sign * got[:3], expected[:3])
            for sign in (1, -1)
        )

    def roughly(self, got: np.ndarray, expected: np.ndarray) -> bool:
        """Near 180°, the opposite axis makes much the same turn, but it is no approximation."""
        is_told = 2 * self.tolerance < self.half_turn - abs(expected[3]) < self.half_turn / 2
        sense = got[3] * expected[3] * (got[:3] @ expected[:3])
        is_opposed = is_told and sense < 0 and abs(got[3]) < self.half_turn
        return not is_opposed and super().roughly(got, expected)

    def fault(self, got: np.ndarray, expected: np.ndarray, inputs: Mapping[str, Any]) -> str | None:
        if self.same(got, expected):
            return None
        if self.short and abs(got[3]) > self.half_turn + self.tolerance:
            return "The angle must be at most half a turn."
        if self.equal(abs(got[3]), abs(expected[3])):
            return "The size of the angle is right, but not the axis or the sense of the turn."
        if any(self._parallel(sign * got[:3], expected[:3]) for sign in (1, -1)):
            return "The axis lies along the right line, but the angle is wrong."
        return ""

    def slip(self, pairs: Pairs) -> Finding | None:
        """The four numbers are not entries that can be mended one by one. Only signs are."""
        if all(self.same(a, b) or self.same(self.inverted(a), b) for a, b in pairs):
            advice = "An axis and its opposite make opposite turns. What tells you which you need?"
            return Finding("axis reversed", advice)
        if len(pairs) > 1 and all(self.same(a, np.r_[abs(b[:3]), b[3]]) for a, b in pairs):
            return Finding("signs lost", "A square root gives only a size. What gives the signs?")
        return None

    def inverted(self, value: np.ndarray) -> np.ndarray:
        return self.scaled(value, -1)

    def scaled(self, value: np.ndarray, factor: float) -> np.ndarray:
        return value * [1, 1, 1, factor]

    def _parallel(self, u: np.ndarray, v: np.ndarray) -> bool:
        if not (u.any() and v.any()):
            return False
        apart = u / np.linalg.norm(u) - v / np.linalg.norm(v)
        return bool(np.all(abs(apart) <= 1.5 * self.tolerance))
