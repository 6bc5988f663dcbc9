"""The address check alone. Names are looked up in a table here, and nothing is sent."""

from ipaddress import ip_address, ip_network

import pytest

from reallot.service.webhooks.targets import Refused, checked_addresses, parse_url

PUBLIC = "93.184.215.14"
NAMES = {"public.test": [PUBLIC], "inside.test": ["10.0.0.7"], "both.test": [PUBLIC, "127.0.0.1"]}


def check(url, *allowed):
    return checked_addresses(parse_url(url), [ip_network(network) for network in allowed], NAMES.__getitem__)


@pytest.mark.parametrize(
    "host",
    [
        *("127.0.0.1", "127.8.9.10", "0.0.0.0", "10.1.2.3", "172.16.0.1", "192.168.1.1", "100.64.0.1", "169.254.7.7"),
        *("224.0.0.1", "255.255.255.255", "[::1]", "[::]", "[fe80::1]", "[fd00::1]", "[fec0::1]", "[ff0e::1]"),
        *("[::ffff:10.0.0.1]", "[::10.0.0.1]", "[64:ff9b::7f00:1]", "[2002:a00:1::]", "inside.test", "both.test"),
        *("192.0.0.8", "192.0.0.100", "192.0.0.192", "192.88.99.1", "198.18.0.1", "240.0.0.1", "168.63.129.16"),
        *("[::ffff:192.0.0.100]", "[64:ff9b::c000:64]", "[2002:c000:64::]", "[64:ff9b:1::1]", "[::ffff:0:a00:1]"),
        *("[2001::1]", "[2001:20::1]", "[2001:db8::1]", "[3fff::1]", "[5f00::1]", "[100::1]"),
    ],
)
def test_an_address_that_is_not_public_is_refused(host):
    with pytest.raises(Refused, match="REALLOT_WEBHOOK_ALLOW"):
        check(f"http://{host}/hook")


def test_a_public_name_gives_the_address_that_was_checked():
    assert check("https://public.test:8443/hook") == [ip_address(PUBLIC)]


def test_an_allowed_range_opens_that_range_alone():
    assert check("http://inside.test/", "10.0.0.0/24") == [ip_address("10.0.0.7")]
    with pytest.raises(Refused):
        check("http://10.0.1.7/", "10.0.0.0/24")


@pytest.mark.parametrize(
    "url",
    [
        "",
        "public.test",
        "file:///etc/hosts",
        "ftp://public.test",
        "http://",
        "http://a:b@public.test",
        "http://a..b",
        "http://a:99999",
        "http://a/\r\nb",
    ],
)
def test_what_is_not_a_plain_http_url_is_refused(url):
    with pytest.raises(Refused):
        parse_url(url)
