"""explore: its server on loopback, and its page in headless Chromium."""
import http.client
import json
import shutil
import signal
import socket

import pytest
from conftest import HANG_SECONDS
from pytest import approx

HOSTILE = "<img src=x onerror=document.title='hacked'>"
MODEL = f"""
    doc: "{HOSTILE}"
    parameters:
      k: {{value: 1, min: 0.5, max: 4, doc: "{HOSTILE}"}}
    stocks: {{n: 8, gone: 0}}
    flows: {{loss: {{from: n, to: gone, rate: k * n}}}}
    run: {{stop: 2}}
"""


@pytest.fixture
def serve(patchflow, start, need):
    """Gives the port. At the end the server must stop cleanly."""
    need((patchflow.program.parent / "patchflow-explore").exists(), "patchflow-explore")
    patchflow.write("model.yaml", MODEL)
    servers = []

    def serve_one(model="model.yaml"):
        servers.append(start("explore", model))
        address = servers[-1].stdout.readline().decode()
        assert address.startswith("http://127.0.0.1:")
        return int(address.split(":")[2].strip("/\n"))

    yield serve_one
    for server in servers:
        server.send_signal(signal.SIGTERM)
        patchflow.finish(server)


def ask(port, path, body=None, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=HANG_SECONDS)
    connection.request("GET" if body is None else "POST", path, body, headers)
    response = connection.getresponse()
    return response.status, response.read()


# ---- The server

def test_a_slider_takes_its_range_from_min_and_max(serve):
    sliders = {each["path"]: each for each in json.loads(ask(serve(), "/model")[1])["sliders"]}
    assert set(sliders) == {"--stop", "k", "n.initial", "gone.initial"}
    assert (sliders["k"]["low"], sliders["k"]["high"]) == (0.5, 4)


def test_the_page_loads_nothing_from_elsewhere(serve):
    status, page = ask(serve(), "/")
    assert status == 200 and b"//" not in page


def test_only_its_own_host_and_origin_are_served(serve):
    port = serve()
    assert ask(port, "/model", Origin=f"http://127.0.0.1:{port}")[0] == 200
    assert ask(port, "/model", Host=f"localhost:{port}")[0] == 200
    assert ask(port, "/model", Host=f"example.org:{port}")[0] == 403
    assert ask(port, "/run", "", Origin="http://example.org")[0] == 403
    assert ask(port, "/run", "", Origin="null")[0] == 403


def test_it_listens_on_one_address(serve):
    port = serve()
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.2", port))


def test_no_file_is_served_from_disk(serve):
    port = serve()
    for path in ["/model.yaml", "/../model.yaml", "/%2e%2e/model.yaml", "/main.js/../model.yaml"]:
        assert ask(port, path)[0] == 404


def test_requests_are_limited(serve):
    port = serve()
    for body in ["set 1+1 k", "set 1 other", "set nan k", "launch", "orbit 1 1",
                 "plane 0 1\n" + "orbit 1 1\n" * 25]:
        assert ask(port, "/run", body)[0] == 400, body
    assert ask(port, "/run", "", **{"Content-Length": "65537"})[0] == 413
    assert "at most 4" in json.loads(ask(port, "/run", "set 5 k")[1])["messages"][0]


def test_a_broken_model_is_not_served(patchflow, serve):
    result = patchflow.model("stocks: {n: 1 +}", command="explore", status=1)
    assert result.says("model.yaml:1") and result.out == ""


# ---- The page

@pytest.fixture(scope="module")
def browser(need):
    driver = need(shutil.which("chromedriver"), "chromium-driver")
    try:
        from selenium import webdriver
        from selenium.webdriver.chrome.service import Service
    except ImportError:
        need(False, "Selenium")
    options = webdriver.ChromeOptions()
    for flag in ["--headless=new", "--no-sandbox", "--window-size=1400,900", "--no-proxy-server",
                 "--disable-dev-shm-usage", "--disable-background-networking",
                 "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]:
        options.add_argument(flag)
    with webdriver.Chrome(service=Service(driver), options=options) as chromium:
        yield chromium


class Page:
    def __init__(self, browser, port):
        self.browser = browser
        browser.get(f"http://127.0.0.1:{port}/")
        self.wait(self.readings)

    def wait(self, condition):
        from selenium.webdriver.support.ui import WebDriverWait
        idle = "return document.body.getAttribute('aria-busy') === 'false'"
        WebDriverWait(self.browser, 120, poll_frequency=0.02).until(
            lambda _: condition() and self.browser.execute_script(idle))

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def all(self, selector, expression="each.textContent"):
        return self.browser.execute_script(
            f"return [...document.querySelectorAll(arguments[0])].map(each => {expression})",
            selector)

    def readings(self):
        """What the legend says of each curve at the end of the run."""
        return [float(text) for text in self.all("#legend output", "each.firstChild.textContent")]

    def flags(self):
        return self.find("#flags").get_attribute("value")


def test_a_slider_moves_the_curves_to_what_run_gives(patchflow, serve, browser):
    from selenium.webdriver import Keys
    page = Page(browser, serve("lotka_volterra"))
    before = page.readings(), page.all("#time .curve", "each.getAttribute('d')")
    assert before[0] == approx(patchflow("run", "lotka_volterra").at(140, "rabbits", "foxes"), 1e-4)
    page.find("[name='breeding.alpha']").send_keys(Keys.ARROW_RIGHT * 25)
    page.wait(lambda: page.flags() == "--set breeding.alpha=0.125")
    expected = patchflow("run", "lotka_volterra", *page.flags().split()).at(140, "rabbits", "foxes")
    assert page.readings() == approx(expected, 1e-4) and page.readings() != approx(before[0], 0.01)
    assert page.all("#time .curve", "each.getAttribute('d')") != before[1]


def test_a_click_or_a_key_starts_an_orbit_and_a_run_can_be_pinned(serve, browser):
    from selenium.webdriver import Keys
    page = Page(browser, serve("lotka_volterra"))
    page.find("#phase").click()
    page.wait(lambda: len(page.all("#phase .orbit")) == 1)
    page.find("#phase").send_keys(Keys.ARROW_UP, Keys.ENTER, "p")
    page.wait(lambda: len(page.all("#phase .orbit")) == 2)
    assert len(page.all("#time .pinned")) == 2


def test_a_saved_file_is_reloaded_with_its_errors_in_place(patchflow, serve, browser):
    page = Page(browser, serve())
    patchflow.write("model.yaml", MODEL.replace("k * n", "kk * n"))
    page.wait(lambda: "model.yaml:5" in page.find("#messages").text)
    patchflow.write("model.yaml", MODEL.replace("k * n", "k"))
    page.wait(lambda: page.readings() == approx([6, 2]) and not page.find("#messages").text)


def test_a_models_text_stays_text(serve, browser):
    page = Page(browser, serve())
    assert page.find("#doc").text == HOSTILE and HOSTILE in page.find("#sliders").text
    assert page.all("img") == []
