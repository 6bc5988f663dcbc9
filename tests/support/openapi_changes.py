"""Finds the changes between two OpenAPI documents that would break a client. Run it to renew the snapshot."""

import json
import math
import tempfile
from pathlib import Path

from reallot.api.application import create_app
from reallot.config import Config
from reallot.runtime.bootstrap import Runtime
from reallot.service.context import Service
from reallot.store.database import Database

SNAPSHOT = Path(__file__).parents[1] / "api" / "openapi.json"
FLOORS = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
CEILINGS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")


def current_document():
    with tempfile.TemporaryDirectory() as folder:
        return create_app(Runtime(Service(Database.at(Path(folder) / "unused.db"), Config()))).openapi()


def breaking_changes(old, new):
    return list(Comparison(old, new).of_operations())


class Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new

    def of_operations(self):
        for path, operations in self.old["paths"].items():
            for method, before in operations.items():
                place = f"{method.upper()} {path}"
                if (after := self.new["paths"].get(path, {}).get(method)) is None:
                    yield f"{place}: is gone"
                    continue
                if after.get("security") and after["security"] != before.get("security"):
                    yield f"{place}: needs another key"
                yield from self._of_schemas(_parameters(before), _parameters(after), place, sent=True)
                body, new_body = before.get("requestBody", {}), after.get("requestBody", {})
                if new_body.get("required") and not body.get("required"):
                    yield f"{place}: now needs a body"
                yield from self._of_content(body, new_body, f"{place} body", sent=True)
                for status, answer in before["responses"].items():
                    if status in after["responses"]:
                        yield from self._of_content(answer, after["responses"][status], f"{place} {status}", sent=False)
                    elif status.startswith("2"):
                        yield f"{place} {status}: is gone"

    def _of_content(self, before, after, place, sent):
        for media_type, content in before.get("content", {}).items():
            if (new := after.get("content", {}).get(media_type)) is None:
                yield f"{place}: {media_type} is gone"
            else:
                yield from self._of_schemas(content.get("schema", {}), new.get("schema", {}), place, sent)

    def _of_schemas(self, before, after, place, sent):
        """Each form that a client sent must still be taken. Each form that it is given must be one that it knew."""
        olds, news = _forms(before, self.old), _forms(after, self.new)
        for given in olds if sent else news:
            fitting = [taker for taker in (news if sent else olds) if _takes_type(taker, given)]
            pairs = [(given, taker) if sent else (taker, given) for taker in fitting]
            misfit = f"{place}: {'no longer takes' if sent else 'may now be'} {given.get('type', 'anything')}"
            yield from min((list(self._of_form(*pair, place, sent)) for pair in pairs), key=len, default=[misfit])

    def _of_form(self, before, after, place, sent):
        values, new_values = _values(before), _values(after)
        if new_values and (set(values) - set(new_values) if values else sent):
            yield f"{place}: has fewer values"
        if sent and (tighter := _tighter_limits(before, after)):
            yield f"{place}: has a tighter {', '.join(tighter)}"
        required, now_required = set(before.get("required", ())), set(after.get("required", ()))
        for name in sorted(now_required - required if sent else required - now_required):
            yield f"{place}.{name}: {'is now required' if sent else 'may now be missing'}"
        for name, field in before.get("properties", {}).items():
            if name in after.get("properties", {}):
                yield from self._of_schemas(field, after["properties"][name], f"{place}.{name}", sent)
            else:
                yield f"{place}.{name}: is gone"
        for inner in ("items", "additionalProperties"):
            if isinstance(before.get(inner), dict) and isinstance(after.get(inner), dict):
                yield from self._of_schemas(before[inner], after[inner], f"{place}[]", sent)


def _parameters(operation):
    """As the fields of one object."""
    named = {f"{parameter['in']}.{parameter['name']}": parameter for parameter in operation.get("parameters", ())}
    return {
        "properties": {name: parameter["schema"] for name, parameter in named.items()},
        "required": [name for name, parameter in named.items() if parameter.get("required")],
    }


def _forms(schema, document):
    if "$ref" in schema:
        return _forms(document["components"]["schemas"][schema["$ref"].rpartition("/")[2]], document)
    if choices := schema.get("anyOf") or schema.get("oneOf"):
        return [form for choice in choices for form in _forms(choice, document)]
    return [schema | {"type": kind} for kind in schema["type"]] if isinstance(schema.get("type"), list) else [schema]


def _takes_type(taker, given):
    return taker.get("type") in (None, given.get("type")) or (taker["type"], given.get("type")) == ("number", "integer")


def _values(form):
    return [form["const"]] if "const" in form else form.get("enum", [])


def _tighter_limits(before, after):
    return [
        *(name for name in FLOORS if after.get(name, -math.inf) > before.get(name, -math.inf)),
        *(name for name in CEILINGS if after.get(name, math.inf) < before.get(name, math.inf)),
        *(name for name in ("pattern", "format") if after.get(name) not in (None, before.get(name))),
    ]


if __name__ == "__main__":
    SNAPSHOT.write_text(json.dumps(current_document(), indent=1) + "\n")
