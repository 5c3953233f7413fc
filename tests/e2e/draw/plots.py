"""Reads a plot back from its SVG as a person would: by its frames, tick labels and legend."""
import math
import re
from xml.etree import ElementTree

FRAME, GRID = "#808080", "#e8e8e8"
NUMBER = re.compile(r"-?[\d.]+")


def strokes(element):
    """The runs of points of a path, which is written in relative moves."""
    x = y = 0
    found = []
    for part in element.get("d").split("m")[1:]:
        steps = [float(number) for number in NUMBER.findall(part)]
        found.append([])
        for dx, dy in zip(steps[::2], steps[1::2]):
            x, y = x + dx, y + dy
            found[-1].append((x, y))
    return found


def tick_value(element):
    text = element.text.replace("−", "-")
    if len(element) == 0:
        return float(text)
    factor = text[:-2].rstrip("×") or "1"
    return float(f"{factor}e{element[0].text.replace('−', '-')}")


def scale(ticks, is_log):
    """From a pixel to a value, by the first and last of the (pixel, value) ticks."""
    (p0, v0), (p1, v1) = ticks[0], ticks[-1]
    if is_log:
        return lambda pixel: v0 * (v1 / v0) ** ((pixel - p0) / (p1 - p0))
    return lambda pixel: v0 + (v1 - v0) * (pixel - p0) / (p1 - p0)


class Plot:
    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        self.elements = list(self.root)
        self.labels = [each for each in self.elements if each.tag.endswith("text")]
        self.texts = ["".join(each.itertext()) for each in self.labels]
        self.frames = [each for each in self.elements if each.get("stroke") == FRAME
                       and each.get("stroke-width") == "0.8" and len(strokes(each)[0]) == 5]

    def says(self, phrase):
        return any(phrase in text for text in self.texts)

    def panel(self, index=0, log=""):
        """It needs tick labels on both axes. `log` names the logarithmic ones: "y" or "xy"."""
        starts = [self.elements.index(frame) for frame in self.frames] + [len(self.elements)]
        return Panel(self, self.elements[starts[index]:starts[index + 1]], log)

    def style_of(self, label):
        """The key that stands before the label in the legend."""
        key = self.elements[self.elements.index(self.labels[self.texts.index(label)]) - 1]
        return {name: value for name, value in key.attrib.items() if name != "d"}

    def boxes(self):
        """(left, top, right, bottom) of each text, with letters as wide as DejaVu Sans's digits."""
        for label, text in zip(self.labels, self.texts):
            size, x, y = (float(label.get(name)) for name in ("font-size", "x", "y"))
            width = size * sum(0.3 if c in "fijlrtI.,:;'()[] " else 0.58 for c in text)
            left = x - width * {None: 0, "middle": 0.5, "end": 1}[label.get("text-anchor")]
            top, bottom = y - 0.75 * size, y + 0.2 * size
            yield ((top, -left - width, bottom, -left) if label.get("transform")
                   else (left, top, left + width, bottom))

    def check_tidy(self):
        """No text is cut off, overlaps another or lies in a panel, and no line leaves the page."""
        width, height = float(self.root.get("width")), float(self.root.get("height"))
        boxes = list(zip(self.texts, self.boxes()))
        frames = [("a panel", (*strokes(each)[0][0], *strokes(each)[0][2])) for each in self.frames]
        for i, (text, a) in enumerate(boxes):
            assert 0 <= a[0] and 0 <= a[1] and a[2] <= width and a[3] <= height, text
            for other, b in boxes[:i] + frames:
                assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], (text, other)
        for each in self.elements:
            if each.get("d") and not each.get("transform"):
                assert all(0 <= x <= width and 0 <= y <= height
                           for stroke in strokes(each) for x, y in stroke)
        return self


class Panel:
    """`elements` are its frame, x ticks and labels, y ticks and labels, and then its marks."""

    def __init__(self, plot, elements, log):
        self.plot = plot
        axes, at = [], 1
        for axis in (0, 1):
            feet = [stroke[0][axis] for stroke in strokes(elements[at])]
            values = map(tick_value, elements[at + 1:at + 1 + len(feet)])
            axes.append(scale(list(zip(feet, values)), "xy"[axis] in log))
            at += 1 + len(feet)
        self.x, self.y = axes
        self.marks = [each for each in elements[at:]
                      if each.get("d") and each.get("stroke") != GRID]
        self.corners = strokes(elements[0])[0]

    def lines(self, label=None):
        """The strokes, as values, of the marks that the legend gives that label, or of all."""
        style = self.plot.style_of(label).items() if label else {}.items()
        return [[(self.x(x), self.y(y)) for x, y in stroke]
                for mark in self.marks if style <= mark.attrib.items() for stroke in strokes(mark)]

    def points(self, label=None):
        return [point for line in self.lines(label) for point in line]

    def brightest(self):
        """The centres of the tiles that have the colour at the top of the scale."""
        elements = self.plot.elements
        frame = next(each for each in self.plot.frames if strokes(each)[0] == self.corners)
        tiles = next(each for each in reversed(elements[:elements.index(frame)])
                     if each.get("stroke") == "#fde725")
        width, _, _, height, left, top = map(float, NUMBER.findall(tiles.get("transform")))
        column, row, centres = 0, 0.5, []
        for across, down, length in re.findall(r"m(-?\d+) (-?\d+)h(\d+)", tiles.get("d")):
            column, row = column + int(across) + int(length), row + int(down)
            centres += [(self.x(left + (column - i - 0.5) * width), self.y(top + row * height))
                        for i in range(int(length))]
        return centres


def near(points, x, y, within):
    return any(math.hypot(px - x, py - y) < within for px, py in points)


def draw(patchflow, *arguments, **options):
    return Plot(patchflow("plot", *arguments, **options).out).check_tidy()


def draw_model(patchflow, content, *arguments, **options):
    patchflow.write("model.yaml", content)
    return draw(patchflow, "model.yaml", *arguments, **options)
