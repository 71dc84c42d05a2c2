"""Who may talk to the server, and what a request can make it do. No browser is needed."""

import os
import signal
import socket
import subprocess
import sys
from urllib.parse import quote

import pytest

tokens = pytest.importorskip("bokeh.util.token")

WEBSOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec_WebSocket_Version": "13",
    "Sec_WebSocket_Key": "c2VlZHdpc2Ugc2VlZHdpc2U=",
    "Sec_WebSocket_Protocol": f"bokeh, {tokens.generate_jwt_token(tokens.generate_session_id(), expiration=86400)}",
}


def command(root, *arguments, before=""):
    """Runs a command that must be refused, and gives its message."""
    program = f"import sys; {before}from seedwise._explore import main; sys.exit(main(sys.argv[1:]))"
    done = subprocess.run(
        [sys.executable, "-c", program, "--no-browser", *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": str(root / "build/python")},
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    assert (done.returncode, done.stdout) == (2, "")
    return done.stderr


def test_every_route_needs_the_token_and_our_own_host_and_origin(explore, root):
    server = explore(root / "examples/org-chart.csv")
    assert server.address == f"http://127.0.0.1:{server.port}/?token={server.token}"
    assert len(server.token) >= 32
    server.wait_for_answer()
    routes = [
        ("/?", "GET", None, {}, 200),
        ("/ws?", "GET", None, WEBSOCKET, 101),
        ("/download?what=seeds&", "GET", None, {}, 200),
        ("/upload?role=nodes&", "PUT", b"id\n", {}, 204),
    ]
    strangers = [
        {"Host": f"elsewhere.test:{server.port}"},
        {"Host": f"elsewhere.test:{server.port}", "Origin": f"http://elsewhere.test:{server.port}"},
        {"Host": f"127.0.0.1.elsewhere.test:{server.port}"},
        {"Origin": "http://elsewhere.test"},
        {"Origin": f"http://127.0.0.1:{server.port + 1}"},
        {"Origin": "null"},
    ]
    for route, method, body, headers, success in routes:
        for query in ("", "token=", f"token={server.token[:-1]}", f"token={server.token}0", "token=%ff"):
            assert server.request(route + query, method, body, **headers)[0] == 403, route + query
        target = f"{route}token={server.token}"
        for stranger in strangers:
            assert server.request(target, method, body, **headers, **stranger)[0] == 403, (route, stranger)
        assert server.request(target, method, body, **headers, Origin=f"http://{server.host}")[0] == success, route
    assert server.request(f"/?token={server.token}", Host=f"localhost:{server.port}")[0] == 200
    assert server.token not in server.log()


def test_it_listens_on_loopback_alone():
    from seedwise._explore.server import listen

    [taken] = listen([0])
    [other] = listen([taken.getsockname()[1], 0])
    with taken, other:
        assert taken.getsockname()[0] == other.getsockname()[0] == "127.0.0.1"
        assert taken.getsockname()[1] != other.getsockname()[1]


def test_no_path_in_a_request_is_opened(explore, tmp_path):
    server, secret = explore(), tmp_path / "secret.csv"
    secret.write_text("hidden,away\n")
    token = f"token={server.token}"
    for path in ("/static/js/bokeh.min.js", "/static/../__init__.py", "/autoload.js", "/metadata", str(secret)):
        assert server.request(f"{path}?{token}")[0] == 403
    for name in (str(secret), "../../../secret.csv", "..\\new.csv", str(tmp_path / "new.csv"), "-", "a\0b"):
        assert server.request(f"/upload?role=network&name={quote(name)}&{token}", "PUT", b"ann,bob\n")[0] == 204
        assert "ann" in server.wait_for_answer()
        assert server.request(f"/download?what={quote(name)}&{token}")[0] == 404
        assert str(tmp_path) not in server.request(f"/download?what=report&{token}")[1]
    assert server.request(f"/upload?role={quote(str(secret))}&{token}", "PUT", b"ann,bob\n")[0] == 400
    assert secret.read_text() == "hidden,away\n"
    [upload] = server.stored()  # Each has replaced the one before.
    assert upload.parent.stat().st_mode & 0o077 == 0
    assert {file for file in tmp_path.rglob("*") if file.is_file()} == {secret, upload, server.folder / "stderr"}


def test_uploads_are_limited_and_nothing_stays_behind(explore):
    from seedwise._explore.transfers import MOST_UPLOAD_BYTES

    server = explore()
    target = f"/upload?role=network&token={server.token}"
    status, text = server.request(target, "PUT", b"", Content_Length=str(MOST_UPLOAD_BYTES + 1))
    assert status == 413
    assert "seedwise explore FILE" in text
    assert server.request(target, "PUT", b"0\r\n\r\n", Transfer_Encoding="chunked")[0] == 400

    with socket.create_connection(("127.0.0.1", server.port)) as cut_short:
        cut_short.sendall(f"PUT {target} HTTP/1.1\r\nHost: {server.host}\r\nContent-Length: 99\r\n\r\na,b\n".encode())
        server.wait(server.stored)
    server.wait(lambda: not server.stored())

    assert server.request(target, "PUT", b"a,b\n" * 500_000)[0] == 204
    server.process.send_signal(signal.SIGINT)
    assert server.process.wait(120) == 0
    assert list(server.private.iterdir()) == []


def test_what_cannot_start_says_the_way_out(root):
    assert "pip install 'seedwise[explore]'" in command(root, before="sys.modules['bokeh'] = None; ")
    assert "absent.csv: there is no such file" in command(root, "absent.csv")
    assert "0 to 65535" in command(root, "--port", 70000)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port 0" in command(root, "--port", taken.getsockname()[1])
