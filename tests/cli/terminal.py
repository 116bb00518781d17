"""A command at a pseudo-terminal."""

import fcntl
import os
import pty
import select
import struct
import sys
import termios
import time
from pathlib import Path


class Terminal:
    def __init__(self, argv: list[str], prompt: str) -> None:
        self.prompt = prompt
        self.unread = ""
        self.process, self.screen = pty.fork()
        if self.process == 0:
            fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 200, 0, 0))
            settings = {"TERM": "xterm", "XDG_STATE_HOME": os.getcwd(), "PAGER": "sed s/^/paged:/"}
            os.execvpe(argv[0], argv, os.environ | settings)
        self.expect(prompt)

    def expect(self, text: str) -> None:
        while text not in self.unread:
            if not select.select([self.screen], [], [], 30)[0]:
                sys.exit(f"expected {text!r} in {self.unread!r}")
            self.unread += os.read(self.screen, 65536).decode(errors="replace")
        self.unread = self.unread[self.unread.index(text) + len(text):]

    def type(self, keys: str, *shown: str) -> None:
        os.write(self.screen, keys.encode(errors="surrogateescape"))
        for text in shown:
            self.expect(text)

    def say(self, keys: str, *shown: str) -> None:
        self.type(keys + "\n", *shown, "\n" + self.prompt)

    def await_reading(self) -> None:
        # The prompt is shown just before the terminal starts to pass on single keys.
        while termios.tcgetattr(self.screen)[3] & termios.ICANON:
            time.sleep(0.01)
        self.await_waiting()

    def await_waiting(self) -> None:
        while Path(f"/proc/{self.process}/stat").read_text().split()[2] != "S":
            time.sleep(0.01)

    def leave(self) -> None:
        self.await_reading()
        self.type("\x04")
        assert os.waitpid(self.process, 0)[1] == 0
