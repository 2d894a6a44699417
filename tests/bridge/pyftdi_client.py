"""Drives the stand-in's FT232H with pyftdi, and prints the USB transfers that the bytes took.

usage: pyftdi_client.py LIBRARY spi|i2c HEX...
On SPI each HEX is 00 or 40, for the level of D/C, and then bytes. On I2C it is an address and then bytes.
"""
import ctypes
import sys

import usb.backend.libusb1
from pyftdi.i2c import I2cController, I2cNackError
from pyftdi.spi import SpiController

library, bus = sys.argv[1:3]
writes = [bytes.fromhex(text) for text in sys.argv[3:]]
if usb.backend.libusb1.get_backend(find_library=lambda name: library) is None:
    sys.exit("the stand-in did not load")
transfers = ctypes.CDLL(library).standInTransfers
url = "ftdi://ftdi:232h/1"
data_command = 1 << 5

if bus == "spi":
    spi = SpiController()
    spi.configure(url)
    port, gpio = spi.get_port(cs=0, freq=10e6, mode=0), spi.get_gpio()
    gpio.set_direction(data_command, data_command)
    before = transfers()
    for write in writes:
        gpio.write(data_command if write[0] else 0)
        port.write(write[1:])
else:
    i2c = I2cController()
    i2c.configure(url, frequency=400e3)
    before = transfers()
    for write in writes:
        try:
            i2c.write(write[0], write[1:])
        except I2cNackError:
            print(f"NACK {write[0]:02X}")
print(transfers() - before)
