"""Drives headless Chromium, and notes every error, console message and request to a network."""
import json
import os
import shutil
import subprocess
import time


class Browser:
    """Chromium over its DevTools pipe, which needs no port and no driver."""

    def __init__(self, profile):
        commands_out, self.commands = os.pipe()
        self.answers, answers_in = os.pipe()
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                 "--disable-component-update", "--disable-sync", "--remote-debugging-pipe", f"--user-data-dir={profile}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        self.process = subprocess.Popen(
            ["bash", "-c", f'exec "$@" 3<&{commands_out} 4>&{answers_in}', "-", shutil.which("chromium"), *flags],
            pass_fds=[commands_out, answers_in], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        os.close(commands_out)
        os.close(answers_in)
        self.buffer, self.count, self.session, self.problems = b"", 0, {}, []
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Runtime", "Log", "Network"):
            self.call(domain + ".enable")

    def call(self, method, **params):
        self.count += 1
        os.write(self.commands, json.dumps({"id": self.count, "method": method, "params": params, **self.session}).encode() + b"\0")
        while True:
            while b"\0" not in self.buffer:
                chunk = os.read(self.answers, 1 << 16)
                assert chunk, "Chromium has ended"
                self.buffer += chunk
            text, self.buffer = self.buffer.split(b"\0", 1)
            message = json.loads(text)
            event = message.get("method")
            fetches = event == "Network.requestWillBeSent" and not message["params"]["request"]["url"].startswith(("file:", "data:", "blob:"))
            if fetches or event in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"):
                self.problems.append(message)
            if message.get("id") == self.count:
                return message["result"]

    def value(self, script):
        result = self.call("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in result, result
        return result["result"].get("value")

    def wait_for(self, script):
        deadline = time.time() + 60
        while not self.value(script):
            assert time.time() < deadline, (script, self.problems)
            time.sleep(0.02)

    def open(self, url, ready, width=1280, height=800):
        """Loads it afresh, and waits until the script `ready` holds."""
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)
        self.call("Page.navigate", url="about:blank")
        self.wait_for("location.href === 'about:blank'")
        self.call("Page.navigate", url=url)
        self.wait_for(f"location.protocol === 'file:' && {ready}")

    def close(self):
        os.close(self.commands)
        self.process.wait()
        os.close(self.answers)
