"""Uploads and downloads. Files are named here; a name in a request is only ever shown."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path
from typing import IO, Any

from tornado.web import HTTPError, RequestHandler, stream_request_body

from .. import _core
from .._messages import InputError
from .data import File
from .job import in_background
from .workspace import Workspace

MOST_UPLOAD_BYTES = 512 << 20
TOO_LARGE = (
    f"An upload may have at most {MOST_UPLOAD_BYTES >> 20} MiB. "
    "Pack the file with gzip, or name it when you start: seedwise explore FILE"
)


class _Transfer(RequestHandler):
    def initialize(self, workspace: Workspace) -> None:
        self.workspace = workspace

    def set_default_headers(self) -> None:
        self.set_header("Cache-Control", "no-store")
        self.set_header("X-Content-Type-Options", "nosniff")

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        error = kwargs["exc_info"][1] if "exc_info" in kwargs else None
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.finish(error.text if isinstance(error, _Refused) else f"The request failed ({status_code}).")


class _Refused(HTTPError):
    def __init__(self, status: int, text: str) -> None:
        super().__init__(status)
        self.text = text


def _shown_name(name: str) -> str:
    return _core.printable(re.split(r"[/\\]", name)[-1][-200:]) or "network"


@stream_request_body
class Upload(_Transfer):
    """PUT /upload?role=network|nodes&name=..., with the file as the body, which goes straight to disk."""

    _file: IO[bytes] | None = None

    def prepare(self) -> None:
        if self.request.method != "PUT":
            raise HTTPError(405)
        self._role = self.get_query_argument("role")
        self._name = _shown_name(self.get_query_argument("name", ""))
        size = self.request.headers.get("Content-Length", "")
        if self._role not in ("network", "nodes") or not size.isdecimal():
            raise _Refused(400, "An upload needs its length, and the role network or nodes.")
        if int(size) > MOST_UPLOAD_BYTES:
            raise _Refused(413, TOO_LARGE)
        self.request.connection.set_max_body_size(int(size))  # type: ignore[union-attr]
        suffix = ".sif" if self._name.lower().endswith(".sif") else ".data"  # The one format that is told by its name.
        self._file = tempfile.NamedTemporaryFile(dir=self.workspace.folder, suffix=suffix, delete=False)  # noqa: SIM115

    def data_received(self, chunk: bytes) -> None:
        if self._file is not None:
            try:
                self._file.write(chunk)
                self._file.flush()
            except OSError as error:
                self._discard()
                self._fault = f"The upload could not be stored: {error.strerror}."

    def put(self) -> None:
        if self._file is None:
            raise _Refused(507, self._fault)
        self._file.close()
        self.workspace.open(self._role, File(Path(self._file.name), self._name))
        self._file = None
        self.set_status(204)

    def on_connection_close(self) -> None:
        super().on_connection_close()
        self._discard()

    def _discard(self) -> None:
        if self._file is not None:
            Path(self._file.name).unlink()
            self._file = None


class Download(_Transfer):
    """GET /download?what=...&title=..., of the answer that the page shows."""

    async def get(self) -> None:
        answer, what = self.workspace.answer, self.get_query_argument("what")
        downloads = {} if answer is None else answer.downloads(self.get_query_argument("title", ""))
        if what not in downloads:
            raise _Refused(404, "There is no such download.")
        name, make = downloads[what]
        try:
            text = await in_background(make)
        except InputError as error:
            raise _Refused(409, str(error)) from None
        self.set_header("Content-Type", "application/octet-stream")
        self.set_header("Content-Disposition", f'attachment; filename="{name}"')
        self.write(text.encode(errors="surrogateescape"))
