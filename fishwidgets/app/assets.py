"""The pages' scripts and styles: compressed once, rightly typed, and kept by the browser."""

import gzip
import hashlib
from functools import cache
from pathlib import Path
from typing import Any

import voila
from tornado.web import StaticFileHandler

# Voila's own scripts have the same names in every version, so their folder carries the version.
STATIC_URL = f"/voila/static/{voila.__version__}"
# The system's table is not asked: on Windows it may call a script plain text, and none would run.
MEDIA_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".mjs": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
}
_FOR_GOOD = "public, max-age=31536000, immutable"


@cache
def _packed(path: Path) -> tuple[bytes, str]:
    content = path.read_bytes()
    return gzip.compress(content, mtime=0), f'W/"{hashlib.sha256(content).hexdigest()[:20]}"'


class Asset(StaticFileHandler):
    async def get(self, path: str, include_body: bool = True) -> None:
        media_type = MEDIA_TYPES.get(Path(path).suffix)
        if media_type is None:
            return await super().get(path, include_body)
        self.path = self.parse_url_path(path)
        found = self.get_absolute_path(self.root, self.path)
        if (allowed := self.validate_absolute_path(self.root, found)) is None:
            return
        packed, tag = _packed(Path(allowed))
        self.set_header("Content-Type", media_type)
        self.set_header("Cache-Control", _FOR_GOOD if self._is_versioned() else "no-cache")
        self.set_header("Etag", tag)
        if self.check_etag_header():
            self.set_status(304)
        elif "gzip" in self.request.headers.get("Accept-Encoding", ""):
            self.set_header("Content-Encoding", "gzip")
            self.write(packed)
        else:
            self.write(gzip.decompress(packed))

    def _is_versioned(self) -> bool:
        """An extension's files have a hash of their content in their names."""
        by_folder = self.request.path.startswith((STATIC_URL, "/voila/labextensions/"))
        return by_folder or "v" in self.request.arguments


def improved(route: tuple[Any, ...]) -> tuple[Any, ...]:
    """One of Voila's routes. If it serves files, it finds them as before and sends them our way."""
    pattern, handler, *options = route
    if not issubclass(handler, StaticFileHandler):
        return route
    pattern = pattern.replace("/voila/static/", f"/voila/static/(?:{voila.__version__}/)?")
    return pattern, type(handler.__name__, (Asset, handler), {}), *options


def page_config(config: dict[str, Any], **_: Any) -> dict[str, Any]:
    return config | {"fullStaticUrl": STATIC_URL, "fishwidgetsServes": True}
