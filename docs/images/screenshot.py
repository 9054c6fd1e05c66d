"""Retake report.png, the README's picture. Needs Chromium and the development tools.

python docs/images/screenshot.py
"""

import io
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import sync_playwright

from repro.report.figures.render import with_palette

STUDY = "nasr-1956"
WIDTH = 1060
SCALE = 1.5


def screenshot(report: Path) -> Image.Image:
    """From the top of the page to the end of the first entry."""
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(
            viewport={"width": WIDTH, "height": 2400}, device_scale_factor=SCALE
        )
        page.goto(report.as_uri())
        page.locator("#F1 .decide").wait_for()
        entry = page.locator("#F1").bounding_box()
        area = {"x": 0, "y": 0, "width": WIDTH, "height": entry["y"] + entry["height"]}
        return Image.open(io.BytesIO(page.screenshot(clip=area))).convert("RGB")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-m", "repro", "audit", STUDY, "--out", folder], check=True)
        picture = screenshot(Path(folder, STUDY, "report.html"))
    with_palette(picture).save(Path(__file__).with_name("report.png"))
