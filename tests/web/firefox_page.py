"""The page in headless Firefox, driven over Marionette, which needs no driver program."""

import json
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from page import READY, Page

ELEMENT = "element-6066-11e4-a52e-4f735466cecf"
KEYS = {"Enter": "\ue007", "F8": "\ue038"}


class FirefoxPage(Page):
    def __init__(self, built):
        self.folder = Path(tempfile.mkdtemp())
        self.downloads, profile = self.folder / "downloads", self.folder / "profile"
        for folder in (self.downloads, profile, self.folder / "alone"):
            folder.mkdir()
        self.url = Path(shutil.copy(built, self.folder / "alone")).as_uri()
        preferences = {
            "marionette.port": 0,
            "browser.download.dir": str(self.downloads),
            "browser.download.folderList": 2,
            "browser.download.alwaysOpenPanel": False,
            "network.dns.disabled": True,  # Firefox's own services stay off the network.
        }
        (profile / "user.js").write_text(
            "".join(f'user_pref("{key}", {json.dumps(value)});\n' for key, value in preferences.items())
        )
        self.process = subprocess.Popen(
            ["firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", profile],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        port = profile / "MarionetteActivePort"
        deadline = time.time() + 120
        while not (port.exists() and port.read_text().strip()):
            assert time.time() < deadline and self.process.poll() is None, "Firefox does not start"
            time.sleep(0.1)
        self.connection = socket.create_connection(("127.0.0.1", int(port.read_text())))
        self.answers = self.connection.makefile("rb")
        self.count, self.problems = 0, []
        self.receive()
        self.call("WebDriver:NewSession")

    def receive(self):
        length = b""
        while (letter := self.answers.read(1)) != b":":
            assert letter, "Firefox has ended"
            length += letter
        return json.loads(self.answers.read(int(length)))

    def call(self, method, **params):
        self.count += 1
        message = json.dumps([0, self.count, method, params]).encode()
        self.connection.sendall(b"%d:%s" % (len(message), message))
        _, _, error, result = self.receive()
        assert error is None, (method, error)
        return result.get("value", result) if isinstance(result, dict) else result

    def close(self):
        self.process.terminate()
        self.process.wait()
        self.answers.close()
        self.connection.close()
        shutil.rmtree(self.folder, ignore_errors=True)

    def value(self, script):
        return self.call("WebDriver:ExecuteScript", script=script if script[0] == "{" else f"return {script}", args=[])

    def open(self, url, ready, width=1280, height=800):
        self.call("WebDriver:SetWindowRect", width=width, height=height + 90)
        for address in ("about:blank", url):
            self.call("WebDriver:Navigate", url=address)
        self.wait_for(ready)

    def send_keys(self, selector, text):
        element = self.call("WebDriver:FindElement", using="css selector", value=selector)[ELEMENT]
        self.call("WebDriver:ElementSendKeys", id=element, text=text)

    def insert(self, text):
        self.value(f"document.execCommand('insertText', false, {json.dumps(text)})")

    def press(self, key, code, modifiers=0):
        assert modifiers == 0
        keys = [{"type": kind, "value": KEYS[key]} for kind in ("keyDown", "keyUp")]
        self.call("WebDriver:PerformActions", actions=[{"type": "key", "id": "keyboard", "actions": keys}])
        self.wait_for(READY)

    def drop(self, *paths):
        """A driver cannot drag files, so they go through Open."""
        self.send_keys("#chooser", "\n".join(str(Path(path).resolve()) for path in paths))
        self.settle()
        self.settle()

    def download_folder(self):
        for path in self.downloads.iterdir():
            path.unlink()
        return self.downloads

    def in_report(self, script):
        self.call("WebDriver:SwitchToFrame", id=0)
        try:
            self.wait_for("document.querySelector('footer') !== null")
            return self.value(script)
        finally:
            self.call("WebDriver:SwitchToFrame", id=None)
