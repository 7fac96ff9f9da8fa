"""The report in headless Chromium: no script error, nothing fetched, and names stay text.

Usage: browser.py NETREL
"""
import csv
import html
import json
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile

NAMES = ["</script><b id=made>", "</title></svg><img id=made>", "a&lt;'\"b"]

# Comes first in the page. The policy turns any attempt to fetch into an event.
PROBE = """
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<script>
const seen = {errors: [], fetched: []};
addEventListener('error', event => seen.errors.push(event.message));
addEventListener('securitypolicyviolation', event => seen.fetched.push(event.blockedURI));
function use() {
  const map = document.querySelector('figure > svg'), view = map.viewBox.baseVal;
  const buttons = document.querySelectorAll('button'), full = view.width;
  seen.made = document.querySelectorAll('#made').length;
  seen.overflow = document.documentElement.scrollWidth - innerWidth;
  seen.told = [...map.querySelectorAll('circle:has(title)')].map(dot => {
    dot.scrollIntoView({block: 'center'});
    const box = dot.getBoundingClientRect();
    map.dispatchEvent(new MouseEvent('click',
      {clientX: box.x + box.width / 2, clientY: box.y + box.height / 2}));
    return document.querySelector('output').textContent;
  });
  buttons[0].click();
  seen.zoom = full / view.width;
  const x = view.x;
  map.dispatchEvent(new PointerEvent('pointerdown', {clientX: 100, buttons: 1}));
  map.dispatchEvent(new PointerEvent('pointermove', {clientX: 80, buttons: 1}));
  seen.moved = view.x - x;
  dispatchEvent(new Event('beforeprint'));
  seen.printed = [view.x, full / view.width];
}
addEventListener('load', () => {
  setTimeout(use);
  setTimeout(() => document.body.textContent = 'SEEN' + JSON.stringify(seen), 200);
});
</script>
"""


def make_page(netrel, folder):
    with open(folder / "names.csv", "w", newline="") as file:
        rows = zip(NAMES, ["source"] + NAMES, NAMES, NAMES)
        csv.writer(file).writerows([("id", "from", "to", "duct"), *rows])
    page = subprocess.check_output(
        [netrel, "report", folder / "names.csv", "--service", "--sources", "source", "--q", "0.1",
         "--groups-from", "duct", "--group-q", "0.1", "--curve", "1,2", "--title", NAMES[0]],
        encoding="utf-8")
    path = folder / "page.html"
    path.write_text(page.replace("<title>", PROBE + "<title>", 1), encoding="utf-8")
    return path


def look(browser, path, width):
    output = subprocess.check_output(
        [browser, "--headless", "--no-sandbox", "--log-level=3",
         "--disable-background-networking",
         f"--user-data-dir={path.parent / 'profile'}", f"--window-size={width},800",
         "--virtual-time-budget=2000", "--dump-dom", path.as_uri()], encoding="utf-8")
    return json.loads(html.unescape(re.search(r"SEEN(\{.*\})</body>", output).group(1)))


def main():
    browser = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    if not browser:
        print("skipped: Chromium is not installed")
        sys.exit(77)
    with tempfile.TemporaryDirectory() as folder:
        path = make_page(sys.argv[1], pathlib.Path(folder))
        for width in (1200, 390):
            seen = look(browser, path, width)
            assert seen["errors"] == [] and seen["fetched"] == [], seen
            assert seen["made"] == 0 and seen["overflow"] <= 0, seen
            for name in NAMES:
                assert any(text.startswith(f"node {name}: ") for text in seen["told"]), seen
            assert seen["zoom"] == 2 and seen["moved"] > 0 and seen["printed"] == [0, 1], seen


main()
