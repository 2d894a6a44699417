"""luma_draws.py DEVICE PANEL OUT.png: luma.oled draws through the adapter, and saves what it was asked to draw."""

import random
import sys

import luma.oled.device
from PIL import Image, ImageDraw

import oledlab

name, panel, out = sys.argv[1:]
options = {"bgr": True} if name == "ssd1351" else {}
device = getattr(luma.oled.device, name)(oledlab.Wire(panel), **options)
device.persist = True

random.seed(1)
picture = Image.new(device.mode, device.size)
draw = ImageDraw.Draw(picture)
# Several frames, since the colour driver sends only what has changed.
for frame in range(4):
    x, y = random.randrange(90), random.randrange(device.height - 30)
    colour = tuple(random.randrange(256) for _ in range(3)) if device.mode == "RGB" else "white"
    draw.ellipse((x, y, x + 35, y + 28), fill=colour)
    draw.text((2, 12 * frame), f"luma {frame}", fill="white")
    device.display(picture)


def through(bits):
    """An 8-bit level, cut to what the bus carries and widened as `render --ideal` does."""
    def convert(value):
        value >>= 8 - bits
        value = value << 1 | value >> 4 if bits == 5 else value
        return value << 2 | value >> 4
    return [convert(value) for value in range(256)]


picture.convert("RGB").point(through(5) + through(6) + through(5)).save(out)
