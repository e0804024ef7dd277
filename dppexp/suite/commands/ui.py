"""`dppexp ui`: the MLflow dashboard on this machine only."""

import os
import socket
import subprocess
import sys
import time
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from threading import Thread
from urllib.request import ProxyHandler, build_opener

import psutil

from dppexp.errors import InputError
from dppexp.suite.console import print_table
from dppexp.suite.reports.views import FIGURE_LINK, LINK
from dppexp.suite.store import database
from dppexp.suite.store.client import Store
from dppexp.suite.store.sweeps import sweep_records

HOST = "127.0.0.1"


def _require_free(port: int) -> None:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except OverflowError:
            raise InputError(f"--port {port}: a port is between 1 and 65535") from None
        except OSError as error:
            raise InputError(
                f"port {port} is taken or not allowed ({error.strerror}): try --port {port + 1}"
            ) from None


def _print_links(store: Store, address: str) -> None:
    # Without the query, the dashboard opens on a view that shows none of these runs.
    links = [
        (name, f"{address}/#/experiments/{id}/runs?workflowType=machine_learning")
        for id, name in store.experiments().items()
        if name != "Default"
    ]
    sweeps = sweep_records(store).items()
    views = [
        (name + suffix, f"{address}/{record[tag]}")
        for name, record in sweeps
        for suffix, tag in ((":figure", FIGURE_LINK), ("", LINK))
        if tag in record
    ]
    print(f"Dashboard: {address}/#/experiments?workflowType=machine_learning")
    print_table(["experiment", ""], sorted(links))
    if views:  # last, and the newest last of all, where the eye is
        print_table(["sweep", ""], views[::-1])
    sys.stdout.flush()


def _pass_on(errors: Iterable[str]) -> None:
    """Print the server's messages, but for its advice to use a `--host` that `ui` does not have."""
    for line in errors:
        if not line.startswith("[MLflow] Security middleware enabled with default settings"):
            print(line, end="", file=sys.stderr)


def answers(address: str) -> bool:
    with suppress(OSError), build_opener(ProxyHandler({})).open(f"{address}/health", timeout=2):
        return True
    return False


def main(arguments: Namespace) -> int:
    if os.environ.get("MLFLOW_TRACKING_URI", "").startswith(("http://", "https://")):
        store = Store()  # that server is the dashboard
        _print_links(store, store.uri.rstrip("/"))
        return 0
    _require_free(arguments.port)
    store = Store()
    store.close_abandoned()
    command = [sys.executable, "-m", "mlflow", "server", "--backend-store-uri", store.uri]
    command += ["--host", HOST, "--port", str(arguments.port), "--workers", "1"]
    command += ["--uvicorn-opts", "--log-level warning"]
    if store.file is not None:
        command += [
            "--no-serve-artifacts",
            "--default-artifact-root",
            database.artifact_root(store.file),
        ]
    # MLflow's background jobs would take 2 GB and serve nothing here.
    environment = {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false", **os.environ}
    environment.setdefault("PYTHONWARNINGS", "ignore")  # they are for MLflow's developers
    server = psutil.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    )
    relay = Thread(target=_pass_on, args=[server.stderr], daemon=True)
    relay.start()
    address = f"http://{HOST}:{arguments.port}"
    try:
        while not answers(address):
            if server.poll() is not None:
                return 1
            time.sleep(0.2)
        _print_links(store, address)
        print("Press Ctrl-C to stop.", flush=True)
        return 1 if server.wait() else 0
    except KeyboardInterrupt:
        return 0
    finally:
        with suppress(psutil.NoSuchProcess):
            for process in [*server.children(recursive=True), server]:
                with suppress(psutil.NoSuchProcess):
                    process.terminate()
        relay.join(timeout=2)  # a server that failed says why in its last lines
