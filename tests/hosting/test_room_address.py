"""Which address a room is given. Nothing here listens, or sends anything."""

import ifaddr
import pytest

from components import serve


def with_adapters(monkeypatch, **addresses):
    found = [ifaddr.Adapter(n, n, [ifaddr.IP(ip, 24, n)]) for n, ip in addresses.items()]
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: found)


@pytest.mark.parametrize("host", ["", "0.0.0.0"])
def test_the_rooms_network_comes_before_containers_and_tunnels(monkeypatch, host):
    with_adapters(
        monkeypatch, lo="127.0.0.1", docker0="172.17.0.1", eth0="169.254.3.3", wlan0="10.0.0.7"
    )
    assert serve._room(host) == ("0.0.0.0", ["10.0.0.7", "169.254.3.3", "172.17.0.1"])


def test_without_a_network_it_says_so(monkeypatch, capsys):
    with_adapters(monkeypatch, lo="127.0.0.1")
    assert serve.main(["--room", "--no-browser", "--language", "fr"]) == 2
    assert "aucun réseau" in capsys.readouterr().err


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "[::1]"])
def test_a_room_is_refused_on_a_host_that_no_one_else_can_reach(monkeypatch, capsys, host):
    with_adapters(monkeypatch, wlan0="10.0.0.7")
    monkeypatch.setattr(serve, "bound_sockets", lambda *_: pytest.fail("It would listen."))
    assert serve.main(["--room", "--host", host]) == 2
    monkeypatch.setenv("SIT_HOST", host)
    assert serve.main(["--room"]) == 2
    assert capsys.readouterr().err.count("no other computer can reach") == 2


@pytest.mark.parametrize("host", ["10.0.0.7", "::"])
def test_any_other_host_is_obeyed(host):
    assert serve._room(host)[0] == host
