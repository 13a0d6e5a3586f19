"""The server's settings, each from an environment variable. docs/hosting.md describes them."""

import os
import re
from dataclasses import dataclass, fields
from functools import cache

from sitcore.errors import InputError
from sitcore.scenario.limits import MAX_LINKS, MAX_PATCHES
from sitcore.text import msg, shown


@dataclass(frozen=True)
class Settings:
    """Field `max_patches` comes from SIT_MAX_PATCHES, and so on."""

    host: str = "127.0.0.1"
    port: int = 8050
    url_prefix: str = "/"
    workers: int = 2
    threads: int = 96
    jobs: int = 4
    searches: int = 2
    job_seconds: int = 600
    job_memory_mb: int = 4096
    search_seconds: int = 300
    max_patches: int = MAX_PATCHES
    max_links: int = MAX_LINKS
    max_request_mb: int = 40
    max_sweep_points: int = 2000
    redis_url: str = ""
    tile_url: str = ""
    tile_credit: str = ""
    tile_credit_url: str = ""
    tile_max_zoom: int = 19
    # Set by the gunicorn master, so that its workers share one set of job slots.
    slot_folder: str = ""
    # Set by `sit-planner` when no other computer can reach it.
    private: str = ""

    def address(self, host: str | None = None, port: int | None = None) -> str:
        """`host:port`, with an IPv6 host in brackets."""
        host = host or self.host
        return f"{f'[{host}]' if ':' in host else host}:{port or self.port}"


def reachable(host: str) -> str:
    """Where this machine finds a server that listens on `host`."""
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)


@cache
def settings() -> Settings:
    """Raises InputError, naming the variable, if one is wrong."""
    values: dict[str, int | str] = {}
    for field in fields(Settings):
        name = f"SIT_{field.name.upper()}"
        text = os.environ.get(name, "").strip()
        if not text and field.name == "port":
            name, text = "PORT", os.environ.get("PORT", "").strip()
        if text and field.type is int and not re.fullmatch(r"[1-9][0-9]{0,8}", text):
            about = {"name": name, "value": shown(text)}
            raise InputError(msg("{name} must be a whole number above 0, not {value}.", **about))
        if text:
            values[field.name] = int(text) if field.type is int else text
    prefix = str(values.get("url_prefix", "")).strip("/")
    if not re.fullmatch(r"[\w./~-]*", prefix, re.ASCII):
        raise InputError(
            msg(
                "SIT_URL_PREFIX must be a plain path such as /planner, not {value}.",
                value=shown(prefix),
            )
        )
    values["url_prefix"] = f"/{prefix}/" if prefix else "/"
    values["host"] = str(values.get("host", Settings.host)).strip("[]")
    found = Settings(**values)  # type: ignore[arg-type]
    _check_tiles(found)
    return found


def _check_tiles(given: Settings) -> None:
    if not given.tile_url:
        return
    # The host goes into the content security policy, so it may hold nothing else.
    plain = re.fullmatch(r"(https?://[\w.-]+(:\d+)?)?/(?![/\\])\S*", given.tile_url, re.ASCII)
    if not plain or sorted(re.findall(r"\{.*?\}", given.tile_url)) != ["{x}", "{y}", "{z}"]:
        cause = msg(
            "SIT_TILE_URL must be like {example}, with one host and no other field.",
            example="https://tiles.example/{z}/{x}/{y}.png",
        )
        raise InputError(cause)
    if not given.tile_credit:
        raise InputError(msg("SIT_TILE_URL needs SIT_TILE_CREDIT, the provider's line of credit."))
    if not re.fullmatch(r"(https?://\S+)?", given.tile_credit_url):
        raise InputError(msg("SIT_TILE_CREDIT_URL must start with http:// or https://."))
