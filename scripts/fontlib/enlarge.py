"""Derives a larger glyph from a 5x7 one, by retracing its strokes on a finer grid."""
from typing import Dict, Iterator, NamedTuple, Tuple

from .art import Dot, Glyph, Size


class Grid(NamedTuple):
    columns: Tuple[int, ...]  # where each column and row of the 5x7 glyph goes
    rows: Tuple[int, ...]
    pen: int  # the thickness of a stroke


GRIDS: Dict[Size, Grid] = {
    Size(7, 7): Grid((0, 1, 3, 5, 6), (0, 1, 2, 3, 4, 5, 6), 1),
    Size(7, 15): Grid((0, 1, 3, 5, 6), (0, 2, 4, 6, 8, 10, 12), 1),
    Size(10, 14): Grid((0, 2, 4, 6, 8), (0, 2, 4, 6, 8, 10, 12), 2),
}

# For capitals that must leave room for an accent.
SHORT_GRIDS: Dict[Size, Grid] = {
    Size(7, 15): GRIDS[Size(7, 15)]._replace(rows=(3, 4, 6, 7, 9, 11, 12)),
    Size(10, 14): GRIDS[Size(10, 14)]._replace(rows=(3, 4, 6, 7, 9, 11, 12)),
}


def strokes(glyph: Glyph) -> Iterator[Tuple[Dot, Dot]]:
    """Pairs of neighbours. A diagonal counts unless a stroke already goes round that corner."""
    for x, y in glyph:
        for dx, dy in (0, 0), (1, 0), (0, 1), (1, 1), (-1, 1):
            corners = {(x + dx, y), (x, y + dy)}
            if (x + dx, y + dy) in glyph and not (dx and dy and len(corners & glyph) == 1):
                yield (x, y), (x + dx, y + dy)


def halfway(stops: Tuple[int, ...], start: int, end: int) -> int:
    """Rounds away from the glyph's middle, which keeps bowls full and symmetry whole."""
    total = stops[start] + stops[end]
    return (total + (total > stops[0] + stops[-1])) // 2


def path(glyph: Glyph, grid: Grid) -> Iterator[Dot]:
    columns, rows = grid.columns, grid.rows
    for (x0, y0), (x1, y1) in strokes(glyph):
        yield columns[x0], rows[y0]
        if abs(columns[x1] - columns[x0]) > 1 or rows[y1] - rows[y0] > 1:
            yield halfway(columns, x0, x1), halfway(rows, y0, y1)


def enlarge(glyph: Glyph, grid: Grid) -> Glyph:
    return frozenset((x + dx, y + dy) for x, y in path(glyph, grid)
                     for dx in range(grid.pen) for dy in range(grid.pen))
