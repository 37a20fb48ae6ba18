"""Listen for requests, and tell which host names may be used to reach the server."""

import errno
import ipaddress
import socket
from typing import Any
from urllib.parse import urlsplit

import waitress
from flask import Flask

from decider import limits
from decider.errors import InputError, Problem
from decider.files.text import printable, quoted

_THREADS_FOR_ANSWERS = 8


def listen(app: Flask, host: str, port: int) -> Any:
    # Above the application's own limit, so that most refusals come with its explanation.
    largest = 4 * limits.WEB_REQUEST_BYTES
    try:
        return waitress.create_server(
            app,
            sockets=[_bound(host, port)],
            threads=limits.WEB_WAITING_PDFS + _THREADS_FOR_ANSWERS,
            max_request_body_size=largest,
            inbuf_overflow=largest,  # past these two, waitress would buffer on disk
            outbuf_overflow=16 * largest,
            ident="decider",
        )
    except OSError as error:
        advice = "Try another --port." if error.errno != errno.EADDRNOTAVAIL else "Check --host."
        cause = "it is in use" if error.errno == errno.EADDRINUSE else error.strerror
        place = f"{printable(host)} port {port}"
        raise OSError(f"Cannot listen on {place}: {cause}. {advice}") from error


def _bound(host: str, port: int) -> socket.socket:
    try:
        family, _, _, _, where = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
    except (socket.gaierror, UnicodeError):
        message = f"{quoted(host)} is not an address of this computer. The default is 127.0.0.1."
        raise InputError(Problem(message, file="--host")) from None
    return socket.create_server(where[:2], family=family)


def address(server: Any) -> str:
    host, port = server.socket.getsockname()[:2]
    if ipaddress.ip_address(host).is_unspecified:
        host = "localhost"
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def is_own_name(header: str, host: str) -> bool:
    """Whether a Host header names a server listening on `host`.

    A page elsewhere can point its own name at this computer, but cannot pose as an address.
    """
    try:
        name = urlsplit(f"//{header}").hostname or ""
        if is_loopback(name) or is_loopback(host):
            return is_loopback(name)
        computer = socket.gethostname().lower()
        return name in (host.lower(), computer, f"{computer}.local") or bool(
            ipaddress.ip_address(name)
        )
    except ValueError:
        return False
