"""Types at idm-run through a pseudo-terminal, in a directory that has the database shop."""

import fcntl
import os
import pty
import select
import signal
import struct
import sys
import termios
import time
from pathlib import Path


class Terminal:
    def __init__(self) -> None:
        self.unread = ""
        self.process, self.screen = pty.fork()
        if self.process == 0:
            fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 200, 0, 0))
            settings = {"TERM": "xterm", "XDG_STATE_HOME": os.getcwd(), "PAGER": "sed s/^/paged:/"}
            os.execvpe("idm-run", ["idm-run", "shop"], os.environ | settings)
        self.expect("idl> ")

    def expect(self, text: str) -> None:
        while text not in self.unread:
            if not select.select([self.screen], [], [], 30)[0]:
                sys.exit(f"expected {text!r} in {self.unread!r}")
            self.unread += os.read(self.screen, 65536).decode(errors="replace")
        self.unread = self.unread.split(text, 1)[1]

    def type(self, keys: str, *shown: str) -> None:
        os.write(self.screen, keys.encode())
        for text in shown:
            self.expect(text)

    def say(self, keys: str, *shown: str) -> None:
        self.type(keys + "\n", *shown, "\nidl> ")

    def await_reading(self) -> None:
        # The prompt is shown just before the terminal starts to pass on single keys.
        while termios.tcgetattr(self.screen)[3] & termios.ICANON:
            time.sleep(0.01)
        while Path(f"/proc/{self.process}/stat").read_text().split()[2] != "S":
            time.sleep(0.01)

    def leave(self) -> None:
        self.await_reading()
        self.type("\x04")
        assert os.waitpid(self.process, 0)[1] == 0


def main() -> None:
    signal.alarm(120)
    idl = Terminal()
    idl.type("retrieve (item.id)\n", "...> ")
    idl.say("where item.id < 3;", "2 tuples retrieved (")
    idl.say("retr\t (n = count(ite\t.na\t));", "1 tuple retrieved")
    idl.say("etrieve (x = 6 * 7);\x01r", "42")
    idl.say("help;", "item", "relation")
    idl.say("help item;", "attribute", "name")
    idl.say('retrieve (a = "日本", b = "x\\x{1b}");', "a     b", "日本  x\\")
    idl.say("retrieve (item.nmae);", "no attribute")

    idl.type("delete item\n", "...> ")
    idl.await_reading()
    idl.type("\x03", "cancelled", "idl> ")
    ranges = " ".join(f"range of v{n} is item" for n in range(30))
    product = " + ".join(f"v{n}.id" for n in range(30))
    idl.say(f"{ranges} retrieve (v0.id, v1.id, v2.id, v3.id);", "paged:", "81 tuples")
    idl.type(f"retrieve (x = 1234 + 1) retrieve (x = sum({product}));\n", "1235", "1 tuple")
    idl.type("\x03", "cancelled", "idl> ")
    idl.say("print item;", "3 tuples retrieved")
    idl.leave()

    again = Terminal()
    again.say("\x1b[A", "3 tuples retrieved")
    again.leave()


main()
