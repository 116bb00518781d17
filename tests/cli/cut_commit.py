"""Relays a PostgreSQL port, and cuts the connection at the COMMIT of a writer.

The arguments are the port, and whether to cut "before" the server has the COMMIT or "after". It
prints its own port.
"""

import os
import socket
import sys
import threading

port, when = int(sys.argv[1]), sys.argv[2]
# Where the file "loading" is there, it is the commit that replaces a database.
marks = [b"SET pages"] if os.path.exists("loading") else [b"INTO reliquary.receipts"]
has_cut = threading.Event()


def answer(server, client):
    try:
        while data := server.recv(65536):
            client.sendall(data)
    except OSError:
        pass


def relay(client):
    server = socket.create_connection(("127.0.0.1", port))
    threading.Thread(target=answer, args=(server, client), daemon=True).start()
    is_writer = False
    while data := client.recv(65536):
        is_writer = is_writer or any(it in data for it in marks)
        if is_writer and b"COMMIT" in data and not has_cut.is_set():
            has_cut.set()
            client.shutdown(socket.SHUT_RDWR)
            if when == "after":
                server.sendall(data)
            # The server is not told, as it would not be if a cable had been cut.
            threading.Event().wait()
        server.sendall(data)
    server.shutdown(socket.SHUT_RDWR)


listener = socket.create_server(("127.0.0.1", 0))
print(listener.getsockname()[1], flush=True)
while True:
    threading.Thread(target=relay, args=(listener.accept()[0],), daemon=True).start()
