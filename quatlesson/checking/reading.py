"""Turn a list, tuple, array, sympy Matrix or Quaternion into one numpy array.

sympy's objects are recognised without importing sympy, which is slow to load.
"""

from numbers import Number
from typing import Any

import numpy as np

from quatlesson.checking.errors import Unreadable


def entries(value: Any, shape: tuple[int, ...] | None) -> np.ndarray:
    """The entries of `value` as an object array, in `shape` if that is given.

    A row and a column are the same vector, and `(w, [x, y, z])` is a quaternion. A pure
    sympy Quaternion is read as a vector where one is wanted.
    """
    if value is None:
        raise Unreadable("is None", "no return value")
    nested = _nested(value)
    try:
        array = np.array(nested, dtype=object)
    except ValueError:
        raise Unreadable("has rows of different lengths", "wrong shape") from None
    if any(isinstance(item, list) for item in array.flat):
        flat = _flat(nested)
        if len(nested) != 2 or len(flat) != 4:
            raise Unreadable("has rows of different lengths", "wrong shape")
        array = np.array(flat, dtype=object)
    found = array.shape
    array = array.squeeze()
    if shape == (3,) and array.shape == (4,) and _is_zero(array[0]):
        if is_from(value, "sympy") and type(value).__name__ == "Quaternion":
            return array[1:]
        raise Unreadable(
            "is 4 values, but must be 3 values: of a quaternion (0, x, y, z), give the vector part",
            "wrong shape",
        )
    if shape is not None and array.shape != shape:
        raise Unreadable(f"is {_describe(found)}, but must be {_describe(shape)}", "wrong shape")
    return array


def in_units(value: Any) -> Any:
    """The components of a sum such as 5 − 10i − 3j + 14k in sympy symbols; or else `value`."""
    how = "write the quaternion w + xi + yj + zk as the list [w, x, y, z]"
    if isinstance(value, str):
        raise Unreadable(f"is text: leave out the quotation marks, and {how}")
    if isinstance(value, complex):
        raise Unreadable(f"is a complex number: {how}", "wrong shape")
    if not is_from(value, "sympy") or type(value).__name__ == "Quaternion":
        return value
    symbols = {str(symbol): symbol for symbol in getattr(value, "free_symbols", ())}
    if not (symbols and getattr(value, "is_scalar", False) and hasattr(value, "as_coeff_Add")):
        return value
    import sympy as sp

    terms = value.expand()
    units = [symbols.get(name, sp.I if name == "i" else sp.Dummy()) for name in "ijk"]
    vector = [terms.coeff(unit) for unit in units]
    scalar = (terms - sum(part * unit for part, unit in zip(vector, units, strict=True))).expand()
    if sp.Tuple(scalar, *vector).free_symbols:
        raise Unreadable(f"holds symbols other than single factors i, j and k: {how}")
    return [scalar, *vector]


def numbers(array: np.ndarray) -> np.ndarray:
    """An object array as finite complex numbers."""
    symbols = {str(symbol) for item in array.flat for symbol in getattr(item, "free_symbols", ())}
    if symbols:
        raise Unreadable(f"must be numeric, but holds the symbols {', '.join(sorted(symbols))}")
    try:
        result = array.astype(complex)
    except (TypeError, ValueError, OverflowError):
        raise Unreadable("holds something that is not a number") from None
    if not np.isfinite(result).all():
        raise Unreadable("holds NaN or infinity, as from 0/0, sqrt(-1e-16) or arccos(1 + 1e-16)")
    return result


def is_from(value: Any, library: str) -> bool:
    """Whether the class of `value`, or one of its bases, belongs to `library`."""
    return any(str(base.__module__).partition(".")[0] == library for base in type(value).__mro__)


def _nested(value: Any) -> Any:
    """`value` as lists within lists of scalars."""
    if value is None:
        raise Unreadable("holds None", "no return value")
    if type(value) is np.ndarray and value.dtype.kind == "f":
        return value.tolist()
    if is_from(value, "sympy"):
        return _from_sympy(value)
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
        return value if isinstance(value, Number) else _nested(value)
    if isinstance(value, list | tuple | range):
        return [_nested(item) for item in value]
    if isinstance(value, Number):
        return value
    if isinstance(value, set | frozenset):
        raise Unreadable("is a set, which has no order: use [ ], not { }")
    if isinstance(value, str):
        raise Unreadable("is text: leave out the quotation marks")
    if callable(value):
        raise Unreadable("is a function, where a value is wanted")
    raise Unreadable(f"is a {type(value).__name__}, where numbers or formulas are wanted")


def _from_sympy(value: Any) -> Any:
    if getattr(value, "is_Equality", False):
        return _nested(value.rhs)
    if getattr(value, "is_Poly", False):
        value = value.as_expr()
    if hasattr(value, "doit"):
        value = value.doit()
    if hasattr(value, "as_explicit"):
        value = value.as_explicit()
    if hasattr(value, "tolist"):
        return _nested(value.tolist())
    if type(value).__name__ in ("Quaternion", "Tuple"):
        return _nested(value.args)
    if not hasattr(value, "as_real_imag"):
        raise Unreadable(f"is a sympy {type(value).__name__}, where an expression is wanted")
    return value


def _is_zero(entry: Any) -> bool:
    """Whether a number or a formula is zero, rounding aside."""
    try:
        return abs(complex(entry.expand() if hasattr(entry, "expand") else entry)) < 1e-12
    except (TypeError, ValueError, OverflowError):
        return False


def _flat(nested: Any) -> list:
    if not isinstance(nested, list):
        return [nested]
    return [leaf for item in nested for leaf in _flat(item)]


def _describe(shape: tuple[int, ...]) -> str:
    size = int(np.prod(shape))
    if size == 0:
        return "empty"
    if size == 1:
        return "a single value"
    if sum(length > 1 for length in shape) <= 1:
        return f"{size} values"
    return f"a {'×'.join(map(str, shape))} {'matrix' if len(shape) == 2 else 'array'}"
