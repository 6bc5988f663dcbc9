"""JSON in and out, with every number exact."""

from __future__ import annotations

import json
from collections import Counter
from typing import Any, NoReturn

import msgspec

from reallot.errors import BadInput, Fault, TooLarge
from reallot.formats.text import decode

MAX_DEPTH = 32
# Well above what 64 MB of real records hold. It stops "[[],[],...]" from taking gigabytes to parse.
MAX_VALUES = 8_000_000
_ENCODER = msgspec.json.Encoder(decimal_format="number")


class Numeral(str):
    """A JSON number as it was typed, so that 90.750 can be an id and 0.1 is exact."""

    __slots__ = ()


def dump_json(value: Any) -> bytes:
    return _ENCODER.encode(value)


def load_json(data: bytes) -> Any:
    text = decode(data)
    if not text.strip():
        raise BadInput(Fault("", "the input is empty; JSON is expected"))
    if sum(map(text.count, ",[{")) > MAX_VALUES:
        raise TooLarge(Fault("", f"the input has more than {MAX_VALUES:,} values; send it in parts"))
    try:
        # NaN and Infinity pass as text, so that the field that holds one is named.
        value = json.loads(text, parse_float=Numeral, parse_constant=Numeral, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        cut_short = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the JSON ends too early; is it cut short?" if cut_short else f"this is not valid JSON: {error.msg}"
        raise BadInput(Fault(f"line {error.lineno}, column {error.colno}", cause)) from None
    except RecursionError:
        _too_deep()
    except ValueError:
        raise BadInput(Fault("", "a number has thousands of digits; numbers must be below 10^12")) from None
    _check_depth(value)
    return value


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name = Counter(name for name, _ in pairs).most_common(1)[0][0]
        near = f" (id {str(fields['id'])[:60]!r})" if "id" in fields else ""
        raise BadInput(Fault(repr(name[:60]), f"this field is given twice in one object{near}"))
    return fields


def _check_depth(value: Any) -> None:
    level = [value]
    for _ in range(MAX_DEPTH + 1):
        containers = [item for item in level if isinstance(item, dict | list)]
        if not containers:
            return
        level = [child for item in containers for child in (item.values() if isinstance(item, dict) else item)]
    _too_deep()


def _too_deep() -> NoReturn:
    raise BadInput(Fault("", f"the JSON is nested more than {MAX_DEPTH} deep")) from None
