"""Changing and removing enterprises, resources and lanes."""

import pytest

from tests.support.harness import ok
from tests.support.records import network


@pytest.fixture(autouse=True)
def supply(api):
    api.load(network())


def test_renaming_a_site_keeps_its_other_fields(api):
    api.call("PUT", "enterprises", site := {"id": "A", "lat": 1.5, "lon": 2.5, "timezone": "UTC"})
    assert api.call("PATCH", "enterprises/a", {"name": "Depot"}) == site | {"name": "Depot"}
    assert api.items("enterprises", id="A") == [site | {"name": "Depot"}]
    assert "lat and lon go together" in ok(api.http.patch("/v1/enterprises/A", json={"lat": None}), 422)["detail"]
    assert "cannot be changed" in ok(api.http.patch("/v1/enterprises/A", json={"id": "Z"}), 422)["detail"]
    ok(api.http.patch("/v1/enterprises/A", json={}, headers=api.terminal("A")), 403)


def test_a_resource_is_described_whole_or_field_by_field(api):
    assert api.call("PATCH", "resources/CEMENT", {"unit": "t"}) == {"id": "cement", "unit": "t"}
    assert api.call("PATCH", "resources/cement", {"pack": 0.5}) == {"id": "cement", "unit": "t", "pack": 0.5}
    assert api.call("PUT", "resources", {"id": "Cement", "value": 3}) == {"id": "cement", "value": 3}
    ok(api.http.patch("/v1/resources/sand", json={}), 404)
    ok(api.http.put("/v1/resources", json={"id": "cement"}, headers=api.terminal("A")), 403)
