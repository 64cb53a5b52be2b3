"""The HTML page in headless Chromium."""

import base64
import os
import shutil
import subprocess
import unittest

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from samples import FOLDER, HOSTILE, MESSINA, NAMES

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --disable-dev-shm-usage --window-size=1100,900"
).split()

# The bounds of each line of a name that the browser lays out, in the units on the plot's axes.
DRAWN_BOUNDS = """
const [figure, name] = [document.querySelector("figure." + arguments[0]), arguments[1]];
const scale = (axis) => {
  const ticks = [...figure.querySelectorAll(`.${axis}-tick`)].map((t) => [+t.getAttribute(axis), +t.textContent]);
  const [first, last] = [ticks[0], ticks.at(-1)];
  return (pixel) => first[1] + (pixel - first[0]) * (last[1] - first[1]) / (last[0] - first[0]);
};
const [x, y] = [scale("x"), scale("y")];
return [...figure.querySelectorAll(`[data-name="${name}"] path`)]
  .filter((path) => path.getClientRects().length > 0)
  .map((path) => path.getBBox())
  .map((box) => ({ left: x(box.x), right: x(box.x + box.width), low: y(box.y + box.height), high: y(box.y) }));
"""

# Pairs of labels in one drawing that overlap, and labels that reach outside it.
MISPLACED_LABELS = """
return [...document.querySelectorAll("svg")].flatMap((svg) => {
  const frame = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll("text")].map((t) => [t.textContent, t.getBoundingClientRect()]);
  const outside = (a) => a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom;
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom - 2 && b.top < a.bottom - 2;
  return labels
    .filter(([, a], i) => outside(a) || labels.slice(i + 1).some(([, b]) => overlap(a, b)))
    .map(([label]) => label);
});
"""


def on_path(program):
    path = shutil.which(program)
    if not path:
        raise FileNotFoundError(f"{program} is not on PATH: run make deps-formats")
    return path


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = on_path("chromium")
        for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(on_path("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        # An error in the script would show here, and so would any attempt to load another file.
        self.assertEqual(self.browser.get_log("browser"), [])

    def open(self, name):
        self.browser.get("about:blank")
        self.browser.get((FOLDER / f"{name}.html").as_uri())

    def shown(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].filter((e) => e.getClientRects().length)"
        return self.browser.execute_script(script, selector)

    def texts(self, selector):
        return [" ".join(element.text.split()) for element in self.shown(selector)]

    def press(self, key):
        self.browser.find_element(By.ID, "slider").send_keys(key)

    def assert_messina_stage(self, hung, sag, tension):
        self.assertEqual(self.texts("#stage-name, h2[data-stage]"), [f"{hung} hung"] * 2)
        for titles, cells in (("div[data-stage] th", "div[data-stage] td"), ("#summary th", ".current td")):
            figures = dict(zip(self.texts(titles), self.texts(cells), strict=True))
            self.assertEqual(figures["Sag (m)"], f"{sag:.3f}")
            self.assertEqual(figures["Horizontal tension (MN)"], f"{tension / 1e6:.2f}")
        # A pixel is 4 m along the span, 2 m of height and 3 MN; stages differ by at least 2.8 m and 46 MN.
        (cable,) = self.browser.execute_script(DRAWN_BOUNDS, "elevation", "Main")
        for side, expected in (("left", 0), ("right", 3300), ("high", 0), ("low", -sag)):
            self.assertAlmostEqual(cable[side], expected, delta=0.6, msg=side)
        (curve,) = self.browser.execute_script(DRAWN_BOUNDS, "tension", "Main")
        self.assertAlmostEqual(curve["low"], tension / 1e6, delta=1)
        (movement,) = self.browser.execute_script(DRAWN_BOUNDS, "movement", "Main")
        self.assertAlmostEqual(movement["low"], MESSINA[0][1] - sag, delta=0.02)

    def test_the_slider_moves_the_drawings_and_the_figures(self):
        self.open("messina")
        self.assert_messina_stage(*MESSINA[-1])
        self.press(Keys.HOME)
        for stage in MESSINA:
            self.assert_messina_stage(*stage)
            self.press(Keys.ARROW_RIGHT)

    def test_the_mouse_moves_the_slider_and_picks_a_row(self):
        self.open("messina")
        self.browser.find_element(By.ID, "slider").click()
        self.assert_messina_stage(*MESSINA[2])
        self.shown("#summary tbody tr")[1].click()
        self.assert_messina_stage(*MESSINA[1])

    def test_a_net_has_a_view_that_follows_the_slider(self):
        self.open("net")
        self.assertEqual(self.texts("svg > text[font-weight]")[:3], ["3-D view", "Elevation", "Plan"])
        loaded = self.shown("figure.view [data-stage] .line")
        self.press(Keys.HOME)
        bare = self.shown("figure.view [data-stage] .line")
        self.assertTrue(bare and loaded and not set(bare) & set(loaded))
        self.assertEqual(self.texts("caption")[0], "Cables: Bare (the 20 of 220 with most tension)")

    def test_names_stay_text(self):
        self.open("hostile")
        self.assertEqual(self.browser.title, HOSTILE)
        self.assertEqual(self.texts("h1, p, h2[data-stage], #summary td:first-child"), [HOSTILE] * 5)
        self.assertEqual(self.browser.find_elements(By.TAG_NAME, "img"), [])
        self.assertEqual(len(self.browser.find_elements(By.TAG_NAME, "script")), 1)

    def test_labels_have_room_and_nothing_else_is_loaded(self):
        for name in NAMES:
            self.open(name)
            self.assertEqual(self.browser.execute_script(MISPLACED_LABELS), [], name)
            self.assertEqual(self.browser.find_elements(By.CSS_SELECTOR, "[src], [href]:not([href^='#'])"), [])
            self.assertTrue(self.browser.execute_script("return document.body.scrollWidth <= innerWidth"))

    def test_it_prints_the_chosen_stage_and_the_whole_summary(self):
        self.open("messina")
        self.press(Keys.HOME)
        pdf = base64.b64decode(self.browser.print_page())
        printed = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True)
        text = printed.stdout.decode()
        self.assertIn("Cables: 0 hung", text)
        self.assertNotIn("Cables: 31 hung", text)
        for hung, sag, tension in MESSINA:
            self.assertRegex(text, rf"{hung} hung +{hung} +{sag:.3f} +{tension / 1e6:.2f} +[\d.]+ +[\d.]+\n")
        self.assertLessEqual(text.count("\f"), 3)
