"""The page in headless Chromium, alone in a folder, with the things that a user does to it."""
import base64
import json
import shutil
import sys
import tempfile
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

    def load(self, source=None, width=1280):
        self.open(self.url + ("" if source is None else "#source=" + quote(source, safe="")), READY, width)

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

    def fill(self, selector, text):
        self.on(selector, ".focus()")
        self.on(selector, ".select()")
        self.call("Input.insertText", text=text)
        self.press("Enter", 13)

    def choose(self, menu, title):
        self.value(f"""{{
            const menu = document.querySelector({json.dumps(menu)});
            menu.value = [...menu.options].find(option => option.text.startsWith({json.dumps(title)})).value;
            menu.dispatchEvent(new Event('change')); }}""")
        self.settle()

    def source(self):
        return self.on("#left .CodeMirror", ".CodeMirror.getValue()")

    def type(self, text):
        """At the end of the model."""
        self.on("#left .CodeMirror", ".CodeMirror.focus()")
        self.on("#left .CodeMirror", ".CodeMirror.execCommand('goDocEnd')")
        self.call("Input.insertText", text=text)
        self.settle()

    def drop(self, *paths):
        data = {"items": [], "files": [str(Path(path).resolve()) for path in paths], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            self.call("Input.dispatchDragEvent", type=kind, x=300, y=300, data=data)
        self.settle()
        self.settle()

    def download(self, label):
        """Presses the button, and gives the file's text."""
        target = Path(tempfile.mkdtemp(dir=self.folder))
        self.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(target))
        self.value(f"[...document.querySelectorAll('button')].find(button => button.textContent === {json.dumps(label)}).click()")
        for _ in range(600):
            for path in target.iterdir():
                if path.suffix != ".crdownload" and not path.name.startswith(".") and path.stat().st_size > 0:
                    return path.read_text(encoding="utf-8")
            self.value("new Promise(done => setTimeout(done, 50))")
        raise AssertionError(f"{label} gave no file")

    def screenshot(self, path):
        Path(path).write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
