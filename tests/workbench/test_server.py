"""Who the server answers, and what it gives. Every request here goes to a server that the test started."""

import asyncio
import http.client
import json
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from tornado import httpclient, websocket

import petrokit as pk
from workbench_browser import workbench


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("served")
    pk.Well("A-1", pk.Q([1000, 1001, 1002], "m"), {"GR": pk.Q([30, 60, 90], "gAPI")}).write(made / "a.las")
    (made / "a.pk").write_text("param C = 20\nX = GR - C\n")
    return made


@pytest.fixture(scope="module")
def address(folder):
    with workbench("a.pk", "a.las", "--unit", "GR=gAPI", "--port=0", cwd=folder) as printed:
        yield urlsplit(printed)


def get(address, path, **headers):
    connection = http.client.HTTPConnection(address.hostname, address.port, timeout=60)
    connection.request("GET", path, headers=headers)
    with connection.getresponse() as response:
        answer = response.status, response.read(), response.headers
    connection.close()
    return answer


def talk(address, *requests, path=None, origin=None):
    """Sends each request, and gives the replies and the last state."""

    async def conversation():
        url = f"ws://{address.netloc}{path or address.path}socket"
        headers = {"Origin": origin or f"http://{address.netloc}"}
        tab = await websocket.websocket_connect(httpclient.HTTPRequest(url, headers=headers))
        messages = []
        for number, request in enumerate(requests, 1):
            await tab.write_message(json.dumps({"id": number, **request}))
        while not messages or messages[-1].get("follows") != len(requests):
            if isinstance(message := await tab.read_message(), str):
                messages.append(json.loads(message))
        tab.close()
        return [message for message in messages if message["type"] == "reply"], messages[-1]

    return asyncio.run(asyncio.wait_for(conversation(), 60))


def test_it_listens_on_loopback_under_a_long_secret(address):
    assert address.hostname == "127.0.0.1" and len(address.path) > 32
    status, page, headers = get(address, address.path)
    assert status == 200 and b"<title>petrokit</title>" in page
    assert "default-src 'none'" in headers["Content-Security-Policy"]


@pytest.mark.parametrize("path", ["/", "/main.js", "//", "/wrong/", "/wrong/main.js", "/%C3%A9/", "/socket"])
def test_a_request_without_the_secret_gets_nothing(address, path):
    status, body, _ = get(address, path)
    assert status == 403 and address.path[1:-1].encode() not in body


def test_a_request_under_another_host_name_is_refused(address):
    assert get(address, address.path, Host=f"elsewhere.invalid:{address.port}")[0] == 403


@pytest.mark.parametrize("name", ["a.pk", "a.las", "../server.py", "..%2Fserver.py", "made/0.pdf", "/a.pk"])
def test_only_the_pages_own_files_are_served(address, name):
    assert get(address, address.path + name)[0] == 404


@pytest.mark.parametrize(
    "how",
    [{"path": "/wrong/"}, *({"origin": o} for o in ("http://elsewhere.invalid", "http://127.0.0.1", "null"))],
)
def test_the_socket_needs_the_secret_and_the_pages_own_origin(address, how):
    with pytest.raises(httpclient.HTTPClientError, match="403"):
        talk(address, {"do": "look"}, **how)


def test_a_bad_request_is_refused_and_the_next_is_answered(address, folder):
    bad = [
        {"do": "write", "path": "a.las"},
        {"do": "look", "choices": {"scales": 3}},
        {"do": "drag", "name": "C", "zone": None, "size": float("nan")},
        {"do": "drag", "name": "C", "zone": "Nowhere", "size": 5},
        {"do": "type", "name": "OTHER", "zone": None, "text": "1"},
        {"do": "top", "along": 1000, "depth": 1001},
        {"do": "edit", "text": "", "base": "stale"},
        {"do": "undo"},
    ]
    replies, state = talk(address, *bad, {"do": "look"})
    assert [bool(reply.get("error")) for reply in replies] == [True] * len(bad) + [False]
    assert state["script"]["text"] == (folder / "a.pk").read_text() == "param C = 20\nX = GR - C\n"
    assert state["command"] == "petrokit run a.pk a.las --unit GR=gAPI -o a_results"


def test_a_port_that_is_taken_is_said(petrokit, folder):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = petrokit("open", "a.pk", "a.las", "--port", taken.getsockname()[1], cwd=folder, status=1)
    assert "Choose another, or leave out --port" in done.stderr and not done.stdout


def test_without_the_extra_it_says_how_to_install_it(folder):
    program = "import sys; sys.modules['tornado'] = None; from petrokit._cli import main; main()"
    command = [sys.executable, "-c", program, "open", "a.las"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 1 and "[workbench]" in done.stderr and "Traceback" not in done.stderr
    assert not (folder / "interpretation.pk").exists()
