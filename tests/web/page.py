"""The page in headless Chromium, alone in a folder, with the things that a user does to it."""
import base64
import json
import shutil
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import quote

sys.path.insert(0, str(Path(__file__).parent.parent / "support"))
from browser import Browser

READY = "document.body?.dataset.state === 'ready'"


class Page(Browser):
    def __init__(self, built):
        self.folder = Path(tempfile.mkdtemp())
        (self.folder / "alone").mkdir()
        self.url = Path(shutil.copy(built, self.folder / "alone")).as_uri()
        super().__init__(self.folder / "profile")

    def close(self):
        super().close()
        shutil.rmtree(self.folder, ignore_errors=True)

    def load(self, source=None, width=1280, height=800):
        self.open(self.url + ("" if source is None else "#source=" + quote(source, safe="")), READY, width, height)

    def new_tab(self):
        """Goes to a new tab, and gives what leads back to the old one as `session`."""
        old, self.session = self.session, {}
        self.session = self.call("Target.attachToTarget", flatten=True, **self.call("Target.createTarget", url="about:blank"))
        self.call("Runtime.enable")
        return old

    def close_tab(self, then):
        target = self.call("Target.getTargetInfo")["targetInfo"]["targetId"]
        self.session = then
        self.call("Target.closeTarget", targetId=target)
        self.call("Page.bringToFront")

    def in_report(self, script):
        """The report's frame is a process of its own."""
        page, self.session = self.session, {}
        try:
            for _ in range(1200):
                frames = [one for one in self.call("Target.getTargets")["targetInfos"] if one["type"] == "iframe"]
                if len(frames) == 1:
                    break
                time.sleep(0.05)
            self.session = self.call("Target.attachToTarget", flatten=True, targetId=frames[0]["targetId"])
            self.call("Runtime.enable")
            self.wait_for("document.querySelector('footer') !== null")
            return self.value(script)
        finally:
            self.session = page

    def on(self, selector, script):
        return self.value(f"document.querySelector({json.dumps(selector)}){script}")

    def text(self, selector):
        return self.on(selector, ".textContent")

    def texts(self, selector):
        return self.value(f"[...document.querySelectorAll({json.dumps(selector)})].map(one => one.textContent)")

    def settle(self):
        """Typing is looked at after a quarter of a second."""
        self.value("new Promise(done => setTimeout(done, 300))")
        self.wait_for(READY)

    def click(self, selector):
        self.on(selector, ".click()")
        self.wait_for(READY)

    def press(self, key, code, modifiers=0):
        for kind in ("rawKeyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code, modifiers=modifiers)
        self.wait_for(READY)

    def insert(self, text):
        self.call("Input.insertText", text=text)

    def fill(self, selector, text):
        self.on(selector, ".focus()")
        self.on(selector, ".select()")
        self.insert(text)
        self.press("Enter", 13)

    def choose(self, menu, title):
        self.value(f"""{{
            const menu = document.querySelector({json.dumps(menu)});
            menu.value = [...menu.options].find(option => option.text.startsWith({json.dumps(title)})).value;
            menu.dispatchEvent(new Event('change')); }}""")
        self.settle()

    def source(self, pane="#left"):
        return self.on(pane + " .CodeMirror", ".CodeMirror.getValue()")

    def type(self, text, pane="#left"):
        """At the end of the model."""
        self.on(pane + " .CodeMirror", ".CodeMirror.focus()")
        self.on(pane + " .CodeMirror", ".CodeMirror.execCommand('goDocEnd')")
        self.insert(text)
        self.settle()

    def drop(self, *paths, x=300):
        data = {"items": [], "files": [str(Path(path).resolve()) for path in paths], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            self.call("Input.dispatchDragEvent", type=kind, x=x, y=300, data=data)
        self.settle()
        self.settle()

    def push(self, label):
        self.value(f"[...document.querySelectorAll('button')].find(button => button.textContent === {json.dumps(label)}).click()")
        self.wait_for(READY)

    def download_folder(self):
        target = Path(tempfile.mkdtemp(dir=self.folder))
        self.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(target))
        return target

    def download(self, label):
        """Presses the button, and gives the file's text."""
        return self.download_file(label).read_text(encoding="utf-8")

    def download_file(self, label):
        target = self.download_folder()
        self.push(label)
        for _ in range(600):
            for path in target.iterdir():
                if path.suffix not in (".crdownload", ".part") and not path.name.startswith(".") and path.stat().st_size > 0:
                    return path
            self.value("new Promise(done => setTimeout(done, 50))")
        raise AssertionError(f"{label} gave no file")

    def screenshot(self, path):
        Path(path).write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
