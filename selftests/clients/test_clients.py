# SPDX-License-Identifier: GPL-2.0
"""The gateway with other people's clients, and the manual's commands for them."""

import inspect
import json
import os
import shlex
import subprocess

from pymodbus.client import ModbusTcpClient

OK, EXPIRED, OFFLINE = 1, 4, 7


def output(*command, **options):
    return subprocess.run(
        command, capture_output=True, text=True, timeout=60, check=False, **options
    ).stdout


def type_in(site, name):
    return output("sh", "-ec", site.example(name), env=os.environ | {"TOKEN": site.token})


def test_pymodbus_sets_a_weight_learns_of_a_cut_and_stops(site):
    plc = ModbusTcpClient("127.0.0.1", port=site.modbus_port, timeout=20)
    is_new = "device_id" in inspect.signature(plc.write_registers).parameters
    unit = {"device_id" if is_new else "slave": 1}

    def health():
        return plc.read_input_registers(0, count=1, **unit).registers[0]

    assert not plc.write_registers(0, [0, 12345, 2, 0, 0x0201], **unit).isError()
    assert site.lit() == 'ldn-modbus 1: "1234.5" color=green kg stable'
    assert health() == OK

    site.run("switch 1")
    site.until(lambda: "no power" in site.lit())
    assert plc.write_registers(0, [0, 20], **unit).exception_code == 0x0B
    assert health() == OFFLINE
    site.run("switch 1")
    site.until(lambda: health() == OK)
    assert '"2.0"' in site.lit()

    site.run("leddisplayctl set yard expire_ms=2000")
    assert not plc.write_registers(0, [0, 30], **unit).isError()
    site.until(lambda: '"------"' in site.lit())
    assert health() == EXPIRED
    site.run("leddisplayctl set yard expire_ms=0")
    plc.close()


def test_mbpoll_makes_the_first_write(site):
    probe = type_in(site, "plc-probe").split()
    assert probe[-4:] == ["[4]:", "0x0102", "[5]:", "0x0304"]
    assert "Written 5 references" in type_in(site, "plc-write")
    assert site.lit() == 'ldn-modbus 1: "1250.5" color=green kg stable'
    assert type_in(site, "plc-health").split()[-2:] == ["[0]:", str(OK)]


def test_curl_writes_reads_and_follows(site, start):
    assert type_in(site, "http-write") == "{}\n"
    assert '"12.50"' in site.lit()
    assert json.loads(type_in(site, "http-read"))["shown"] == "12.50"

    command = shlex.split(site.example("http-events"))
    events = start(*command, "-s", "-m", "60", stdout=subprocess.PIPE, text=True).stdout
    displays = (json.loads(line[5:]) for line in events if line.startswith("data:"))
    assert len({next(displays)["label"] for _ in range(6)}) == 6
    site.run("leddisplayctl set yard text=77")
    assert any(display["shown"] == "77" for display in displays)


def test_node_red_writes(site, start, port, tmp_path):
    flows = [
        {"id": "t", "type": "tab"},
        {
            "id": "a", "z": "t", "type": "inject", "once": True, "wires": [["b"]],
            "props": [{"p": "payload", "v": '{"text":"4711"}', "vt": "json"}],
            "payload": '{"text":"4711"}', "payloadType": "json",
        },
        {
            "id": "b", "z": "t", "type": "http request", "method": "POST", "wires": [[]],
            "url": f"http://{site.http}/api/displays/yard",
            "headers": [{
                "keyType": "other", "keyValue": "Authorization",
                "valueType": "other", "valueValue": f"Bearer {site.token}",
            }],
        },
    ]  # fmt: skip
    settings = {"uiHost": "127.0.0.1", "uiPort": port, "httpAdminRoot": False}
    (tmp_path / "flows.json").write_text(json.dumps(flows))
    (tmp_path / "settings.js").write_text(f"module.exports = {json.dumps(settings)};")
    start(f"{os.environ['NODE_MODULES']}/.bin/node-red", "-u", tmp_path, "flows.json")
    site.until(lambda: '"4711"' in site.lit())


def test_prometheus_scrapes(site, start, port, tmp_path):
    job = {"job_name": "signs", "scrape_interval": "2s"}
    job["static_configs"] = [{"targets": [site.http]}]
    (tmp_path / "prometheus.yml").write_text(json.dumps({"scrape_configs": [job]}))
    start(
        "prometheus",
        f"--config.file={tmp_path}/prometheus.yml",
        f"--storage.tsdb.path={tmp_path}/data",
        f"--web.listen-address=127.0.0.1:{port}",
    )

    def samples():
        query = 'query=leddisplay_display_health{label="yard"}==1'
        answer = output("curl", "-sf", f"127.0.0.1:{port}/api/v1/query", "-d", query)
        return answer and json.loads(answer)["data"]["result"]

    assert site.until(samples)[0]["metric"]["health"] == "ok"


def test_the_recipe_for_tls_in_nginx(site, start, port, tmp_path):
    request = "req -x509 -nodes -newkey rsa:2048 -subj /CN=signs -keyout key -out crt"
    output("openssl", *request.split(), cwd=tmp_path)
    server = site.example("gateway-nginx")
    for printed, ours in [
        ("listen 443", f"listen 127.0.0.1:{port}"),
        ("/etc/ssl/signs.crt", "crt"),
        ("/etc/ssl/private/signs.key", "key"),
        ("192.0.2.0/24", "127.0.0.1"),
    ]:
        assert printed in server
        server = server.replace(printed, ours)
    kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    folders = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
    (tmp_path / "nginx.conf").write_text(
        "daemon off; master_process off; pid pid; events { }"
        f"http {{ access_log off; {folders} {server} }}"
    )
    start("nginx", "-p", tmp_path, "-e", "stderr", "-c", "nginx.conf")

    origin = f"https://signs:{port}"
    curl = ["curl", "-s", "--noproxy", "*", "--cacert", tmp_path / "crt"]
    curl += ["--resolve", f"signs:{port}:127.0.0.1"]
    site.until(lambda: "LED displays" in output(*curl, origin))
    headers = ["-H", f"Authorization: Bearer {site.token}", "-H", f"Origin: {origin}"]
    assert output(*curl, *headers, "-d", '{"text":443}', f"{origin}/api/displays/yard") == "{}\n"
    assert '"443"' in site.lit()
    assert "403 Forbidden" in output(*curl, "--interface", "127.0.0.2", origin)
    events = start(*curl, "-Nm", "20", f"{origin}/api/events", stdout=subprocess.PIPE).stdout
    assert any(line.startswith(b": alive ") for line in events)
