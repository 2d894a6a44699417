"""A stand-in for the parts of MicroPython's framebuf that exported screens use."""

MONO_VLSB, GS4_HMSB, RGB565 = range(3)


class FrameBuffer:
    def __init__(self, buffer, width, height, layout):
        self.width, self.height = width, height
        self.rows = [[buffer[y // 8 * width + x] >> y % 8 & 1 if layout == MONO_VLSB else 0 for x in range(width)]
                     for y in range(height)]

    def pixel(self, x, y, colour=None):
        if not (0 <= x < self.width and 0 <= y < self.height):
            return None
        if colour is not None:
            self.rows[y][x] = colour
        return self.rows[y][x]

    def fill_rect(self, x, y, width, height, colour):
        for row in range(max(0, y), min(self.height, y + height)):
            for column in range(max(0, x), min(self.width, x + width)):
                self.rows[row][column] = colour

    def fill(self, colour):
        self.fill_rect(0, 0, self.width, self.height, colour)

    def blit(self, source, x, y, key, palette):
        for row, dots in enumerate(source.rows):
            for column, dot in enumerate(dots):
                if palette.pixel(dot, 0) != key:
                    self.pixel(x + column, y + row, palette.pixel(dot, 0))
