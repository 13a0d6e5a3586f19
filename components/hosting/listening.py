"""The sockets of `sit-planner`, its address in a room, and how many connections it can hold."""

import ipaddress
import socket
import sys

import ifaddr

# A browser keeps up to six open. Windows cannot watch more than 512 sockets at once.
_WANTED = 500 if sys.platform == "win32" else 1000
# Each connection may hold a file for its request's body, and each job a few pipes.
_FILES_A_CONNECTION = 2
_SPARE_FILES = 100
# Containers, virtual machines and tunnels, which no phone in the room can reach.
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vbox", "vmnet", "tun", "utun", "wg", "tailscale")
_VIRTUAL_ON_WINDOWS = ("virtual", "hyper-v", "vmware", "vpn")


def bound_sockets(host: str, port: int) -> list[socket.socket]:
    """Raises OSError if the port is taken. As waitress binds them, Windows would share it."""
    found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    places = dict.fromkeys((family, address) for family, *_, address in found)
    return [socket.create_server(address, family=family) for family, address in places]


def room_addresses() -> list[str]:
    """This computer's IPv4 addresses on its networks, with the likeliest for a room first."""
    ranks = {}
    for adapter in ifaddr.get_adapters():
        name = adapter.nice_name.lower()
        virtual = name.startswith(_VIRTUAL) or any(word in name for word in _VIRTUAL_ON_WINDOWS)
        for found in (ipaddress.ip_address(str(ip.ip)) for ip in adapter.ips if ip.is_IPv4):
            if not found.is_loopback:
                at_home = str(found).startswith("192.168.")
                ranks[str(found)] = (virtual, found.is_link_local, found.is_global, not at_home)
    return sorted(ranks, key=ranks.__getitem__)


def connection_limit() -> int:
    """Raises the system's limit on open files to suit, which on macOS starts at 256."""
    if sys.platform == "win32":
        return _WANTED
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    needed = _WANTED * _FILES_A_CONNECTION + _SPARE_FILES
    files = needed if hard == resource.RLIM_INFINITY else min(needed, hard)
    if soft != resource.RLIM_INFINITY and soft < files:
        resource.setrlimit(resource.RLIMIT_NOFILE, (files, hard))
    return max((files - _SPARE_FILES) // _FILES_A_CONNECTION, 50)
