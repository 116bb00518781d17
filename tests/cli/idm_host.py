"""A host, written from section 6 of the IDM's manual. It shares no code with the server."""

import os
import select
import struct

HEADER, ACK, ACK_NO, NACK = 0o347, 0o000, 0o037, 0o370
(IDENTIFY, WRITENW, WRITEW, WRITECALL, READNW, READW, READCALL, CANCEL, CANCELP, CANCELH, HELLO,
 WRCALL) = range(12)
WAVAIL, RAVAIL, WCONTINUE, RESULTS = 1, 2, 3, 6
EOR = 0x8000


class Refused(Exception):
    """The IDM has answered NO, with this code."""


class Host:
    def __init__(self, descriptor, big=True, big_halves=True, ebcdic=False, checks=True):
        self.descriptor = descriptor
        self.order = ">" if big else "<"
        self.traits = (big, big_halves, ebcdic, checks)
        self.pid, self.huid = 77, 5

    def int2(self, number):
        return struct.pack(self.order + "H", number & 0xFFFF)

    def int4(self, number):
        halves = [self.int2(number >> 16), self.int2(number)]
        return b"".join(halves if self.traits[1] else reversed(halves))

    def number(self, data):
        if len(data) == 2:
            return struct.unpack(self.order + "h", data)[0]
        high, low = (data[:2], data[2:]) if self.traits[1] else (data[2:], data[:2])
        return self.number(high) << 16 | self.number(low) & 0xFFFF

    def checked(self, data):
        return data + self.int2(sum(data) if self.traits[3] else 0)

    def send(self, data):
        os.write(self.descriptor, bytes(data))

    def take(self, count):
        data = b""
        while len(data) < count:
            assert select.select([self.descriptor], [], [], 60)[0], "the IDM is silent"
            more = os.read(self.descriptor, count - len(data))
            if not more:
                raise EOFError
            data += more
        return data

    def take_packet(self, count, reply=ACK):
        data, check = self.take(count), self.take(2)
        assert check == self.int2(sum(data))
        self.send([reply])
        return data

    def response(self, reply=ACK):
        while (first := self.take(1)[0]) == HEADER:
            self.take(9)  # 6.5.2: a call that has crossed our packet is disregarded.
        return first, self.number(self.take_packet(2, reply))

    def exchange(self, packet):
        self.send(packet)
        signal, word = self.response()
        assert signal in (ACK, ACK_NO)
        if signal == ACK_NO:
            raise Refused(word)
        return word & 0xFFFF

    def identify_packet(self, hid=9, timeout=0):
        big, big_halves, ebcdic, checks = self.traits
        fields = [HEADER, IDENTIFY, 0, big, big_halves, 0, 0, ebcdic, 0 if checks else 0o377, 0]
        return self.checked(bytes(fields + [timeout, 0]) + self.int2(hid))

    def identify(self, **more):
        return self.exchange(self.identify_packet(**more))

    def packet(self, command, dbin=0, count=0):
        fields = self.int2(dbin) + self.int4(self.pid) + self.int4(self.huid) + self.int2(count)
        return self.checked(bytes([HEADER, command]) + fields)

    def ask(self, command, dbin=0, count=0):
        return self.exchange(self.packet(command, dbin, count))

    def write(self, dbin, data, command=WRITEW):
        while data:
            count = self.ask(command, dbin, min(len(data), 30000))
            assert 0 < count <= 2048
            self.send(self.checked(data[:count]))
            assert self.take(1)[0] == ACK
            data = data[count:]

    def read_some(self, dbin, command=READW, most=4096):
        count = self.ask(command, dbin, most)
        assert 0 < count & ~EOR <= min(most, 2048)
        return self.take_packet(count & ~EOR), bool(count & EOR)

    def read(self, dbin, command=READW):
        results, is_over = b"", False
        while not is_over:
            data, is_over = self.read_some(dbin, command)
            results += data
        return results

    def call(self):
        """Waits to be called, and returns the command, the dbin and the pid."""
        data = self.take_packet(8)
        assert data[0] == HEADER
        return data[1], self.number(data[2:4]), self.number(data[4:8])
