"""Draws the icons and the thumbnail of docs/example-mod. Coordinates run from 0 to 100, y downwards."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path

from PIL import Image, ImageChops, ImageDraw, ImageFilter

MOD = Path(__file__).parents[1] / "docs" / "example-mod"
UNIT = 5
SIZE = (100 * UNIT, 100 * UNIT)

Point = tuple[float, float]
Mask = Image.Image
# A shape's colour at its top and at its bottom.
Paint = tuple[str, str]

INK: Paint = ("#3a2416", "#3a2416")
BRASS: Paint = ("#fbe08a", "#bf8426")
HONEY: Paint = ("#ffd84d", "#ee8a0c")
WAX: Paint = ("#fff6cf", "#f0cd72")
CLAY: Paint = ("#e9a178", "#b05a38")
BRICK: Paint = ("#dd6f4b", "#a23f28")
WOOD: Paint = ("#c48a50", "#84522a")
SOIL: Paint = ("#86603f", "#4c3322")
LEAF: Paint = ("#9ad555", "#43902f")
WATER: Paint = ("#93e0fa", "#2b82d4")
STEEL: Paint = ("#c3ccd2", "#6c7a86")
TEAL: Paint = ("#62c9b8", "#25796f")
PETAL: Paint = ("#ffb7d9", "#e2589f")
GLASS: Paint = ("#ffffff", "#c4e4f0")
FIRE: Paint = ("#ffb52e", "#e8431c")
AMBER: Paint = ("#ffc04a", "#b8500a")
HEATHER: Paint = ("#d9a6f2", "#7d3fb0")
PAPER: Paint = ("#e6dfd0", "#9c917c")


def polygon(points: Sequence[Point]) -> Mask:
    """Return the mask of a filled polygon."""
    mask = Image.new("L", SIZE)
    ImageDraw.Draw(mask).polygon([(x * UNIT, y * UNIT) for x, y in points], fill=255)
    return mask


def points_around(x: float, y: float, radii: Sequence[float], start: float = 0) -> list[Point]:
    """Return one point for each radius, at even angles around a centre, beginning at `start` degrees."""
    angles = (math.radians(start + 360 * step / len(radii)) for step in range(len(radii)))
    return [
        (x + radius * math.cos(angle), y + radius * math.sin(angle))
        for radius, angle in zip(radii, angles, strict=True)
    ]


def oval(x: float, y: float, across: float, down: float = 0, turn: float = 0) -> Mask:
    """Return the mask of an ellipse with these radii, turned by `turn` degrees. Without `down` it is a circle."""
    points = [(x + dx * across, y + dy * (down or across)) for dx, dy in points_around(0, 0, [1] * 72)]
    return polygon(points).rotate(turn, center=(x * UNIT, y * UNIT))


def box(left: float, top: float, right: float, bottom: float, radius: float = 3) -> Mask:
    """Return the mask of a rectangle with rounded corners."""
    mask = Image.new("L", SIZE)
    ImageDraw.Draw(mask).rounded_rectangle([side * UNIT for side in (left, top, right, bottom)], radius * UNIT, 255)
    return mask


def union(*masks: Mask) -> Mask:
    """Return a mask that covers all that any of the masks covers."""
    return masks[0] if len(masks) == 1 else ImageChops.lighter(masks[0], union(*masks[1:]))


def line(width: float, *points: Point) -> Mask:
    """Return the mask of a line through the points, with round ends."""
    mask = union(oval(*points[0], width / 2), oval(*points[-1], width / 2))
    ImageDraw.Draw(mask).line([(x * UNIT, y * UNIT) for x, y in points], 255, round(width * UNIT), "curve")
    return mask


def hexagon(x: float, y: float, radius: float) -> Mask:
    return polygon(points_around(x, y, [radius] * 6, 30))


def cog(x: float, y: float, radius: float, teeth: int = 8) -> Mask:
    """Return the mask of a gear wheel with a hole in the middle."""
    rim = polygon(points_around(x, y, [radius, radius, radius, radius * 0.76, radius * 0.74, radius * 0.76] * teeth))
    return ImageChops.subtract(rim, oval(x, y, radius * 0.24))


def drop(x: float, y: float, radius: float) -> Mask:
    """Return the mask of a drop: a circle with a point at the top."""
    tip = [(x, y - radius * 1.8), (x + radius * 0.83, y - radius * 0.56), (x - radius * 0.83, y - radius * 0.56)]
    return union(oval(x, y, radius), polygon(tip))


class Picture:
    """A picture is a canvas whose drawing methods return it, so that calls can be chained."""

    def __init__(self) -> None:
        self.image = Image.new("RGBA", SIZE)

    def fill(self, paint: Paint, mask: Mask) -> "Picture":
        """Fill a mask with the paint's gradient, from top to bottom, with no outline."""
        _, top, _, bottom = mask.getbbox() or (0, 0, 1, 1)
        blend = Image.new("L", SIZE)
        blend.paste(Image.linear_gradient("L").resize((SIZE[0], bottom - top)), (0, top))
        layer = Image.composite(Image.new("RGBA", SIZE, paint[1]), Image.new("RGBA", SIZE, paint[0]), blend)
        layer.putalpha(mask)
        self.image.alpha_composite(layer)
        return self

    def add(self, paint: Paint, *masks: Mask) -> "Picture":
        """Paint each mask as a shape with an outline and a lit upper edge."""
        for mask in masks:
            self.fill(INK, mask.filter(ImageFilter.GaussianBlur(1.7 * UNIT)).point([0] * 14 + [255] * 242))
            self.fill(paint, mask).shine(ImageChops.subtract(mask, ImageChops.offset(mask, UNIT, 2 * UNIT)))
        return self

    def shine(self, mask: Mask) -> "Picture":
        """Lay half-transparent white over a mask, as a highlight."""
        return self.fill(("white", "white"), mask.point([value // 2 for value in range(256)]))

    def place(self, other: "Picture", x: float, y: float, width: float) -> "Picture":
        """Draw another picture on this one, scaled to `width` and centred on `x`, `y`."""
        small = other.image.resize((round(width * UNIT),) * 2, Image.Resampling.LANCZOS)
        self.image.alpha_composite(small, (round((x - width / 2) * UNIT), round((y - width / 2) * UNIT)))
        return self

    def save(self, path: Path, pixels: int) -> None:
        """Write the picture as a square PNG with this many pixels a side."""
        path.parent.mkdir(parents=True, exist_ok=True)
        self.image.resize((pixels, pixels), Image.Resampling.LANCZOS).save(path, optimize=True)


def shape(paint: Paint, *masks: Mask) -> Picture:
    """Return a new picture of these masks, painted with outlines."""
    return Picture().add(paint, *masks)


def bee(paint: Paint, stripes: Paint) -> Picture:
    body = oval(55, 63, 35, 26)
    picture = shape(GLASS, oval(72, 28, 12, 21, -35), oval(53, 25, 12, 20, 8))
    picture.fill(INK, polygon([(86, 56), (99, 65), (86, 72)])).add(paint, body)
    picture.fill(stripes, ImageChops.darker(body, union(box(49, 0, 59, 99), box(69, 0, 78, 99))))
    picture.add(paint, oval(26, 60, 20)).fill(INK, oval(20, 57, 3.6, 4.6))
    return picture.fill(PETAL, oval(30, 67, 5, 3.5))


def queen_bee() -> Picture:
    crown = polygon([(14, 42), (9, 20), (19, 29), (25, 15), (31, 29), (41, 20), (37, 42)])
    return bee(HONEY, INK).add(FIRE, crown)


def clockwork_bee() -> Picture:
    key = ImageChops.subtract(union(oval(16, 24, 8), oval(32, 24, 8)), union(oval(15, 24, 4), oval(33, 24, 4)))
    picture = shape(BRASS, union(key, box(21, 24, 27, 46))).place(bee(STEEL, TEAL), 50, 50, 100)
    return picture.add(BRASS, cog(63, 73, 17, 7))


def wildflower() -> Picture:
    picture = shape(LEAF, union(line(6, (50, 50), (50, 92)), oval(68, 80, 18, 7, 30), oval(33, 83, 16, 6, -25)))
    picture.add(PETAL, *(oval(x, y, 14) for x, y in points_around(50, 39, [19] * 5, -90)))
    return picture.add(HONEY, oval(50, 39, 11))


def honeycomb() -> Picture:
    cells = [(50.0, 50.0), *points_around(50, 50, [30] * 6)]
    picture = shape(WAX, union(*(hexagon(x, y, 18.5) for x, y in cells)))
    for index, (x, y) in enumerate(cells):
        picture.fill(("#9c5410", "#d98a1c") if index in (2, 5) else ("#ee8a0c", "#ffc933"), hexagon(x, y, 13.5))
    return picture


def block(paint: Paint, top: float, height: float, picture: Picture | None = None) -> Picture:
    """Draw a slab seen at a slant, on `picture` or on a new one, and return that."""
    face = [(7, top + 20), (55, top), (93, top + 16), (45, top + 38)]
    sides = [*face[:3], *((x, y + height) for x, y in (face[2], face[3], face[0]))]
    picture = (picture or Picture()).add(paint, polygon(sides)).shine(polygon(face))
    return picture.fill(paint, polygon([(x + (50 - x) * 0.1, y + (top + 19 - y) * 0.1) for x, y in face]))


def brass_ore() -> Picture:
    picture = shape(STEEL, polygon([(8, 66), (20, 32), (52, 14), (80, 28), (93, 64), (72, 86), (28, 87)]))
    return picture.add(
        BRASS,
        *(polygon(points_around(x, y, [radius] * 5, x)) for x, y, radius in ((38, 44, 14), (68, 55, 13), (42, 72, 8))),
    )


def flame(x: float, y: float, radius: float, picture: Picture) -> Picture:
    """Draw a flame on a picture, and return that picture."""
    return picture.add(FIRE, drop(x, y, radius)).fill(("#fffbd0", "#ffd84d"), drop(x, y + radius * 0.3, radius / 2))


def candle() -> Picture:
    picture = shape(BRASS, oval(50, 84, 34, 10)).add(WAX, box(35, 42, 65, 86, 5))
    return flame(50, 26, 11, picture.shine(union(line(6, (42, 46), (42, 66)), line(6, (51, 46), (51, 55)))))


def mainspring() -> Picture:
    turns = [(step / 12, 3 + step * 0.19) for step in range(215)]
    return shape(
        BRASS, line(6, *((51 + radius * math.cos(angle), 54 + radius * math.sin(angle)) for angle, radius in turns))
    )


def kiln() -> Picture:
    picture = shape(BRICK, box(56, 8, 76, 40)).add(CLAY, ImageChops.darker(oval(50, 76, 42, 54), box(0, 0, 99, 86)))
    # The first crop cuts the arch off at the floor, and the second gives it the full size again.
    mouth = box(31, 48, 69, 99, 18).crop((0, 0, SIZE[0], 86 * UNIT)).crop((0, 0, *SIZE))
    return flame(50, 72, 10, picture.fill(INK, mouth)).add(BRICK, box(6, 84, 94, 94))


def digger() -> Picture:
    bit = polygon([(29, 50), (71, 50), (50, 94)])
    picture = shape(WOOD, line(7, (24, 36), (11, 90)), line(7, (76, 36), (89, 90))).add(STEEL, bit)
    picture.fill(INK, ImageChops.darker(bit, union(*(line(2.5, (25, y + 6), (75, y - 6)) for y in (61, 71, 81)))))
    return picture.add(TEAL, box(18, 10, 82, 50, 9)).add(BRASS, cog(50, 30, 15, 7))


def workbench() -> Picture:
    picture = shape(BRASS, cog(66, 34, 21)).add(WOOD, box(25, 22, 32, 56)).add(STEEL, box(13, 12, 43, 27))
    return picture.add(WOOD, box(18, 73, 82, 80), box(14, 58, 26, 92), box(74, 58, 86, 92), box(6, 51, 94, 65))


def pond_pump() -> Picture:
    picture = shape(WOOD, line(6, (52, 18), (76, 10), (90, 42))).add(TEAL, line(11, (50, 40), (22, 40), (20, 50)))
    picture.add(TEAL, box(42, 22, 68, 86)).add(BRASS, box(38, 17, 72, 27), box(33, 83, 77, 93))
    return picture.add(WATER, drop(19, 81, 9))


def kettle() -> Picture:
    handle = ImageChops.subtract(oval(55, 38, 28, 30), oval(55, 38, 22, 24))
    picture = shape(WOOD, handle).add(CLAY, polygon([(30, 80), (14, 66), (5, 38), (16, 38), (32, 58)]))
    picture.add(("#ffc08a", "#c25a22"), ImageChops.darker(oval(56, 68, 37, 32), box(0, 0, 99, 90)))
    return picture.add(BRASS, oval(55, 31, 5), box(39, 35, 72, 43)).shine(oval(38, 61, 5, 11, -25))


def study() -> Picture:
    """Draw an open book, which is the example's lab."""
    picture = shape(TEAL, box(5, 32, 95, 86))
    for side in (-1, 1):
        outline = [(0, 30), (14, 21), (39, 22), (39, 76), (14, 75), (0, 82)]
        picture.add(WAX, polygon([(50 + side * x, y) for x, y in outline]))
    picture.fill(WOOD, union(*(line(3, (19, y), (41, y + 2)) for y in (35, 45, 55, 65))))
    return picture.add(HONEY, hexagon(70, 49, 12))


def beehive() -> Picture:
    rings = [(16, 9), (28, 22), (36, 37), (39, 52), (39, 67)]
    picture = shape(WOOD, box(6, 83, 94, 93))
    picture.add(("#ffdf80", "#dc9a2e"), *(box(50 - half, y, 50 + half, y + 17, 8) for half, y in reversed(rings)))
    return picture.fill(INK, union(oval(50, 72, 11), box(39, 72, 61, 85, 0)))


def bear() -> Picture:
    picture = shape(WOOD, oval(22, 25, 14), oval(78, 25, 14), oval(50, 55, 39, 35)).add(WAX, oval(50, 68, 16, 13))
    return picture.fill(INK, union(oval(34, 48, 4), oval(66, 48, 4), oval(50, 63, 7, 5), line(2.5, (50, 64), (50, 74))))


def beekeeper() -> Picture:
    picture = shape(GLASS, box(22, 36, 78, 93, 18)).add(("#ffd9b3", "#eeb083"), oval(50, 62, 19, 21))
    picture.fill(INK, union(oval(42, 61, 3), oval(58, 61, 3), line(2.5, (44, 72), (50, 75), (56, 72))))
    return picture.add(WAX, box(28, 9, 72, 40, 14)).fill(BRICK, box(28, 24, 72, 34, 0)).add(WAX, oval(50, 38, 45, 7))


def jar() -> Picture:
    picture = shape(GLASS, box(19, 24, 81, 94, 17)).add(WOOD, box(27, 8, 73, 24, 4))
    return picture.shine(box(25, 36, 31, 70))


def jar_contents() -> Picture:
    """Draw the liquid in a jar. It is grey, for the mod to tint."""
    liquid = ImageChops.darker(box(22, 27, 78, 91, 14), box(0, 40, 99, 99, 0))
    return (
        Picture()
        .fill(("#ffffff", "#a8a8a8"), liquid)
        .fill(("#707070", "#707070"), hexagon(50, 65, 16))
        .fill(("#ffffff", "#ffffff"), hexagon(50, 65, 11))
    )


def liquid(paint: Paint) -> Picture:
    """Draw a shiny drop in this paint."""
    return shape(paint, drop(50, 62, 31)).shine(oval(36, 62, 5, 12))


def compost() -> Picture:
    picture = shape(LEAF, union(line(5, (50, 50), (50, 28)), oval(64, 21, 15, 8, 30), oval(38, 25, 12, 7, -30)))
    picture.add(SOIL, union(oval(50, 64, 27, 21), oval(28, 75, 21, 14), oval(72, 75, 21, 14), box(28, 70, 72, 89)))
    return picture.fill(CLAY, union(oval(38, 62, 4, 3), oval(64, 72, 5, 3), oval(28, 78, 4, 2.5), oval(55, 55, 3, 2)))


def planet(ground: Paint, patches: Paint) -> Picture:
    globe = oval(50, 50, 43)
    spots = union(oval(30, 32, 20, 12, 25), oval(70, 58, 22, 13, -20), oval(36, 76, 13, 8), oval(68, 20, 10, 6))
    picture = shape(ground, globe).fill(patches, ImageChops.darker(globe, spots))
    night = ImageChops.subtract(globe, oval(40, 42, 46))
    return picture.fill(INK, night.point([value // 3 for value in range(256)]))


def wasp(paint: Paint) -> Picture:
    tail = union(oval(68, 64, 24, 15, -25), polygon([(80, 60), (97, 88), (72, 78)]))
    picture = shape(GLASS, oval(66, 28, 8, 23, -45), oval(50, 25, 8, 21, -10)).add(paint, tail)
    picture.fill(INK, ImageChops.darker(tail, union(*(line(6, (x + 8, 40), (x - 8, 90)) for x in (61, 75)))))
    picture.add(SOIL, oval(41, 54, 13, 11)).add(paint, oval(20, 55, 14))
    return picture.fill(INK, union(oval(16, 54, 4, 6, -20), line(2.5, (18, 42), (12, 28), (5, 26))))


def wasp_nest() -> Picture:
    layers = [(14, 76), (27, 63), (35, 48), (36, 33), (27, 19)]
    picture = shape(WOOD, line(7, (10, 14), (90, 9)))
    picture.add(PAPER, *(box(50 - half, y, 50 + half, y + 18, 9) for half, y in layers))
    return picture.fill(INK, oval(50, 68, 9))


def heather() -> Picture:
    tips = [(22, 26), (50, 12), (78, 26)]
    picture = shape(LEAF, union(*(line(4, (50, 92), tip) for tip in tips)))
    for x, y in tips:
        for way_down in (0.45, 0.3, 0.15, 0):
            picture.add(HEATHER, oval(x + (50 - x) * way_down, y + 4 + (92 - y) * way_down, 7 + 8 * way_down))
    return picture


def amber() -> Picture:
    outline = [(12, 58), (28, 22), (62, 12), (88, 40), (80, 78), (40, 89)]
    return shape(AMBER, polygon(outline)).shine(polygon([(24, 54), (34, 29), (56, 22), (42, 42)]))


def amber_lantern() -> Picture:
    picture = shape(BRASS, ImageChops.subtract(oval(50, 20, 15), oval(50, 20, 9))).add(AMBER, box(26, 30, 74, 86, 12))
    return flame(50, 64, 10, picture).add(BRASS, box(30, 24, 70, 34), box(22, 83, 78, 93))


def pollen() -> Picture:
    picture = shape(HONEY, polygon(points_around(50, 50, [45, 33] * 12)))
    return picture.fill(AMBER, union(*(oval(x, y, 5) for x, y in [(50.0, 50.0), *points_around(50, 50, [19] * 6)])))


ICONS: dict[str, Callable[[], Picture]] = {
    "amber": amber,
    "amber-lantern": amber_lantern,
    "bear": bear,
    "beehive": beehive,
    "beekeeper": beekeeper,
    "beeswax": lambda: block(WAX, 20, 24).add(HONEY, oval(50, 38, 13, 6)),
    "brass-gear": lambda: shape(BRASS, cog(50, 50, 44)),
    "brass-ore": brass_ore,
    "brass-plate": lambda: block(BRASS, 18, 7, block(BRASS, 36, 7)),
    "candle": candle,
    "clay": lambda: shape(CLAY, oval(52, 46, 29, 26), oval(31, 68, 24, 19), oval(69, 71, 23, 17)),
    "clay-brick": lambda: block(BRICK, 20, 24).fill(
        SOIL, union(*(oval(x, 54 - x / 3.2, 6, 3.5) for x in (33, 50, 67)))
    ),
    "clockwork-bee": clockwork_bee,
    "compost": compost,
    "digger": digger,
    "flame": lambda: flame(50, 62, 31, Picture()),
    "heather": heather,
    "heathermoor": lambda: planet(HEATHER, AMBER),
    "honey": lambda: liquid(HONEY),
    "honeycomb": honeycomb,
    "hornet": lambda: wasp(FIRE),
    "jar": jar,
    "jar-contents": jar_contents,
    "kettle": kettle,
    "kiln": kiln,
    "mainspring": mainspring,
    "meadow": lambda: planet(LEAF, WATER),
    "peat": lambda: block(LEAF, 16, 4, block(SOIL, 20, 28)),
    "pollen": pollen,
    "pond-pump": pond_pump,
    "pond-water": lambda: liquid(WATER),
    "queen-bee": queen_bee,
    "royal-jelly": lambda: (
        shape(GLASS, oval(50, 44, 27, 28))
        .add(("#c9a2f5", "#6f42b8"), ImageChops.darker(oval(50, 50, 43, 39), box(0, 52, 99, 99, 0)))
        .add(HONEY, polygon([(39, 78), (36, 62), (44, 68), (50, 60), (56, 68), (64, 62), (61, 78)]))
    ),
    "study": study,
    "wasp": lambda: wasp(HONEY),
    "wasp-nest": wasp_nest,
    "wildflower": wildflower,
    "workbench": workbench,
}
# The colour of the cell behind each technology, and the icon in it.
TECHNOLOGIES = {
    "amber-polishing": (TEAL, "amber-lantern"),
    "beekeeping": (LEAF, "beehive"),
    "brassworking": (TEAL, "brass-gear"),
    "candlelight": (("#6a68c4", "#2c2a66"), "candle"),
    "clockwork-bees": (HONEY, "clockwork-bee"),
    "heathermoor-discovery": (("#6a68c4", "#2c2a66"), "heathermoor"),
    "honey-extraction": (BRICK, "honey"),
    "honeycomb-productivity": (("#c9a2f5", "#6f42b8"), "honeycomb"),
    "pollination": (WATER, "wildflower"),
    "queen-rearing": (PETAL, "queen-bee"),
    "tinkering": (WAX, "workbench"),
    "waterworks": (WATER, "kettle"),
}


def in_cell(paint: Paint, picture: Picture) -> Picture:
    """Return a technology's icon: the picture inside a honeycomb cell of this paint."""
    return shape(WAX, hexagon(50, 50, 47)).fill(paint, hexagon(50, 50, 42)).place(picture, 50, 49, 64)


def main() -> None:
    """Draw every icon and the thumbnail, and write them into the example mod."""
    pictures = {name: draw() for name, draw in ICONS.items()}
    for name, picture in pictures.items():
        picture.save(MOD / "graphics" / "icons" / f"{name}.png", 64)
    technologies = {name: in_cell(paint, pictures[icon]) for name, (paint, icon) in TECHNOLOGIES.items()}
    for name, picture in (technologies | {name: pictures[name] for name in ("jar", "jar-contents")}).items():
        picture.save(MOD / "graphics" / "technology" / f"{name}.png", 128)
    thumbnail = Picture().fill(TEAL, box(0, 0, 100, 100, 0)).place(pictures["honeycomb"], 62, 38, 72)
    thumbnail.place(pictures["queen-bee"], 38, 64, 68).save(MOD / "thumbnail.png", 144)


if __name__ == "__main__":
    main()
