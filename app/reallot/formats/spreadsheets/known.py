"""What a table is read against."""

from __future__ import annotations

from collections.abc import Collection, Iterable


class Known:
    """Nothing is known here, as for files that stand alone. The service answers from its database."""

    def enterprise_names(self) -> Iterable[str]:
        return ()

    def resource_names(self) -> Iterable[str]:
        return ()

    def units(self, keys: Collection[str]) -> dict[str, str]:
        """Of those of these resources that have one, by key."""
        return {}
