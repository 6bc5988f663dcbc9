import pytest

from tests.support.records import network, request

pytestmark = pytest.mark.databases("sqlite")


def test_head_answers_as_get_does(api):
    api.load(network(requests=[request("r")]))
    for path in ("/healthz", "/readyz", "/", "/docs", "/dashboard/icon.svg", "/v1/requests/r", "/v1/requests/unknown"):
        head, get = api.http.head(path), api.http.get(path)
        assert (head.status_code, head.headers["content-length"]) == (get.status_code, str(len(get.content))), path
    assert api.http.head("/v1/stock", headers={"Authorization": ""}).status_code == 401
    assert api.http.head("/v1/events", headers={"Accept": "text/event-stream"}).status_code == 200
    assert api.http.head("/v1/quotes").headers["allow"] == "POST"


def test_allow_lists_every_method_of_the_path(api):
    for path, operations in api.http.get("/openapi.json").json()["paths"].items():
        documented = {method.upper() for method in operations} | ({"HEAD"} if "get" in operations else set())
        refused = api.http.request("TRACE", path.replace("{", "").replace("}", ""))
        assert refused.status_code == 405, path
        assert set(refused.headers["allow"].split(", ")) >= documented, path
    assert api.http.delete("/v1/requests").headers["allow"] == "GET, HEAD, POST"
    assert api.http.post("/healthz").headers["allow"] == "GET, HEAD"
