"""A real browser, driven through Chromium's DevTools pipe."""

import json
import os
import shutil
import subprocess

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
needs_chromium = pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="there is no Chromium")


class Browser:
    def __init__(self, profile):
        flags = (
            "--headless --no-sandbox --disable-gpu --disable-background-networking --remote-debugging-pipe"
        )
        self.process = subprocess.Popen(
            [
                "sh",
                "-c",
                f'exec "$0" {flags} --user-data-dir="$1" about:blank 3<&0 4>&1 >/dev/null',
                CHROMIUM,
                profile,
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self.events, self.unread, self.session = [], b"", {}

    def receive(self):
        while b"\0" not in self.unread:
            more = self.process.stdout.read1()
            assert more, "the browser has gone"
            self.unread += more
        message, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def call(self, method, **params):
        self.process.stdin.write(
            json.dumps({"id": 1, "method": method, "params": params, **self.session}).encode() + b"\0"
        )
        self.process.stdin.flush()
        while "id" not in self.receive():
            pass
        return self.events.pop()["result"]

    def seen(self, *methods):
        return [event["params"] for event in self.events if event["method"] in methods]

    def visit(self, page, expression, width=1200, media="screen"):
        """The expression's object, with what the page asked the network for, and its errors."""
        address = page if isinstance(page, str) else page.as_uri()
        self.session = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Network", "Log", "Runtime"):
            self.call(f"{domain}.enable")
        self.call(
            "Emulation.setDeviceMetricsOverride", width=width, height=900, deviceScaleFactor=1, mobile=False
        )
        self.call("Emulation.setEmulatedMedia", media=media)
        self.events.clear()
        self.call("Page.navigate", url=address)
        while not self.seen("Page.loadEventFired"):
            self.receive()
        found = self.call("Runtime.evaluate", expression=expression, awaitPromise=True, returnByValue=True)
        addresses = [request["request"]["url"] for request in self.seen("Network.requestWillBeSent")]
        assert "exceptionDetails" not in found, found
        return found["result"]["value"] | {
            "requests": [url for url in addresses if url != address and not url.startswith("data:")],
            "errors": self.seen("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"),
        }

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate()
