"""Check that an expression's facts exist and that its units agree, without evaluating it."""

import ast
from collections.abc import Callable
from typing import Literal

from decider.files.text import printable, quoted, suggest
from decider.rulebook.expression import Expression
from decider.rulebook.quantity import PLAIN, Dimension, Quantity, combine, describe

# A number's dimension, a condition, or the words that a fact can be (none listed: any word).
Kind = Dimension | Literal["truth"] | frozenset[str]


def kind_of(expression: Expression, kinds: Callable[[str], Kind]) -> Kind:
    """The kind of the result, or a ValueError."""
    return _kind(expression.tree, kinds)


def name_of(kind: Kind) -> str:
    if isinstance(kind, tuple):
        return describe(kind)
    return "a condition" if kind == "truth" else "a word"


def _kind(node: ast.expr, kinds: Callable[[str], Kind]) -> Kind:
    def number(child: ast.expr) -> Dimension:
        kind = _kind(child, kinds)
        if isinstance(kind, frozenset):
            raise ValueError("a word stands where a number is needed.")
        return kind if isinstance(kind, tuple) else PLAIN

    def truth(*children: ast.expr) -> Kind:
        for child in children:
            if (kind := _kind(child, kinds)) != "truth":
                raise ValueError(f"{name_of(kind)} stands where a condition is needed.")
        return "truth"

    def alike(*children: ast.expr) -> Dimension:
        first, *others = map(number, children)
        for other in others:
            if other != first:
                raise ValueError(f"the units differ: {describe(first)} against {describe(other)}.")
        return first

    match node:
        case ast.Constant(value=constant):
            if isinstance(constant, Quantity):
                return constant.dimension
            return frozenset([constant]) if isinstance(constant, str) else "truth"
        case ast.Name(id=name):
            return kinds(name)
        case ast.BoolOp(values=operands):
            return truth(*operands)
        case ast.UnaryOp(op, operand):
            return truth(operand) if isinstance(op, ast.Not) else number(operand)
        case ast.BinOp(left, ast.Mult() | ast.Div() as op, right):
            return combine(number(left), number(right), 1 if isinstance(op, ast.Mult) else -1)
        case ast.BinOp(left, ast.Pow(), right):
            if alike(left, right) != PLAIN:
                raise ValueError("** works on plain numbers only.")
            return PLAIN
        case ast.BinOp(left, _, right):
            return alike(left, right)
        case ast.IfExp(test, body, otherwise):
            truth(test)
            yes, no = _kind(body, kinds), _kind(otherwise, kinds)
            if isinstance(yes, frozenset) and isinstance(no, frozenset):
                return yes | no
            return "truth" if yes == no == "truth" else alike(body, otherwise)
        case ast.Compare(left, [op], [right]):
            a, b = _kind(left, kinds), _kind(right, kinds)
            if isinstance(a, frozenset) and isinstance(b, frozenset):
                _check_words(a, b, op)
            else:
                alike(left, right)
            return "truth"
        case ast.Call(ast.Name("known"), [argument]):
            _kind(argument, kinds)
            return "truth"
    assert isinstance(node, ast.Call)
    return alike(*node.args)


def _check_words(left: frozenset[str], right: frozenset[str], op: ast.cmpop) -> None:
    if not isinstance(op, ast.Eq | ast.NotEq):
        raise ValueError("words can be compared only with ==, != or in.")
    if left and right and not left & right:
        word, choices = sorted([left, right], key=len)
        raise ValueError(
            f"{quoted(min(word))} is not one of {printable(', '.join(sorted(choices)))}."
            + printable(suggest(min(word), choices))
        )
