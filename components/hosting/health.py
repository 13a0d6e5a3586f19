"""Exits 0 if the server on this host answers. The image has no curl, so this is its check."""

import http.client
import sys

from .settings import settings

if __name__ == "__main__":
    connection = http.client.HTTPConnection("127.0.0.1", settings().port, timeout=3)
    try:
        connection.request("GET", "/healthz")
        sys.exit(connection.getresponse().status != 200)
    except OSError as error:
        sys.exit(f"No answer on port {settings().port}: {error}")
