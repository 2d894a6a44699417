"""Checks the tree against docs/architecture.md: which folder may include which, and who may name a chip."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# Each layer may include those that it lists, and whatever they may.
LAYERS = {
    "core/base": [],
    "core/bus": ["core/base"],
    "core/chip": ["core/bus"],
    "core/panel": ["core/chip"],
    "core/graphics": ["core/chip"],
    "core/drivers": ["core/chip"],
    "core/script": ["core/panel", "core/graphics"],
    "core/edit": ["core/script"],
    "core/timeline": ["core/script"],
    "core/bridge": ["core/edit"],
    "core/export": ["core/script", "core/drivers"],
    "core/import": ["core/script", "core/drivers"],
    "core/check": ["core/edit"],
    "core/capture": ["core/check"],
    "core/receiver": ["core/timeline"],
    "core/run": ["core/capture"],
    "app/avr": ["core/run"],
    "app/library": ["core/receiver", "core/check"],
    "app/shared": ["core/receiver", "core/run", "core/bridge", "core/export", "core/import"],
    "widgets": ["core/receiver", "core/run", "core/bridge", "core/export", "core/import"],
    "app/cli": ["app/shared"],
    "app/gui": ["app/shared", "widgets"],
}
WITHOUT_QT = ("core/", "app/library", "app/avr")
# A chip looked up by a fixed name, or compared with one.
CHIP_IDENTITY = re.compile(r'(chipNamed\(|[=!]= *|starts_with\()"(ssd1|sh11)|(ssd1\d{3}|sh11\d\d)\(\) *[=!]=', re.I)


def layer_of(path: str) -> str | None:
    return next((layer for layer in LAYERS if path.startswith(layer + "/")), None)


def reach(layer: str) -> set[str]:
    return {layer}.union(*(reach(lower) for lower in LAYERS[layer]))


def faults_in(layer: str, line: str) -> Iterator[str]:
    if included := re.match(r'#include "(.*/.*)"', line):
        target = layer_of(included[1]) or layer_of("core/" + included[1])
        if target not in reach(layer):
            yield f"{layer} may not include {included[1]}"
    if line.startswith("#include <Q") and layer.startswith(WITHOUT_QT):
        yield f"{layer} may not use Qt"
    if layer != "core/chip" and CHIP_IDENTITY.search(line):
        yield "only core/chip may ask which chip it has; ask for a trait or a command"


def faults() -> Iterator[str]:
    for top in ("core", "widgets", "app"):
        for path in sorted((ROOT / top).rglob("*")):
            name = path.relative_to(ROOT).as_posix()
            layer = layer_of(name)
            if path.is_symlink():
                yield f"{name}: this is a symbolic link, which a checkout on Windows may lose"
            elif path.suffix not in (".cpp", ".h"):
                continue
            elif layer is None:
                yield f"{name}: its folder is in no layer; add it to tests/lint/layers.py"
            else:
                for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
                    yield from (f"{name}:{number}: {fault}" for fault in faults_in(layer, line))


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or 0)
