"""From the text of a formula to its tree."""

import re
from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

from fiabdesk.language import _, quoted
from fiabdesk.refusal import Refusal

_LONGEST = 2000
_DEEPEST = 60


class Literal(NamedTuple):
    value: float | str


class Name(NamedTuple):
    name: str
    span: tuple[int, int]


class Apply(NamedTuple):
    """A function or an operator, on its arguments."""

    function: str
    arguments: tuple["Node", ...]


Node = Literal | Name | Apply

_SPELLINGS = {
    "**": "^", "×": "*", "·": "*", "÷": "/", "−": "-", "==": "=", "!=": "<>", "≠": "<>",
    "≤": "<=", "≥": ">=", "et": "and", "ou": "or", "non": "not",
}  # fmt: skip
_LEVELS = (("or",), ("and",), ("=", "<>", "<", "<=", ">", ">="), ("+", "-"), ("*", "/"), ("^",))
_BINDING = {operator: level for level, operators in enumerate(_LEVELS, 1) for operator in operators}
_TOKEN = (
    r"\s*(?:(?P<number>(?:\d+(?:[{marks}]\d+|\.)?|\.\d+)(?:[eE][-+]?\d+)?)"
    r'|"(?P<text>[^"]*)"'
    r"|'(?P<quoted>(?:[^']|'')*)'|\[(?P<bracketed>[^\]]*)\]"
    r"|(?P<name>[^\W\d]\w*)"
    r"|(?P<symbol>\*\*|[<>=!]=|<>|\S))"
)


class _Token(NamedTuple):
    kind: str
    text: str
    span: tuple[int, int]


def parse(formula: str) -> Node:
    if len(formula) > _LONGEST:
        raise _too_long()
    parser = _Parser(list(_tokens(formula)))
    parser.take("=")  # as spreadsheet users start
    tree = parser.expression(0)
    parser.expect("")
    return tree


def names(tree: Node) -> Iterator[Name]:
    if isinstance(tree, Name):
        yield tree
    elif isinstance(tree, Apply):
        for argument in tree.arguments:
            yield from names(argument)


def written(name: str) -> str:
    """A column's name as a formula writes it."""
    bare = re.fullmatch(r"[^\W\d]\w*", name) and name.lower() not in {*_BINDING, *_SPELLINGS, "not"}
    return name if bare else "'" + name.replace("'", "''") + "'"


def _tokens(formula: str) -> Iterator[_Token]:
    """A comma between digits is a decimal mark, unless it could separate a call's arguments."""
    semicolons = ";" in re.sub(r"\"[^\"]*\"|'[^']*'|\[[^\]]*\]", "", formula)
    calls: list[bool] = []  # for each open parenthesis, whether a function's name came before
    at, previous = 0, ""
    while found := re.compile(
        _TOKEN.format(marks=".," if semicolons or not any(calls) else ".")
    ).match(formula, at):
        kind, at = str(found.lastgroup), found.end()
        text, span = found[kind], (at - len(found[0].lstrip()), at)
        word = _SPELLINGS.get(text.lower(), text.lower())
        if kind == "symbol" or (kind == "name" and word in ("and", "or", "not")):
            kind, text = "symbol", word
            if text == "(":
                calls.append(previous == "name")
            elif text == ")" and calls:
                calls.pop()
        yield _Token(kind, text.replace("''", "'") if kind == "quoted" else text, span)
        previous = kind
    yield _Token("symbol", "", (at, at))


class _Parser:
    """Precedence climbing."""

    def __init__(self, tokens: list[_Token]) -> None:
        self._pending = tokens[::-1]
        self._depth = 0

    def take(self, *symbols: str) -> str | None:
        token = self._pending[-1]
        return (
            self._pending.pop().text if token.kind == "symbol" and token.text in symbols else None
        )

    def expect(self, symbol: str) -> None:
        if self.take(symbol) is None:
            raise _unexpected(self._pending[-1])

    def expression(self, level: int) -> Node:
        outer = self._depth
        tree = self._operand()
        while operator := self.take(*(each for each, binds in _BINDING.items() if binds > level)):
            # A power groups from the right: 2^3^2 is 2^9.
            tree = Apply(operator, (tree, self.expression(_BINDING[operator] - (operator == "^"))))
            self._deepen()
        self._depth = outer
        return tree

    def _deepen(self) -> None:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise _too_long()

    def _operand(self) -> Node:
        self._deepen()
        if sign := self.take("-", "+"):  # −t^2 is −(t²)
            operand = self.expression(_BINDING["*"])
            return Apply("negative", (operand,)) if sign == "-" else operand
        if self.take("not"):
            return Apply("not", (self.expression(_BINDING["and"]),))
        if (
            self._pending[-2:-1]
            and self._pending[-2].text == "("
            and (joint := self.take("and", "or"))
        ):
            self.expect("(")  # AND(a; b), as in a spreadsheet
            return reduce(lambda a, b: Apply(joint, (a, b)), self._arguments() or (Literal(1.0),))
        if self.take("("):
            tree = self.expression(0)
            self.expect(")")
            return tree
        if self._pending[-1].kind == "symbol":
            raise _unexpected(self._pending[-1])
        kind, text, span = self._pending.pop()
        if kind in ("number", "text"):
            return Literal(float(text.replace(",", ".")) if kind == "number" else text)
        return (
            Apply(text.lower(), self._arguments())
            if kind == "name" and self.take("(")
            else Name(text, span)
        )

    def _arguments(self) -> tuple[Node, ...]:
        if self.take(")"):
            return ()
        arguments = [self.expression(0)]
        while self.take(",", ";"):
            arguments.append(self.expression(0))
        self.expect(")")
        return tuple(arguments)


def _unexpected(token: _Token) -> Refusal:
    if token.kind == "symbol" and not token.text:
        return Refusal(_("The formula stops too soon. Check its end and its parentheses."))
    message = _(
        "The formula has an unexpected {text} at character {place}. Write * to multiply, and put "
        "a name that has spaces between apostrophes."
    )
    return Refusal(message.format(text=quoted(token.text), place=token.span[0] + 1))


def _too_long() -> Refusal:
    return Refusal(_("The formula is too long. Split it into simpler ones."))
