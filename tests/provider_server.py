"""A local stand-in for the providers' web servers, and a team folder that points at it."""

import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@dataclass
class Reply:
    """`length` is what the header claims: by default the truth, and "" leaves it out."""

    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    length: int | str | None = None
    stall: bool = False


class Provider(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.reply, self.asked, self.closing = Reply(), [], threading.Event()
        self.replies = {}  # by path, in place of `reply`
        self.url = f"http://127.0.0.1:{self.server_port}"

    def serve_in_place_of(self, ids, folder):
        tables = "".join(f'[{id}]\naddress = "{self.url}/data.csv"\n' for id in ids)
        (folder / "catalog.toml").write_text(tables)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        reply = self.server.replies.get(self.path, self.server.reply)
        self.server.asked.append(self.path)
        self.send_response(reply.status)
        length = len(reply.body) if reply.length is None else reply.length
        for name, value in ({"Content-Length": length} | reply.headers).items():
            if value != "":
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(reply.body)
        if reply.stall:
            self.server.closing.wait(60)

    def log_message(self, *_):
        pass


@contextmanager
def running_provider():
    with Provider() as provider:
        threading.Thread(target=provider.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield provider
        finally:
            provider.closing.set()
            provider.shutdown()


def zonal_table(last_year, shift=0.0):
    """An annual file with the columns of GISTEMP's zonal means."""
    rows = (
        f"{year},{year % 7 / 10},{year % 5 / 10 + shift},{year % 3 / 10}\n"
        for year in range(1950, last_year + 1)
    )
    return ("Year,Glob,NHem,SHem\n" + "".join(rows)).encode()
