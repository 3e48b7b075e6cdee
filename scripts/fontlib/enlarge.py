"""Derives a larger glyph from a 5x7 one, by retracing its strokes on a finer grid."""
from typing import Dict, Iterator, NamedTuple, Set, Tuple

from .art import Dot, Glyph, Size


class Grid(NamedTuple):
    columns: Tuple[int, ...]  # where each column and row of the 5x7 glyph goes
    rows: Tuple[int, ...]
    pen: int  # the thickness of a stroke

    def place(self, dot: Dot) -> Dot:
        return self.columns[dot[0]], self.rows[dot[1]]


GRIDS: Dict[Size, Grid] = {
    Size(7, 7): Grid((0, 1, 3, 5, 6), (0, 1, 2, 3, 4, 5, 6), 1),
    Size(7, 15): Grid((0, 1, 3, 5, 6), (0, 2, 4, 6, 8, 10, 12), 1),
    Size(10, 14): Grid((0, 2, 4, 6, 8), (0, 2, 4, 6, 8, 10, 12), 2),
}


def strokes(glyph: Glyph) -> Iterator[Tuple[Dot, Dot]]:
    """Pairs of neighbours. A diagonal counts unless the ink already goes round that corner."""
    for x, y in glyph:
        for dx, dy in (0, 0), (1, 0), (0, 1), (1, 1), (-1, 1):
            corners = {(x + dx, y), (x, y + dy)}
            if (x + dx, y + dy) in glyph and not (dx and dy and len(corners & glyph) == 1):
                yield (x, y), (x + dx, y + dy)


def halfway(a: int, b: int, extent: int) -> int:
    """Rounds away from the glyph's middle, which keeps bowls full and symmetry whole."""
    return (a + b + (a + b > extent)) // 2


def enlarge(glyph: Glyph, size: Size) -> Glyph:
    grid = GRIDS[size]
    path: Set[Dot] = set()
    for start, end in strokes(glyph):
        (x0, y0), (x1, y1) = grid.place(start), grid.place(end)
        path |= {(x0, y0), (x1, y1),
                 (halfway(x0, x1, grid.columns[-1]), halfway(y0, y1, grid.rows[-1]))}
    return frozenset((x + dx, y + dy) for x, y in path
                     for dx in range(grid.pen) for dy in range(grid.pen))
