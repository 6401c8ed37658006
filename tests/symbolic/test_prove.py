import threading

import numpy as np
import pytest
import sympy as sp
from symbolic.mutants import mutants
from sympy import Eq, Matrix, cos, eye, sin, sqrt, tan

from quatlesson.symbolic import (
    column,
    prove,
    pure,
    quaternion,
    refute,
    skew,
    unit,
    vector,
    vector_part,
)
from quatlesson.symbolic.claims import as_claim
from quatlesson.symbolic.deciding import decide
from quatlesson.symbolic.polynomials import as_algebraic
from quatlesson.symbolic.reduction import vanishes

a, b, t = sp.symbols("a b t", real=True)
positive = sp.Symbol("k", positive=True)
p, q, r, g, n = quaternion("p"), quaternion("w x y z"), vector("r"), vector("g"), vector("n")
w, x, y, z = q.args
v = vector_part(q)
Q, omega = quaternion("w x y z", t), vector("omega", t)
R = (w**2 - v.dot(v)) * eye(3) + 2 * v * v.T + 2 * w * skew(v)
turn = cos(a / 2) + pure(n * sin(a / 2))
O = Matrix(3, 3, sp.symbols("o:9", real=True))  # noqa: E741
A = Matrix(3, 3, sp.symbols("m:9", real=True))

TRUE = {
    "sandwich": (vector_part(q * pure(r) * q.conjugate()), R * r, []),
    "conjugate of a product": ((p * q).conjugate(), q.conjugate() * p.conjugate(), []),
    "norm of a product": ((p * q).norm(), p.norm() * q.norm(), []),
    "trace": (R.trace(), 4 * w**2 - 1, [unit(q)]),
    "transpose inverts": (R.T, R.adjugate(), [unit(q)]),
    "inverse": (q.inverse(), q.conjugate(), [unit(q)]),
    "root under a given": (q.norm() * x, x, [unit(q)]),
    "Cayley": (
        (eye(3) - skew(g)) * (eye(3) + skew(g)).inv(),
        ((1 - g.dot(g)) * eye(3) + 2 * g * g.T - 2 * skew(g)) / (1 + g.dot(g)),
        [],
    ),
    "Rodrigues": (
        vector_part(turn * pure(r) * turn.conjugate()),
        r * cos(a) + n.cross(r) * sin(a) + n * n.dot(r) * (1 - cos(a)),
        [unit(n)],
    ),
    "quarter angle": (sin(a / 2) / (1 + cos(a / 2)), tan(a / 4), []),
    "sum of angles": (cos(a + b), cos(a) * cos(b) - sin(a) * sin(b), []),
    "shifted half angle": (sin(a / 2 + sp.pi / 4), (sin(a / 2) + cos(a / 2)) / sqrt(2), []),
    "slerp weights": (sin((1 - t) * a) + sin(t * a) * cos(a), sin(a) * cos(t * a), []),
    "Euler's formula": (sp.exp(sp.I * a), cos(a) + sp.I * sin(a), []),
    "surds": ((sqrt(2) + sqrt(3)) ** 2, 5 + 2 * sqrt(6), []),
    "inverse cosine": (cos(2 * sp.acos(a)), 2 * a**2 - 1, []),
    "definition": (sin(a), 2 * sin(b) * cos(b), [Eq(a, 2 * b)]),
    "positive root": (sqrt(1 - x**2 - y**2), positive, [Eq(positive**2 + x**2 + y**2, 1)]),
    "rate of a unit quaternion": (Q.conjugate() * Q.diff(t), -Q.diff(t).conjugate() * Q, [unit(Q)]),
    "kinematics": (
        2 * Q.conjugate() * Q.diff(t),
        pure(omega),
        [unit(Q), Eq(column(Q).diff(t), column(Q * pure(omega)) / 2)],
    ),
    "chain rule": (sin(Q.a / 2).diff(t), cos(Q.a / 2) * Q.a.diff(t) / 2, []),
    "exp undoes log": (q.log().exp(), q, []),
    "a given times a matrix": (A, skew(r) * O, [Eq(O.T * O, eye(3)), Eq(A * O.T, skew(r))]),
    "rows and columns": ((O.T * O)[0, 0], 1, [Eq(O * O.T, eye(3))]),
}


@pytest.mark.parametrize("name", TRUE)
def test_proves_the_identity_and_rejects_it_once_changed(name, capsys):
    lhs, rhs, given = TRUE[name]
    prove(lhs, rhs, given, seconds=60)
    assert capsys.readouterr().out.startswith("proved")
    for wrong in mutants(rhs):
        with pytest.raises(AssertionError, match="^false"):
            prove(lhs, wrong, given)


def test_the_exact_step_rejects_wrong_claims_without_help_from_sampling():
    for name, (lhs, rhs, given) in TRUE.items():
        if name == "a given times a matrix":  # no Gröbner basis of these givens is ever done
            continue
        for wrong in mutants(rhs):
            assert not vanishes(as_algebraic(as_claim(lhs, wrong, given))), name


def test_the_counterexample_meets_the_givens_and_breaks_the_claim():
    verdict = decide(R.trace(), 4 * x**2 - 1, [unit(q)])
    assert unit(q).lhs.subs(verdict.counterexample) == pytest.approx(1)
    assert abs((R.trace() - 4 * x**2 + 1).subs(verdict.counterexample)) > 0.01


def test_names_the_entry_that_differs():
    with pytest.raises(AssertionError, match="row 1, column 2.*Counterexample: w = "):
        prove(R, R.T)


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (R.trace(), 4 * w**2 - 1),
        (sqrt(a**2), a),
        (sqrt((1 + cos(a)) / 2), cos(a / 2)),
        (sp.acos(cos(a)), a),
        (a + sp.Rational(1, 10**20), a),
        (a / 3, 0.3333333333 * a),
        (Q.a.diff(t), 0),
    ],
)
def test_nearly_true_is_false(lhs, rhs):
    assert decide(lhs, rhs).holds is False


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (sp.Abs(a - 1000), 1000 - a),
        (a + sp.Rational(1, 10**40), a),
        (sp.conjugate(sp.Symbol("u")), sp.Symbol("u")),
        (sp.Integral(Q.a, t), Q.a * t),
    ],
)
def test_passing_every_sample_is_no_proof(lhs, rhs):
    with pytest.raises(AssertionError, match="^could not decide"):
        prove(lhs, rhs)


@pytest.mark.parametrize(
    "given",
    [
        [Eq(a, 1), Eq(a, 2)],
        [Eq(a**2 + b**2, 1), Eq(a, 2)],
        [Eq(sin(a), 2, evaluate=False)],
        [Eq(positive + b**2, a), Eq(a, -1)],
        [Eq(1, 2)],
        [unit(Q), Eq(unit(Q).lhs.diff(t), 1)],
    ],
)
def test_contradictory_givens_prove_nothing(given):
    with pytest.raises(AssertionError, match="could not decide.*contradict"):
        prove(a, a, given, seconds=60)


def test_a_denominator_that_the_givens_make_zero_proves_nothing():
    size = unit(q).lhs
    assert decide((size**2 - 1) / (size - 1), 2, [unit(q)]).holds is None
    assert decide(sp.zoo, sp.zoo).holds is None
    assert decide(sp.nan, sp.nan).holds is None


def test_convenient_forms():
    assert decide(q * q.conjugate(), 1, unit(q)).holds
    assert decide(skew(r) * r, 0).holds
    assert decide(q, [w, x, y, z]).holds
    assert decide(0.5 * a + 0.1, a / 2 + sp.Rational(1, 10)).holds
    assert decide(w, 1, (equation for equation in [Eq(w, 1)])).holds


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((r, r.T), ValueError, "3×1 and 1×3"),
        ((q, r), ValueError, "shape"),
        ((eye(3), 1), ValueError, "shape"),
        (([], []), ValueError, "empty"),
        (("a", a), TypeError, "got str"),
        ((a == a, True), TypeError, "separately"),
        ((a, 1, [a == 1]), TypeError, "Eq"),
        ((a, 1, [a > 0]), TypeError, "positive=True"),
        ((sp.Symbol("i", commutative=False), 1), TypeError, "commute"),
        ((sp.MatrixSymbol("A", 2, 2), 0), TypeError, "commute"),
    ],
)
def test_bad_input_names_its_cause(arguments, error, words):
    with pytest.raises(error, match=words):
        prove(*arguments)


def test_refute_accepts_only_false_claims(capsys):
    refute(p * q, q * p)
    assert "the x part" in capsys.readouterr().out
    with pytest.raises(AssertionError, match="it is true"):
        refute((p * q).a, (q * p).a)
    with pytest.raises(AssertionError, match="could not decide"):
        refute(sp.Abs(a - 1000), 1000 - a)


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (sp.asin(a), sp.atan(a / sqrt(1 - a**2))),
        (Matrix([sqrt(1 - v.dot(v)), *v]).norm(), 1),
        ((sqrt(1 - v.dot(v)) + pure(v)).norm(), 1),
        (sqrt(a - 10), sqrt(4 * a - 40) / 2),
        (sqrt(a) * sqrt(b), sqrt(a * b)),
        (sp.log(a) + sp.log(b), sp.log(a * b)),
    ],
)
def test_a_point_where_a_root_is_imaginary_refutes_nothing(lhs, rhs):
    assert decide(lhs, rhs).holds is not False
    verdict = decide(lhs, 2 * rhs)
    assert verdict.holds is False and "i" not in "".join(verdict.sides)


@pytest.mark.parametrize(
    ("lhs", "rhs", "words"),
    [
        (cos(a + np.pi), -cos(a), "^could not decide.*float 3.141592653589793.*sp.pi"),
        (a * (1 / 3), a / 3, "^could not decide.*float 0.33333"),
        (a * 0.7071, a / sqrt(2), "^false.*float 0.7071"),
    ],
)
def test_a_float_is_named_as_the_cause(lhs, rhs, words):
    with pytest.raises(AssertionError, match=words):
        prove(lhs, rhs)


def test_two_symbols_of_one_name_are_named_as_the_cause():
    with pytest.raises(ValueError, match="two different symbols share the name w"):
        prove(q.a, sp.Symbol("w"))


def test_turning_a_rotation_vector_turns_its_matrix():
    def exponential(u):
        angle, S = sqrt(u.dot(u)), skew(u)
        return eye(3) + sin(angle) / angle * S + (1 - cos(angle)) / angle**2 * S * S

    about_z = sp.rot_ccw_axis3(a)
    assert decide(about_z * exponential(r) * about_z.T, exponential(about_z * r)).holds


def test_a_claim_that_would_never_be_decided_is_given_up_in_any_thread():
    outcome = []

    def attempt():
        try:
            huge = ((a + b + w + x + y) / 100) ** 999
            prove(huge, huge * unit(q).lhs, unit(q), seconds=0.2)
        except AssertionError as error:
            outcome.append(str(error))

    attempt()
    (thread := threading.Thread(target=attempt)).start()
    thread.join()
    assert [text[:40] for text in outcome] == ["could not decide: no answer within 0.2 s"] * 2
