"""The page in Firefox, which Playwright cannot drive. A script in the page clicks and reports."""

import json
import shutil
import subprocess
from threading import Timer

import pytest

import xorsat_nx as xs

pytestmark = pytest.mark.slow

PREFERENCES = {
    "browser.dom.window.dump.enabled": True,  # `dump` then writes to standard output
    "ui.prefersReducedMotion": 1,
    # These keep Firefox away from the network.
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
}
LISTENER = """<script>
const errors = [];
addEventListener("error", (event) => errors.push(event.message));
addEventListener("unhandledrejection", (event) => errors.push(String(event.reason)));
</script>"""
VISITOR = """<script>
addEventListener("load", async () => {
  const one = (selector) => document.querySelector(selector);
  const texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.textContent);
  const press = (key) =>
    document.body.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
  const seen = {errors};
  try {
    seen.nodes = texts("[data-node]");
    seen.width = one("#graph > g").getBoundingClientRect().width / one("#graph").clientWidth;
    one("#marks .fatal").click();
    seen.proof = texts("#proof .link");
    press("Home");
    press("6");
    for (let tries = 0; tries < 300 && !texts("#legend li").length; tries++) {
      await new Promise((resume) => setTimeout(resume, 50));
    }
    const {width, height} = one("#dots");
    const pixels = one("#dots").getContext("2d").getImageData(0, 0, width, height).data;
    seen.inked = pixels.filter((byte, i) => i % 4 == 3 && byte).length;
    one("#mode").click();
    for (const key of "101u") press(key);
    seen.status = one("#status").textContent;
  } catch (error) {
    errors.push(String(error));
  }
  dump(`REPORT ${JSON.stringify(seen)}\\n`);
});
</script>"""


def report_from_firefox(html, folder):
    firefox = shutil.which("firefox") or shutil.which("firefox-esr")
    if firefox is None:
        pytest.skip("no Firefox on PATH")
    lines = [f'user_pref("{name}", {json.dumps(value)});' for name, value in PREFERENCES.items()]
    (folder / "user.js").write_text("\n".join(lines), encoding="utf-8")
    path = folder / "page.html"
    path.write_text(html.replace("<head>", f"<head>{LISTENER}") + VISITOR, encoding="utf-8")
    command = [firefox, "--headless", "--offline", "--profile", folder, path.as_uri()]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        patience = Timer(120, process.kill)
        patience.start()
        report = next((line for line in process.stdout if line.startswith("REPORT ")), None)
        patience.cancel()
        process.terminate()
    assert report, "Firefox ended without a report"
    return json.loads(report.removeprefix("REPORT "))


def test_a_replay_and_a_game_open_from_a_file(run, html, tmp_path):
    seen = report_from_firefox(html, tmp_path)
    assert seen["errors"] == []
    assert seen["nodes"] == list(run.formula) and 0.5 < seen["width"] <= 1
    assert set(seen["proof"]) == set(run.fatal_certificate)
    assert seen["inked"] > 100 * len(run.order)
    state = xs.Decimation(run.formula)
    state.assign("x1", 1)
    state.assign("x2", 0)
    assert seen["status"] == f"{xs.count_solutions(state.formula):,} solutions are left"
