"""The report and the dashboard in headless Chromium. Screenshots are left in the test's folder."""

import os
import shutil
import socket
from pathlib import Path

import pytest
from PIL import Image
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select

from tests.suite.harness import DRAW, free_port, wait_until

NAME = "<b>=1+1"
OFFLINE = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --no-proxy-server"
)


@pytest.fixture
def browser():
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("needs chromium and chromedriver on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in OFFLINE.split():
        options.add_argument(flag)
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium will not start as root otherwise
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        opened.set_window_size(1400, 900)
        yield opened


def text(browser):
    return browser.find_element(By.TAG_NAME, "body").text


def shown(browser):
    articles = browser.find_elements(By.TAG_NAME, "article")
    return [article.get_attribute("id") for article in articles if article.is_displayed()]


@pytest.mark.slow
def test_the_report_filters_fits_a_phone_and_keeps_text_as_text(dppexp, browser):
    Path(NAME).write_text("1")
    dppexp("run", "metric=total", "dataset=numbers", f"dataset.path={NAME}", "scale=smoke")
    dppexp("reproduce", "launay-table-1.1", "moller-sampler-steps", "scale=smoke")
    browser.get(Path("reports/smoke/index.html").resolve().as_uri())
    browser.save_screenshot("report.png")
    assert browser.find_element(By.ID, "summary").location["y"] < 300
    assert NAME in text(browser)
    assert not browser.find_elements(By.TAG_NAME, "b")
    for link in browser.find_elements(By.CSS_SELECTOR, "[src], a[download]"):
        assert Path(
            "reports/smoke", link.get_dom_attribute("src") or link.get_dom_attribute("href")
        ).exists()

    Select(browser.find_element(By.NAME, "verdict")).select_by_visible_text("holds")
    assert shown(browser) == ["moller-sampler-steps", "launay-table-1.1"]
    Select(browser.find_element(By.NAME, "group")).select_by_visible_text("finite")
    assert shown(browser) == ["launay-table-1.1"]

    phone = {"width": 360, "height": 1100, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    browser.save_screenshot("report-narrow.png")
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 360


def cells(browser, column):
    # Read in one step, since the table replaces its cells while it loads.
    script = "return [...document.querySelectorAll(arguments[0])].map(cell => cell.innerText)"
    return sorted(browser.execute_script(script, f'.ag-cell[col-id="{column}"]'))


def shows_picture(browser, width):
    return browser.execute_script(
        f"return [...document.images].some(i => i.naturalWidth == {width})"
    )


@pytest.mark.slow
def test_a_sweeps_link_shows_its_runs_axes_metrics_and_figure(dppexp, spawn, browser):
    dppexp(*DRAW, "size=9")
    dppexp("run", "experiment=toy/draws")
    dppexp(*DRAW, "size=14,15", "seed=0,1", "--name", "my_sweep")
    dppexp(*DRAW, "size=3,14", "--name", "spanning")  # one of its runs is the experiment's
    server, links = spawn("ui", "--port", str(free_port())), {}
    while not (line := server.stdout.readline()).startswith("Press"):
        assert line
        assert "--host" not in line
        assert "Warning" not in line
        links |= [line.split()] * (len(line.split()) == 2)
    assert links["my_sweep"].startswith("http://127.0.0.1:")
    browser.set_window_size(1900, 1000)
    browser.get(links["my_sweep"])
    wait_until(lambda: cells(browser, "params.`size`") == ["14", "14", "15", "15"], 90)
    browser.save_screenshot("dashboard.png")
    assert cells(browser, "params.`seed`") == ["0", "0", "1", "1"]
    assert len(set(cells(browser, "metrics.`total`"))) == 4
    names = browser.find_elements(By.PARTIAL_LINK_TEXT, "(draw, noise)")
    assert len({name.text for name in names}) == 4
    assert all(n.get_property("scrollWidth") <= n.get_property("clientWidth") for n in names)
    run = names[0].get_attribute("href").partition("?")[0]

    browser.find_element(By.LINK_TEXT, "my_sweep").click()
    browser.switch_to.window(browser.window_handles[-1])
    with Image.open("reports/quick/sweeps/my_sweep/figures/sweep-draw.png") as figure:
        wait_until(lambda: shows_picture(browser, figure.width), 90)
    browser.get(f"{run}/artifacts/images/ramp.png")
    wait_until(lambda: shows_picture(browser, 64), 90)
    browser.get("about:blank")
    browser.get(links["spanning"])
    wait_until(lambda: cells(browser, "params.`size`") == ["14", "3"], 90)


def test_a_taken_port_is_named(dppexp):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, output = dppexp("ui", "--port", str(port))
    assert status == 2
    assert f"port {port} is taken" in output
