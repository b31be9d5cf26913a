"""Colours that stay apart for colour-blind readers: Okabe and Ito's set, less its pale yellow."""

BLUE = "#0072b2"
VERMILION = "#d55e00"
GREEN = "#009e73"
PURPLE = "#cc79a7"
ORANGE = "#e69f00"
SKY = "#56b4e9"
BLACK = "#000000"
GREY = "#777777"
YELLOW = "#f0e442"  # for shading only: as a line it is too faint

CYCLE = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK, GREY)
NAMED = dict(zip(("blue", "red", "green", "purple", "orange", "sky", "black", "grey"), CYCLE, strict=True))
SHADES = NAMED | {"yellow": YELLOW}

RULE = "#c4c4c4"
FAINT = "#e6e6e6"


def of_class(index: int) -> str:
    """The colour of a zone or a facies. After seven, the same come again darker."""
    colours = [colour for colour in CYCLE if colour != BLACK]
    turn, place = divmod(index, len(colours))
    channels = bytes.fromhex(colours[place][1:])
    return "#" + bytes(channel // (1 + turn % 2) for channel in channels).hex()
