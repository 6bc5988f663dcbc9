"""Reading and changing a network's settings."""

from __future__ import annotations

from reallot.domain.settings import Settings
from reallot.schemas import settings as schema
from reallot.schemas.resolve import resolve_settings
from reallot.schemas.settings import SettingsIn, settings_form
from reallot.schemas.validate import validate
from reallot.service.context import Caller, Service
from reallot.service.patching import overlay
from reallot.store.networks import read_network


def get_settings(service: Service, caller: Caller) -> schema.Settings:
    with service.database.read() as connection:
        return settings_form(read_network(connection, caller.network).settings)


def change_settings(service: Service, caller: Caller, patch: object) -> schema.Settings:
    caller.must_be_operator("change settings")
    with service.unit_of_work(caller.network) as work:
        written = validate(SettingsIn, overlay(settings_form(work.state.settings), patch))
        if (settings := resolve_settings(written, Settings())) != work.state.settings:
            work.state.settings = settings
            work.calls_for_round("settings")
    return settings_form(settings)
