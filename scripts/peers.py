"""Compare mcsp's exact solver with general solvers, side by side, and print a table.

Every solver gets the same reduced core, one thread and the same time limit. Only the solving is
timed for the peers, while the time of `exact` includes its reductions.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path

FAMILIES = [
    "er-dense n=300",
    "er-sparse n=1000",
    "er-dense n=1000",
    "er-medium n=5000",
    "er-sparse n=10000",
    "contested n=120",
    "contested n=150 degree=20",
    "contested n=220",
    "contested-dense n=240",
    "contested-sparse n=1000",
    "contested n=1000 degree=10",
    "independent-set n=320 degree=9",
]
PEERS = [
    ("HiGHS", "paper"),
    ("HiGHS", "tight"),
    ("HiGHS", "hull"),
    ("CP-SAT", "tight"),
    ("SCIP", "tight"),
]


@dataclass(frozen=True)
class Result:
    solver: str
    value: int
    bound: float
    seconds: float

    @property
    def is_proved(self) -> bool:
        return self.value >= self.bound


def rounded_down(bound: float) -> float:
    return math.floor(bound + 1e-6) if math.isfinite(bound) else math.inf


# highspy and OR-Tools each bring their own copy of HiGHS and cannot share a process. So they are
# imported where they are used, and every call runs in a new process.


def run_highs(model: Path, limit: float) -> tuple[float, float, float]:
    """Give the value, the bound and the seconds. Also leave the model as MPS for OR-Tools."""
    import highspy

    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(model))
    highs.writeModel(str(model.with_suffix(".mps")))
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("time_limit", limit)
    highs.setOptionValue("mip_rel_gap", 0.0)
    start = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - start
    info = highs.getInfo()
    return info.objective_function_value, info.mip_dual_bound, seconds


def run_ortools(name: str, model: Path, limit: float) -> tuple[float, float, float]:
    from ortools.linear_solver.python import model_builder

    program = model_builder.Model()
    if not program.import_from_mps_file(str(model.with_suffix(".mps"))):
        raise RuntimeError(f"OR-Tools cannot read {model}")
    solver = model_builder.Solver("sat" if name == "CP-SAT" else "scip")
    solver.set_solver_specific_parameters(
        "num_workers: 1" if name == "CP-SAT" else "limits/gap = 0"
    )
    solver.set_time_limit_in_seconds(limit)
    start = time.perf_counter()
    status = solver.solve(program)
    seconds = time.perf_counter() - start
    if status not in (model_builder.SolveStatus.OPTIMAL, model_builder.SolveStatus.FEASIBLE):
        return 0.0, math.inf, seconds
    return float(solver.objective_value), float(solver.best_objective_bound), seconds


def run_peer(name: str, model: Path, limit: float) -> Result:
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        if name == "HiGHS":
            value, bound, seconds = pool.submit(run_highs, model, limit).result()
        else:
            value, bound, seconds = pool.submit(run_ortools, name, model, limit).result()
    found = round(value) if math.isfinite(value) else 0
    return Result(f"{name} {model.stem}", found, rounded_down(bound), seconds)


def mcsp(program: str, *arguments: str | Path) -> str:
    done = subprocess.run([program, *arguments], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return done.stdout


def compare(
    program: str, instance: Path, folder: Path, limit: float
) -> tuple[Result, list[Result]]:
    """Give the result of `exact`, and those of the peers."""
    for model in {model for _, model in PEERS}:
        mcsp(program, "export", instance, "--model", model, "-o", folder / f"{model}.lp")
    peers = [run_peer(name, folder / f"{model}.lp", limit) for name, model in PEERS]
    answer = json.loads(mcsp(program, "solve", instance, "--json", "--time-limit", str(limit)))
    ours = Result("exact", answer["value"], answer["upper_bound"], answer["seconds"])
    for peer in peers:
        if peer.value > ours.bound or peer.bound < ours.value:
            sys.exit(f"{instance}: {peer} contradicts {ours}")
    return ours, peers


def fastest_proof(peers: list[Result]) -> Result | None:
    return min((p for p in peers if p.is_proved), key=lambda p: p.seconds, default=None)


def table_row(name: str, core: int, ours: Result, peers: list[Result]) -> str:
    fastest = fastest_proof(peers)
    cells = [
        name,
        core,
        f"{ours.value} / {ours.bound}",
        f"{ours.seconds:.3f}",
        f"{max(p.value for p in peers)} / {min(p.bound for p in peers)}",
        f"{fastest.solver}, {fastest.seconds:.2f}" if fastest else "none",
        f"{fastest.seconds / ours.seconds:.0f}" if fastest and ours.is_proved else "",
    ]
    return "| " + " | ".join(map(str, cells)) + " |"


def closing_line(results: list[tuple[Result, list[Result]]]) -> str:
    proofs = [(ours, fastest) for ours, peers in results if (fastest := fastest_proof(peers))]
    behind = sum(ours.value < max(p.value for p in peers) for ours, peers in results)
    line = (
        f"Of {len(results)} instances, exact proves {sum(ours.is_proved for ours, _ in results)}"
        f" and some peer proves {len(proofs)}. exact has the lower value on {behind}."
    )
    if proofs:
        speed = statistics.geometric_mean(peer.seconds / ours.seconds for ours, peer in proofs)
        line += f" Where a peer has a proof, exact is {speed:.0f} times as fast (geometric mean)."
    return line


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="instances, in place of generated ones")
    parser.add_argument("--mcsp", default="mcsp", help="the program")
    parser.add_argument("--seed", default="1", help="the generators' seed")
    parser.add_argument("--time-limit", type=float, default=15.0, help="seconds for each solver")
    options = parser.parse_args()

    print(
        "| Instance | Core | `exact` value / bound | s | Peers' best | Fastest proof, s | Times |"
    )
    print("|---|--:|--:|--:|--:|---|--:|")
    results = []
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for source in options.files or FAMILIES:
            if isinstance(source, Path):
                name, instance = source.stem, source
            else:
                name, instance = f"`{source}`", folder / "generated.mcsp"
                mcsp(
                    options.mcsp,
                    "generate",
                    *source.split(),
                    "--seed",
                    options.seed,
                    "-o",
                    instance,
                )
            core = json.loads(mcsp(options.mcsp, "info", instance, "--json"))["core_vertices"]
            results.append(compare(options.mcsp, instance, folder, options.time_limit))
            print(table_row(name, core, *results[-1]), flush=True)
    print(f"\n{closing_line(results)}")


if __name__ == "__main__":
    main()
