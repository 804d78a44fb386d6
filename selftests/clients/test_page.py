# SPDX-License-Identifier: GPL-2.0
"""The page in Chromium. The tests follow one another, as a visitor would."""

import os
import shutil
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

MARKUP = "<img src=x onerror=alert(1)>&amp;"
RED, GREEN = "rgb(255, 65, 54)", "rgb(46, 230, 107)"
PHONE, DESKTOP = 360, 1200

FIND_CARD = """return [...document.querySelectorAll("article")]
    .find((card) => card.querySelector("h2").textContent === arguments[0])"""


class Page:
    def __init__(self, site, browser):
        self.site = site
        self.browser = browser
        self.script = browser.execute_script

    def card(self, label):
        return self.site.until(lambda: self.script(FIND_CARD, label))

    def text_of(self, label):
        return self.script(f"{FIND_CARD}?.innerText ?? ''", label)

    def says(self, label, words):
        self.site.until(lambda: words in self.text_of(label))

    def style(self, label, selector, name):
        drawn = f"{FIND_CARD[7:]}.querySelector(arguments[1])"
        return self.script(f"return getComputedStyle({drawn})[arguments[2]]", label, selector, name)

    def labels(self):
        return self.script(
            "return [...document.querySelectorAll('article:not([hidden]) h2')]"
            ".map((heading) => heading.textContent)"
        )

    def is_grey(self):
        main = self.browser.find_element(By.TAG_NAME, "main")
        return main.value_of_css_property("filter") != "none"

    def look(self, width, scheme):
        media = {"features": [{"name": "prefers-color-scheme", "value": scheme}]}
        size = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", media)
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        size["height"] = self.script("return document.body.scrollHeight")
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    def check_looks(self, name):
        """By axe-core, at both widths and in both schemes. The screenshots are for people."""
        self.script((Path(os.environ["NODE_MODULES"]) / "axe-core/axe.min.js").read_text())
        for width, scheme in [(PHONE, "dark"), (DESKTOP, "light")]:
            self.look(width, scheme)
            result = self.browser.execute_async_script("axe.run().then(arguments[0])")
            assert result["passes"]
            assert [(each["id"], each["nodes"][0]["html"]) for each in result["violations"]] == []
            assert self.script("return document.documentElement.scrollWidth") <= width
            self.browser.save_screenshot(f"{os.environ['SCREENSHOTS']}/{name}-{width}.png")

    def submit(self, label, field, text):
        box = self.card(label).find_element(By.CSS_SELECTOR, f"input[id^={field}]")
        box.clear()
        box.send_keys(text, Keys.ENTER)
        return box


@pytest.fixture(scope="module")
def page(site):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in ["headless", "no-sandbox", "disable-gpu", "disable-background-networking"]:
        options.add_argument(f"--{flag}")
    options.add_argument("--no-proxy-server")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    browser.get(f"http://{site.http}/")
    yield Page(site, browser)
    browser.quit()


def test_each_kind_is_drawn_as_it_looks(site, page):
    site.run("leddisplayctl set yard text=18.46 status='t stable net' color=green")
    site.run("leddisplayctl set andon text=310/400 color=yellow area0/height=8")
    site.run("leddisplayctl set andon area1/y=8 area1/height=8 area1/show=1 area1/text=LATE")
    site.run("leddisplayctl set andon area1/color=red area1/blink=1")
    site.run("leddisplayctl set road text='SLOW DOWN' band/segments='0-9:red 10-29:green'")
    site.run("leddisplayctl set dock text='Dock 3 free' color=green")
    site.run("leddisplayctl set tank text=81.5")

    page.says("yard", "“18.46” in green · t stable net")
    assert page.style("yard", "path.lit", "fill") == GREEN
    # 1, 8, 4 and 6 have 19 segments, and there is a point.
    assert page.style("yard", "path.lit", "d").count("M") == 20
    page.says("andon", "“310/400” in yellow · “LATE” in red, blinking")
    assert page.style("andon", ".red", "animationName") == "blink"
    assert page.style("andon", ".area:last-of-type", "y") == "8px"
    page.says("road", "band 0-9 red 10-29 green")
    page.says("tank", "No replies")
    assert "No replies" not in page.text_of("yard")


def test_a_red_stop_is_red(site, page):
    site.run("leddisplayctl set yard message_color=red message=STOP")
    page.says("yard", "“STOP” in red")
    assert page.style("yard", "path.lit", "fill") == RED
    assert "stable" not in page.text_of("yard")
    site.run("leddisplayctl set yard message=")


def test_markup_stays_text(site, page):
    site.run("leddisplayctl set dock text='(b)&amp;'; leddisplayctl set road text='<b>x</b>'")
    page.says("road", "“<b>x</b>”")
    page.says("dock", "“(b)&amp;”")
    assert MARKUP in page.labels()
    assert page.browser.find_elements(By.CSS_SELECTOR, "main img, main b") == []
    assert page.browser.get_log("browser") == []
    site.run("leddisplayctl set dock text='Dock 3 free'; leddisplayctl set road text='SLOW DOWN'")


def test_without_the_token_it_only_shows(site, page):
    assert page.browser.find_elements(By.CSS_SELECTOR, "article details") == []
    site.until(page.browser.find_element(By.ID, "unlock").is_displayed)
    webdriver.ActionChains(page.browser).send_keys(Keys.TAB, Keys.ENTER, Keys.TAB).perform()
    page.browser.switch_to.active_element.send_keys("wrong", Keys.ENTER)
    site.until(lambda: "token is wrong" in page.browser.find_element(By.ID, "token-error").text)
    assert page.browser.find_elements(By.CSS_SELECTOR, "article details") == []

    page.browser.switch_to.active_element.clear()
    page.browser.find_element(By.ID, "token").send_keys(site.token, Keys.ENTER)
    page.says("yard", "Change")


def test_writes_and_a_refusal(site, page):
    page.card(MARKUP).find_element(By.TAG_NAME, "summary").send_keys(Keys.ENTER)
    page.says(MARKUP, "Set text")
    page.submit(MARKUP, "text", "-12.5")
    page.says(MARKUP, "“-12.5”")
    assert '"-12.5"' in site.lit(5)

    field = page.submit(MARKUP, "text", "12345678")
    page.says(MARKUP, "Failed")
    reason = page.browser.find_element(By.ID, field.get_attribute("aria-describedby"))
    assert "text needs 8 digits" in reason.text
    page.check_looks("controls")

    page.submit(MARKUP, "brightness", "0")
    page.says(MARKUP, "Set to dark")
    page.submit(MARKUP, "brightness", "100")
    page.says(MARKUP, "Working")
    page.card(MARKUP).find_element(By.XPATH, ".//button[.='Show a test message']").click()
    page.says(MARKUP, "“5” · a message")
    page.browser.find_element(By.ID, "lock").click()
    assert page.browser.find_elements(By.CSS_SELECTOR, "article details") == []


def test_an_expiry(site, page):
    site.run("leddisplayctl set yard expire_ms=1000")
    page.says("yard", "No value")
    page.says("yard", "dashes")
    assert "Check the program" in page.text_of("yard")
    assert "stable" not in page.text_of("yard")
    site.run("leddisplayctl set tank expired=1")
    page.says("tank", "No value")
    assert "No replies" in page.text_of("tank")
    site.run("leddisplayctl set tank text=81.5")
    site.run("leddisplayctl set yard expire_ms=0 text=1250 status=over")
    page.says("yard", "bars in place of the digits")
    assert page.style("yard", "path.lit", "d").count("M") == 6
    site.run("leddisplayctl set yard expire_ms=0 text=18.46 status='t stable net'")
    page.says("yard", "Working")


def test_a_dead_display_comes_first(site, page):
    site.run("switch 3")
    page.says("road", "Offline: it may look otherwise")
    assert "Check its power and its cable." in page.text_of("road")
    page.says("road", "For 3 s or more")
    assert page.labels()[0] == "road"
    site.until(lambda: "Errors are growing" in page.browser.find_element(By.ID, "buses").text)
    page.check_looks("trouble")
    site.run("switch 3")
    page.says("road", "Working")

    # The frames that it has missed are not why it has no value.
    site.run("leddisplayctl set road expired=1")
    page.says("road", "Check the program")
    site.run("leddisplayctl set road text='SLOW DOWN'")


def test_it_greys_out_while_the_gateway_hangs(site, page):
    site.run("signal gateway STOP")
    # By the page's own clock, so that the host's load does not count.
    page.browser.execute_async_script("setTimeout(arguments[0], 3000)")
    assert page.is_grey()
    assert "Not live" in page.text_of("yard")
    assert "Working" not in page.text_of("yard")
    page.check_looks("lost")
    site.run("signal gateway CONT")
    site.until(lambda: not page.is_grey())


def test_it_recovers_from_a_restart(site, page):
    site.run("stop gateway")
    site.until(page.is_grey)
    site.run("leddisplayctl set yard text=99; echo 4 >$BUS/delete_display; start_gateway")
    site.until(lambda: not page.is_grey())
    assert "“99”" in page.text_of("yard")
    assert "Gone" in page.text_of("dock")


def test_an_unplug(site, page):
    site.run("stop bus")
    page.says("yard", "Gone: it may look otherwise")
    page.browser.refresh()
    site.until(page.browser.find_element(By.ID, "empty").is_displayed)
    page.check_looks("empty")
    site.run("plug")
    page.says("yard", "Not used yet")
    site.until(lambda: site.run("leddisplayctl get andon width health").endswith("ok"))
    page.says("andon", "Nothing has been sent yet")


def test_247_displays_have_a_filter(site, page):
    site.run("crowd")
    site.until(lambda: len(page.labels()) == 247 and not page.is_grey())
    page.browser.find_element(By.ID, "filter").send_keys("BAY24")
    assert page.labels() == [f"bay{number}" for number in [24, *range(240, 248)]]
    page.browser.find_element(By.ID, "filter").send_keys(Keys.ESCAPE)
    site.run("leddisplayctl set yard text=247")
    page.says("yard", "“247”")
