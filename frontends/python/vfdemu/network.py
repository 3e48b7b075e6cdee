"""Stands in for MicroPython's `network`, `ntptime` and `requests`.

The board joins a network at once and has the right time, but there is no route beyond it.
"""
from __future__ import annotations

import contextlib
import errno
import re
import socket
from collections.abc import Callable, Iterator
from typing import Any, NoReturn
from urllib.parse import urlsplit

from .clock import emulating
from .host import StandIn, host
from .module import SECOND

STA_IF, AP_IF = 0, 1
STAT_IDLE, STAT_CONNECTING, STAT_GOT_IP = 0, 1, 3  # as on a Pico W
STAT_CONNECT_FAIL, STAT_NO_AP_FOUND, STAT_WRONG_PASSWORD = -1, -2, -3
AUTH_OPEN, AUTH_WEP, AUTH_WPA_PSK, AUTH_WPA2_PSK, AUTH_WPA_WPA2_PSK = range(5)
_REQUEST_TIME = SECOND // 10  # so that a loop of retries lets time pass


class WLAN(StandIn):
    IF_STA, IF_AP = STA_IF, AP_IF
    PM_NONE, PM_PERFORMANCE, PM_POWERSAVE = range(3)

    def __init__(self, interface_id: int = STA_IF) -> None:
        host().is_offline = True
        self._is_access_point = interface_id == AP_IF
        self._state = host().shared.setdefault((WLAN, interface_id), {
            "active": False, "joined": False, "mac": b"vfdemu", "ssid": "", "channel": 1,
            "hostname": "vfdemu",
            "ifconfig": ("192.0.2.2", "255.255.255.0", "192.0.2.1", "192.0.2.1")})

    def active(self, is_active: object = None, /) -> bool:
        host().poll()
        if is_active is not None:
            self._state.update(active=bool(is_active), joined=is_active and self._state["joined"])
        return bool(self._state["active"])

    def connect(self, ssid: str = "", key: str | None = None, **options: object) -> None:
        if not self.active():
            raise OSError("STA must be active")
        self._state.update(joined=True, ssid=ssid)

    def disconnect(self) -> None:
        self._state["joined"] = False

    def isconnected(self) -> bool:
        return self.active() and bool(self._state["joined"])

    def status(self, param: str | None = None, /) -> Any:
        if param:
            return {"rssi": -50, "stations": []}[param]
        is_up = self.active() if self._is_access_point else self.isconnected()
        return STAT_GOT_IP if is_up else STAT_IDLE

    def scan(self) -> list[tuple[object, ...]]:
        host().sleep(_REQUEST_TIME)
        return []

    def ifconfig(self, addresses: object = None, /) -> Any:
        if isinstance(addresses, (tuple, list)):
            self._state["ifconfig"] = tuple(addresses)
        return self._state["ifconfig"] if addresses is None else None

    def ipconfig(self, param: str | None = None, /, **settings: object) -> Any:
        address, mask, gateway, _ = self._state["ifconfig"]
        return param and {"addr4": (address, mask), "gw4": gateway, "dhcp4": True,
                          "has_dhcp4": self.isconnected()}[param]

    def config(self, param: str | None = None, /, **settings: object) -> Any:
        self._state.update((name.replace("essid", "ssid"), settings[name]) for name in settings)
        return param and self._state.get(param.replace("essid", "ssid"), 0)


def hostname(name: str | None = None, /) -> str | None:
    return "vfdemu" if name is None else None


def country(code: str | None = None, /) -> str | None:
    return "XX" if code is None else None


def _true_time() -> int:
    return (host().true_epoch + host().poll()) // SECOND


def _set_time() -> None:
    host().act()
    host().epoch = host().true_epoch


NTPTIME = {"host": "pool.ntp.org", "timeout": 1, "time": _true_time, "settime": _set_time}


def _refuse(name: object) -> NoReturn:
    host().note(f"the script's request to {name} fails: there is no network here")
    host().sleep(_REQUEST_TIME)
    raise OSError(errno.EHOSTUNREACH, "EHOSTUNREACH")


def _get(url: str, *args: object, **keywords: object) -> NoReturn:
    _refuse(urlsplit(url).hostname)


REQUESTS: dict[str, object] = {
    "request": lambda method, url, *args, **keywords: _get(url),
    **dict.fromkeys(["get", "head", "post", "put", "patch", "delete"], _get)}

# ---- Sockets, which stay CPython's and may reach this computer alone ----

_THIS_COMPUTER = re.compile(r"|localhost|0\.0\.0\.0|::1?|127(\.\d{1,3}){3}")


def _guarded(call: Callable[..., Any], destination: Callable[..., Any]) -> Callable[..., Any]:
    def guard(*args: Any, **keywords: Any) -> Any:
        if emulating() and host().is_offline:
            name = destination(*args, **keywords) or ""
            if not _THIS_COMPUTER.fullmatch(name.decode() if isinstance(name, bytes) else name):
                _refuse(name)
        return call(*args, **keywords)

    return guard


@contextlib.contextmanager
def guarded_sockets() -> Iterator[None]:
    def of_address(*args: Any) -> Any:
        return args[-1][0] if isinstance(args[-1], tuple) else None

    with contextlib.ExitStack() as stack:
        for name in "getaddrinfo", "gethostbyname", "gethostbyname_ex", "gethostbyaddr":
            stack.callback(setattr, socket, name, call := getattr(socket, name))
            setattr(socket, name, _guarded(call, lambda host, *args, **keywords: host))
        for name in "connect", "connect_ex", "sendto", "sendmsg":
            if call := getattr(socket.socket, name, None):
                stack.callback(setattr, socket.socket, name, call)
                setattr(socket.socket, name, _guarded(call, of_address))
        yield
