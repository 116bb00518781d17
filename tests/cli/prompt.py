"""Types at idm-run through a pseudo-terminal, in a directory that has the database shop."""

import os
import signal
import time
from pathlib import Path


from terminal import Terminal


def await_error(text: str) -> None:
    while text not in Path("errors").read_text():
        time.sleep(0.01)


def main() -> None:
    signal.alarm(120)
    idl = Terminal(["idm-run", "shop"], "idl> ")
    idl.type("retrieve (item.id)\n", "...> ")
    idl.say("where item.id < 3;", "2 tuples retrieved (")
    for keys in ("retr", " (n = count(ite", ".na"):
        idl.type(keys + "\t", keys)
        idl.await_waiting()
    idl.say("));", "1 tuple retrieved")
    idl.say('\tretrieve (item.id) where "a\tb" = "ab" or\titem.id < 3;', "2 tuples retrieved")
    idl.say('append item (id = 9, name = "M\udcfcller");', "not UTF-8")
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

    again = Terminal(["idm-run", "shop"], "idl> ")
    again.say("\x1b[A", "3 tuples retrieved")
    other = Terminal(["idm-run", "shop"], "idl> ")
    again.say("retrieve (first = 1);")
    other.say("retrieve (second = 2);")
    again.leave()
    other.leave()
    history = Path("reliquary/idl.history").read_text()
    assert "first" in history and "second" in history

    # A signal ends the command alone, and leaves the terminal as it was.
    script = "sh -c 'echo $$ >pid; exec idm-run shop'; echo status $?; stty -a"
    shell = Terminal(["sh", "-c", script], "idl> ")
    shell.await_reading()
    os.kill(int(Path("pid").read_text()), signal.SIGTERM)
    shell.type("", "status 143", " icanon")

    unseen = Terminal(["sh", "-c", "exec idm-run shop -v 2>errors"], "")
    unseen.type("retrieve (x = 1234 + 1);\n", "1235")
    await_error("1 tuple")
    unseen.await_waiting()
    unseen.type("\x03")
    await_error("cancelled")
    unseen.type("retrieve (x = 1234 + 2);\n", "1236")


main()
