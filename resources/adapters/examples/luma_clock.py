"""A clock drawn by luma.oled, in the window of `oledlab --listen`. Ctrl+C stops it."""

import time

from luma.core.render import canvas  # type: ignore
from luma.oled.device import ssd1309  # type: ignore

import oledlab

device = ssd1309(oledlab.Wire("ssd1309-128x64"))
device.persist = True  # Otherwise luma turns the display off as the program ends.

try:
    while True:
        with canvas(device) as draw:
            draw.rectangle(device.bounding_box, outline="white")
            draw.text((40, 18), time.strftime("%H:%M:%S"), fill="white")
            draw.rectangle((8, 40, 8 + int(time.time() % 1 * 111), 46), fill="white")
        time.sleep(1 / 30)
except KeyboardInterrupt:
    pass
