"""The stored names that written records are resolved against."""

from __future__ import annotations

from collections.abc import Iterable

from reallot.domain.names import key_of
from reallot.schemas.resolve import NAME_KINDS, Directory, mentions
from reallot.schemas.scenario import ScenarioIn
from reallot.service.context import Caller
from reallot.store.database import Connection
from reallot.store.enterprises import all_enterprises, find_enterprises
from reallot.store.spellings import Spellings, add_spellings, find_spellings


class StoredNames:
    """Read once, for all that one transaction is about to resolve."""

    def __init__(self, connection: Connection, network: int, coming: Iterable[ScenarioIn]) -> None:
        self.connection, self.network = connection, network
        self._mentions = {id(written): mentions(written) for written in coming}
        enterprises, names = (set().union(*keys) for keys in zip(*self._mentions.values(), strict=True))
        self.enterprises = find_enterprises(connection, network, enterprises)
        self._names = find_spellings(connection, network, names)

    def directory(self, caller: Caller, written: ScenarioIn) -> Directory:
        """Holds only what `written` names, so no hint in an error shows a terminal anything else."""
        enterprises, names = self._mentions[id(written)]
        found = {key: self.enterprises[key] for key in enterprises if key in self.enterprises}
        if caller.is_operator and enterprises - found.keys() - {key_of(new.id) for new in written.enterprises}:
            found = all_enterprises(self.connection, self.network)  # to suggest the nearest
        keys = ((kind, key) for key in names for kind in NAME_KINDS.values())
        return Directory(found, {key: self._names[key] for key in keys if key in self._names})

    def are_still_new(self, connection: Connection, directory: Directory) -> bool:
        """Whether nobody has since stored a spelling of the names that resolving met for the first time."""
        new = self._new_in(directory)
        return new.keys().isdisjoint(find_spellings(connection, self.network, {key for _, key in new}))

    def keep(self, connection: Connection, directory: Directory) -> None:
        """Stores the spellings of the resources and docks that resolving met for the first time."""
        add_spellings(connection, self.network, new := self._new_in(directory))
        self._names |= new

    def _new_in(self, directory: Directory) -> Spellings:
        return {key: name for key, name in directory.names.items() if key not in self._names}
