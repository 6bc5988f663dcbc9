"""Where a webhook may be sent. The address that is checked is the address that is then connected to."""

from __future__ import annotations

import socket
from collections.abc import Callable, Collection
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network

import httpx

Address = IPv4Address | IPv6Address
Allowed = Collection[IPv4Network | IPv6Network]
NAT64 = IPv6Network("64:ff9b::/96")
# Not public, although some releases of Python call them global.
SPECIAL_PURPOSE = [
    ip_network(network)
    for network in (
        "168.63.129.16/32",  # the host of an Azure machine
        "192.0.0.0/24",  # protocol assignments
        "192.88.99.0/24",  # 6to4 relays
        "2001::/23",  # protocol assignments, with Teredo's tunnels
        "3fff::/20",  # documentation
        "fec0::/10",  # site-local
    )
]


class Refused(ValueError):
    pass


def parse_url(text: str) -> httpx.URL:
    try:
        url = httpx.URL(text.strip())
        url.raw_host.decode("ascii").encode("idna")
        host = url.host
    except (httpx.InvalidURL, UnicodeError) as error:
        raise Refused(f"must be a URL ({error})") from None
    if url.scheme not in ("http", "https") or not host or not 0 < (url.port or 1) < 65536:
        raise Refused("must be an http or https URL with a host")
    if url.userinfo:
        raise Refused("must not hold a user name or password; receivers check the signature instead")
    return url


def look_up(host: str) -> list[str]:
    return [str(found[4][0]) for found in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)]


def checked_addresses(url: httpx.URL, allowed: Allowed, look_up: Callable[[str], list[str]]) -> list[Address]:
    """The host's addresses, if every one of them may be reached. Raises OSError where the name is not found."""
    try:
        addresses = [ip_address(url.host)]
    except ValueError:
        addresses = list(dict.fromkeys(map(ip_address, look_up(url.raw_host.decode("ascii")))))
    if not all(may_reach(address, allowed) for address in addresses):
        cause = "leads to a private, loopback or link-local address"
        raise Refused(f"{url.host} {cause}; the operator can allow its range with REALLOT_WEBHOOK_ALLOW")
    return addresses


def may_reach(address: Address, allowed: Allowed) -> bool:
    if isinstance(address, IPv6Address):
        # These forms carry an IPv4 address inside, and that is where the packets end up.
        translated = IPv4Address(int(address) & 0xFFFFFFFF) if address in NAT64 else None
        address = address.ipv4_mapped or address.sixtofour or translated or address
    if any(address in network for network in allowed):
        return True
    special = address.is_multicast or address.is_reserved or any(address in network for network in SPECIAL_PURPOSE)
    return address.is_global and not special
