"""A PATCH is laid over the record as users see it, and the result is checked like any new record."""

from __future__ import annotations

from collections.abc import Mapping

from reallot.domain.names import key_of
from reallot.domain.scenario import Scenario
from reallot.errors import BadInput, Fault
from reallot.schemas.resolve import resolve
from reallot.schemas.scenario import COLLECTIONS
from reallot.schemas.validate import validate_scenario
from reallot.schemas.values import shown
from reallot.service.context import Caller
from reallot.service.directory import StoredNames
from reallot.service.ids import IdMaker
from reallot.service.unit_of_work import UnitOfWork


def overlay(current: Mapping[str, object], patch: object) -> dict[str, object]:
    """A null sets a field back to its default."""
    if not isinstance(patch, dict):
        raise BadInput(Fault("", f"the changes must be a JSON object, not {shown(patch)}"))
    return {**current, **patch}


def patched(
    work: UnitOfWork, caller: Caller, collection: str, current: Mapping[str, object], patch: object
) -> Scenario:
    """A scenario that holds the one changed record. Its id and its owner may be repeated, and not changed."""
    merged, model = overlay(current, patch), COLLECTIONS[collection]
    for name in filter(None, (*model.identity, model.owner)):
        if key_of(str(merged.get(name))) != key_of(str(current.get(name))):
            raise BadInput(Fault(name, "this cannot be changed; withdraw the record and post a new one"))
        merged[name] = current.get(name)
    written = validate_scenario({collection: [merged]})
    names = StoredNames(work.connection, caller.network, [written])
    directory = names.directory(caller, written)
    scenario = resolve(written, directory, work.now, work.state.settings, IdMaker(caller))
    names.keep(work.connection, directory)
    return scenario
