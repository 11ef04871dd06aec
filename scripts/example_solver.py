"""An external solver for mcsp: flips single edges while that loses no vertex.

Usage: example_solver.py INSTANCE SOLUTION SEED TIME_LIMIT
"""

import random
import sys
import time
from pathlib import Path

Edge = tuple[int, int]
SWEEPS = 50


def read_instance(path: Path) -> tuple[dict[int, int], list[Edge], list[Edge]]:
    """Give each vertex's vote (1 in M, -1 outside), the fixed and the optional edges."""
    vote: dict[int, int] = {}
    edges: dict[str, list[Edge]] = {"f": [], "o": []}
    for line in path.read_text(encoding="utf-8").split("\n"):
        kind, *words = line.split() or ["c"]
        if kind == "p":
            vote = dict.fromkeys(range(1, int(words[1]) + 1), -1)
        elif kind == "m":
            vote.update(dict.fromkeys(map(int, words), 1))
        elif kind in edges:
            edges[kind].append((int(words[0]), int(words[1])))
    return vote, edges["f"], edges["o"]


def climb(path: Path, rng: random.Random, deadline: float) -> set[Edge]:
    """Give the optional edges to take."""
    vote, fixed, optional = read_instance(path)
    balance = dict(vote)

    def change(u: int, v: int, sign: int) -> int:
        """Add or remove an edge, and give the number of vertices that this wins."""
        before = (balance[u] >= 0) + (balance[v] >= 0)
        balance[u] += sign * vote[v]
        balance[v] += sign * vote[u]
        return (balance[u] >= 0) + (balance[v] >= 0) - before

    for edge in fixed:
        change(*edge, 1)
    taken: set[Edge] = set()
    for edge in rng.choices(optional, k=SWEEPS * len(optional)):
        if time.monotonic() > deadline:
            break
        sign = -1 if edge in taken else 1
        if change(*edge, sign) < 0:
            change(*edge, -sign)
        else:
            taken ^= {edge}
    return taken


def main() -> None:
    instance, solution, seed, time_limit = sys.argv[1:]
    deadline = time.monotonic() + 0.9 * float(time_limit)
    taken = climb(Path(instance), random.Random(int(seed)), deadline)
    Path(solution).write_text("".join(f"e {u} {v}\n" for u, v in sorted(taken)))


if __name__ == "__main__":
    main()
