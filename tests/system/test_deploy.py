import json
import re
import signal
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
import yaml

from clampforce import limits
from clampforce.settings import load_settings
from tests.support.client import connect
from tests.support.commands import run
from tests.support.designs import SCREW
from tests.support.processes import BIN, ROOT, free_port, running, service, wait_until
from tests.system.proxy import nginx

DEPLOY = ROOT / "deploy"


def pod_template():
    return yaml.safe_load((DEPLOY / "kubernetes/deployment.yaml").read_text())["spec"]["template"]


def test_the_dockerfile_passes_hadolint():
    assert run(BIN / "hadolint", DEPLOY / "Dockerfile") == ""


def test_the_compose_file_fits_its_schema():
    assert "ok" in run(
        BIN / "check-jsonschema", "--builtin-schema", "vendor.compose-spec", DEPLOY / "compose.yaml"
    )


def test_the_manifests_are_valid_and_fit_the_service():
    manifests = sorted((DEPLOY / "kubernetes").glob("*.yaml"))
    assert run(BIN / "kubernetes-validate", "--strict", *manifests).count(" passed ") == 4
    pod = pod_template()["spec"]
    (container,) = pod["containers"]
    settings = load_settings({each["name"]: each.get("value", "key") for each in container["env"]})
    assert settings.port == container["ports"][0]["containerPort"]
    assert settings.drain_seconds + settings.shutdown_seconds < pod["terminationGracePeriodSeconds"]


def test_the_memory_limits_cover_the_largest_workbooks():
    """A job holds its body and its cells, and has an upload's share. A form is copied once."""
    jobs, idle, work = load_settings({}).max_heavy_jobs, 150 * limits.MIB, 20 * limits.MIB
    job = 2 * limits.BATCH_BYTES + limits.WORKBOOK_TEXT_BYTES + work
    peak = idle + limits.WORKBOOK_MEMORY + 2 * limits.BATCH_BYTES + jobs * job
    peak += limits.PDF_MEMORY - 112 * limits.MIB  # the rest is mapped, and never resident
    pod = pod_template()["spec"]["containers"][0]["resources"]["limits"]["memory"]
    compose = yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]["clampforce"]
    for gibibytes in pod.removesuffix("Gi"), compose["mem_limit"].removesuffix("g"):
        assert float(gibibytes) * 1024 * limits.MIB >= peak


def test_a_pod_does_not_start_without_its_keys():
    (container,) = pod_template()["spec"]["containers"]
    (keys,) = (each for each in container["env"] if each["name"] == "CLAMPFORCE_API_KEYS")
    assert keys["valueFrom"] == {"secretKeyRef": {"name": "clampforce", "key": "api-keys"}}


def test_the_pod_monitor_finds_the_pods_metrics(http):
    monitor = yaml.safe_load((DEPLOY / "prometheus/pod-monitor.yaml").read_text())["spec"]
    pod, (endpoint,) = pod_template(), monitor["podMetricsEndpoints"]
    assert monitor["selector"]["matchLabels"] == pod["metadata"]["labels"]
    assert endpoint["port"] == pod["spec"]["containers"][0]["ports"][0]["name"]
    assert "clampforce_build_info{" in http.get(endpoint["path"]).text


def test_the_alerts_fire_when_they_should():
    assert "6 rules found" in run(
        "promtool", "check", "config", DEPLOY / "prometheus/prometheus.yaml"
    )
    assert "SUCCESS" in run("promtool", "test", "rules", DEPLOY / "prometheus/alerts-test.yaml")


@pytest.mark.parametrize("workers", [1, 2])
def test_prometheus_finds_every_metric_that_the_rules_and_dashboard_use(tmp_path, workers):
    rules = yaml.safe_load((DEPLOY / "prometheus/alerts.yaml").read_text())["groups"][0]["rules"]
    panels = json.loads((DEPLOY / "grafana/dashboard.json").read_text())["panels"]
    drawn = [t["expr"].replace("$__rate_interval", "1m") for p in panels for t in p["targets"]]
    names = set(re.findall(r"clampforce_\w+", " ".join(drawn + [rule["expr"] for rule in rules])))
    assert len(names) == 9

    port, settings = free_port(), tmp_path / "prometheus.yaml"
    with service("--workers", workers) as server, connect(server) as http:
        http.post("/v1/batch", json={"items": [{"screw": SCREW}]})
        shipped = (DEPLOY / "prometheus/prometheus.yaml").read_text()
        shipped = shipped.replace("clampforce:8000", f"127.0.0.1:{server.port}").replace(
            "15s", "1s"
        )
        # As annotations would name it.
        shipped = shipped.replace("job_name: clampforce", "job_name: kubernetes-pods")
        settings.write_text(shipped.replace("alerts.yaml", str(DEPLOY / "prometheus/alerts.yaml")))
        command = ["prometheus", f"--config.file={settings}", f"--storage.tsdb.path={tmp_path}"]
        with (
            running([*command, f"--web.listen-address=127.0.0.1:{port}"], port) as prometheus,
            connect(prometheus) as query,
        ):
            wait_until(lambda: query.get("/-/ready").is_success, "Prometheus")

            def series(expression):
                return query.get("/api/v1/query", params={"query": expression}).json()["data"][
                    "result"
                ]

            for expression in (*names, *drawn):
                wait_until(lambda expression=expression: series(expression), expression)
            assert (
                series('clampforce_evaluations_total{model="screw",outcome="ok"}')[0]["value"][1]
                == "1"
            )
            raised = [rule["alert"] for rule in rules if series(rule["expr"])]
            assert raised in ([], ["ClampforceSlow"])
            assert series("count(clampforce_build_info)")[0]["value"][1] == "1"
            server.process.terminate()
            wait_until(lambda: series(rules[0]["expr"]), "ClampforceDown")


@pytest.mark.parametrize("death", [signal.SIGKILL, signal.SIGTERM])
def test_killing_one_of_two_replicas_loses_no_request(death):
    def call(proxy):
        with connect(proxy) as http:
            answers = [http.post("/clampforce/v1/screw", json=SCREW) for _ in range(400)]
        return Counter(
            (a.status_code, a.is_success and a.json()["clamping_force"]["value"]) for a in answers
        )

    def served(replica):
        return replica.log.read_text().count('"route":"/v1/screw"')

    with (
        service() as doomed,
        service() as survivor,
        nginx(doomed, survivor) as proxy,
        ThreadPoolExecutor(8) as pool,
    ):
        callers = [pool.submit(call, proxy) for _ in range(8)]
        wait_until(lambda: served(doomed) > 200, "load")
        doomed.process.send_signal(death)
        assert sum((caller.result() for caller in callers), Counter()) == {(200, 12_500): 3200}
        assert served(survivor) > served(doomed) + 500


def test_nginx_logs_an_outage_but_no_design():
    with service() as replica, nginx(replica, replica) as proxy, connect(proxy) as http:
        address = "/clampforce/v1/screw?torque=73.5191+Nm&thread=M8"
        assert http.get(address).status_code == 200
        replica.process.kill()
        replica.process.wait()
        assert http.get(address, headers={"Referer": proxy.url + address}).status_code == 502
        log = wait_until(proxy.log.read_text, "the log")
    assert ("73.5191" in log, log.count("\n")) == (False, 1)
    assert f' 502 replicas="127.0.0.1:{replica.port}' in log


@pytest.mark.parametrize("root", ["/clampforce", "/tools/cf"])
def test_nginx_keeps_the_metrics_in(root):
    spellings = ["metrics", "metrics/", "/metrics", "%6detrics", "%256detrics", "%20/metrics"]
    with (
        service(root_path=root) as replica,
        nginx(replica, replica) as proxy,
        connect(proxy) as http,
    ):
        for prefix in ("/clampforce/", f"/clampforce{root}/"):
            assert http.get(prefix + "healthz").status_code == 200
            assert {http.get(prefix + each).status_code for each in spellings} == {404}


def test_nginx_waits_out_the_longest_job_and_does_not_repeat_it():
    site = (DEPLOY / "nginx.conf").read_text()
    wait, repeat_within = (
        int(re.search(rf"proxy_{name}_timeout (\d+)s;", site)[1])
        for name in ("read", "next_upstream")
    )
    assert repeat_within < limits.PDF_SECONDS < wait
