"""The sample files, and what is known of them apart from the report's own code."""

import collections
import os
import pathlib
import subprocess
import sys

FOLDER = pathlib.Path(sys.argv[1]).resolve()
NAMES = ("messina", "net", "hostile")

# The hostile name of spec/support/reported.lua, once its controls and its stray byte are replaced.
HOSTILE = (
    "=1+1 </text></svg></title><img src=x onerror=\"document.title='run'\">&amp; ^J%%d\\P Süd 吊🌉"
    " 0 EOF\ufffd"
)

# Segments hung, sag (m) and horizontal tension (N) of the Messina cable, computed with SciPy.
MESSINA = (
    (0, 291.18008, 1.4640645e9),
    (1, 294.65746, 1.5107684e9),
    (11, 305.66664, 1.9529692e9),
    (21, 302.86482, 2.2698855e9),
    (31, 300.0, 2.3910017e9),
)

Point = collections.namedtuple("Point", "s x y z tension_before tension")


def lua(*arguments, **options):
    """Runs Lua on the checkout."""
    return subprocess.run([os.environ["LUA"], *map(str, arguments)], timeout=120, check=True, **options)


def write(folder, *locale, **options):
    folder.mkdir(parents=True, exist_ok=True)
    lua("spec/formats/samples.lua", folder, *locale, **options)


def listing(name):
    """The points of each cable, by (stage, cable)."""
    cables = collections.defaultdict(list)
    for line in (FOLDER / f"{name}.points").read_text().splitlines():
        stage, cable, *numbers = line.split()
        cables[int(stage), int(cable)].append(Point(*map(float.fromhex, numbers)))
    return cables
