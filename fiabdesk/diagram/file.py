"""Diagrams as JSON. docs/diagrams.md describes it."""

import difflib
import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from fiabdesk.commands.kinds import Flag, Number
from fiabdesk.commands.laws import Given
from fiabdesk.commands.options import Option, declared
from fiabdesk.diagram.block import Block
from fiabdesk.diagram.layout import tidied
from fiabdesk.diagram.model import ENDS, Diagram, checked_link, checked_name
from fiabdesk.language import _, quoted
from fiabdesk.refusal import Refusal, reading, within
from fiabdesk.worksheet.reading.decoding import decode

SUFFIX = ".json"

Json = dict[str, Any]

_KEYS = {"name", "mission", "unit", "blocks", "links", "ends", "diagrams"}
_PLACE = Option(Number(least=-1e6, most=1e6), "")
_MISSION = Option(Number(above=0), "")


def is_diagram(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def read(path: Path) -> list[Diagram]:
    """The file's diagram, then those that its blocks stand for."""
    with reading(path):
        text, _encoding = decode(path.read_bytes(), None)
    with within(path.name):
        stored = parsed(text)
        others = _object(stored.get("diagrams", {}))
        return [
            from_json(stored, path.stem),
            *(from_json(each, name) for name, each in others.items()),
        ]


def parsed(text: str) -> Json:
    try:
        return _object(json.loads(text, object_pairs_hook=_without_repeats))
    except json.JSONDecodeError as error:
        message = _(
            "This is not valid JSON at line {line}, column {column}. Check the commas, brackets "
            "and quotation marks there."
        )
        raise Refusal(message.format(line=error.lineno, column=error.colno)) from None
    except (RecursionError, ValueError):
        raise _malformed() from None


def from_json(stored: Any, name: str) -> Diagram:
    blocks, links = _object(_object(stored).get("blocks")), stored.get("links")
    if not (
        isinstance(links, list) and all(isinstance(link, list) and len(link) == 2 for link in links)
    ):
        raise _malformed()
    for key in stored.keys() - _KEYS:
        if close := difflib.get_close_matches(key.lower(), _KEYS, n=1, cutoff=0.75):
            raise _unknown(key, close)
    defined, places = {}, {}
    for node, keys in (
        blocks | {end: _object(stored.get("ends", {})).get(end, {}) for end in ENDS}
    ).items():
        with within(_("Block {name}").format(name=quoted(node))):
            keys = dict(_object(keys))
            place = [keys.pop(axis) for axis in "xy" if axis in keys] or keys.pop("position", ())
            if isinstance(place, list) and len(place) == 2:
                places[node] = _PLACE.parse(str(place[0])), _PLACE.parse(str(place[1]))
            if node in blocks:
                defined[checked_name(node)] = _block(keys)
    with within("mission"):
        mission = None if stored.get("mission") is None else _MISSION.parse(str(stored["mission"]))
    diagram = Diagram(name, defined, (), places, mission, str(stored.get("unit") or ""))
    diagram = diagram.linked(checked_link(diagram, str(a), str(b)) for a, b in links)
    if not places or defined.keys() - places.keys():
        return tidied(diagram)
    xs, ys = zip(*places.values(), strict=True)
    middle = (min(ys) + max(ys)) / 2
    return replace(
        diagram,
        places={ENDS[0]: (min(xs) - 120, middle), ENDS[1]: (max(xs) + 120, middle)} | places,
    )


def to_json(diagram: Diagram) -> Json:
    def place(name: str) -> Json:
        return dict(zip("xy", diagram.places[name], strict=True))

    blocks = {
        name: {
            key: dict(value) if key == "given" else value
            for key, value in block.definition().items()
        }
        | place(name)
        for name, block in diagram.blocks.items()
    }
    settings = {"mission": diagram.mission, "unit": diagram.unit}
    return {
        **{key: value for key, value in settings.items() if value},
        "blocks": blocks,
        "links": diagram.links,
        "ends": {end: place(end) for end in ENDS},
    }


def text_of(diagram: Diagram, others: Iterable[Diagram] = ()) -> str:
    nested = {other.name: to_json(other) for other in others}
    return json.dumps(
        to_json(diagram) | ({"diagrams": nested} if nested else {}), ensure_ascii=False, indent=1
    )


def _block(keys: Mapping[str, Any]) -> Block:
    options = {each.name: each for each in declared(Block)}
    values: Json = {}
    for key, value in keys.items():
        if key not in options:
            raise _unknown(key, difflib.get_close_matches(key.lower(), options, n=1) or [*options])
        with within(key):
            if isinstance(options[key].kind, Flag):
                if value not in (True, False, None):
                    raise Refusal(_("Write true or false."))
                values[key] = bool(value)
            elif isinstance(value, dict) and isinstance(options[key].kind, Given):
                values[key] = options[key].parse(";".join(f"{k}={v}" for k, v in value.items()))
            elif isinstance(value, str) and "," in value and isinstance(options[key].kind, Number):
                raise Refusal(_("Write a number without quotation marks or commas."))
            elif value is not None:
                values[key] = options[key].parse(str(value))
    return Block(**values).checked()


def _unknown(key: str, known: list[str]) -> Refusal:
    cure = _("The keys are: {name}.") if known[1:] else _("Did you mean {name}?")
    return Refusal(
        _("There is no key {name}.").format(name=quoted(key))
        + " "
        + cure.format(name=", ".join(known))
    )


def _object(value: Any) -> Json:
    if not isinstance(value, dict):
        raise _malformed()
    return value


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    seen: Json = {}
    for key, value in pairs:
        if key in seen:
            raise Refusal(
                _("{name} is defined twice. Rename or remove one.").format(name=quoted(key))
            )
        seen[key] = value
    return seen


def _malformed() -> Refusal:
    example = '{"blocks": {"A": {"reliability": 0.9}}, "links": [["in", "A"], ["A", "out"]]}'
    return Refusal(_("A diagram is written as in {example}").format(example=example))
