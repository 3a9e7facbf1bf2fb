"""Finds what becomes of one mutant."""

import json
import math
import os
import resource
import signal
import subprocess
from dataclasses import dataclass
from enum import Enum

from .tree import SWITCH, Tree


class Fate(Enum):
    UNCHANGED = "changes no result"
    CRASHES = "crashes, hangs or does not converge"
    MATHEMATICS = "caught by mathematics alone"
    TESTS = "caught only by tests or stored numbers"
    SURVIVES = "survives"


@dataclass(frozen=True)
class Result:
    fate: Fate
    by: str = ""


CASES = "verification/tests/cases"
# Between them they use each built-in rule, and both stated and estimated mesh constants.
VERIFICATIONS = [
    ["smooth"],
    ["layers"],
    [f"{CASES}/uneven_flow.toml"],
    ["layers", "--method", "bakhvalov-shishkin"],
    ["layers", "--method", "fitted"],
    ["layers", "--method", "central"],
    ["smooth", "--method", "uniform-upwind"],
]
# Between them they need all of each estimated constant.
LAYER_CASES = [f"{CASES}/{name}.toml"
               for name in ("slow_upstream", "slow_downstream", "grazing_flow")]
# The quickest of the label `quick` come first, each with the seconds after which it has hung.
CTEST = ["ctest", "--stop-on-failure", "--timeout", "120", "-L", "quick"]
TESTS = [
    (["bin/annulus_solver_tests", "--gtest_fail_fast"], 30),
    ([*CTEST, "-R", "^(audit|Study|FirstRel)"], 1800),
    (CTEST, 1800),
]


class Trial:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.program = str(tree.build / "bin/annulus")
        listed = json.loads(self._run(None, [self.program, "verify", "--list", "--format", "json"],
                                      60).stdout)["checks"]
        self.mathematics = [word for check in listed if check["sort"] != "conformance"
                            for word in ("--only", check["name"])]
        self.expected = self._probe(None) or []
        # Or a test that is red anyway would pass for a catch of every mutant.
        control = self._by_mathematics(None) or self._by_tests(None, TESTS[::2])
        if not self.expected or control:
            raise RuntimeError(f"it fails without a mutant: {control or 'the probe'}")

    def _run(self, name: str | None, command: list[str],
             seconds: float) -> subprocess.CompletedProcess[str]:
        """A command that runs out of time is ended, with its children."""
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"} | ({SWITCH: name} if name else {})
        folder = self.tree.root if command[0] == self.program else self.tree.build
        with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL, text=True, errors="replace",
                              start_new_session=True) as process:
            if hasattr(resource, "prlimit"):  # a mutant may allocate without end
                resource.prlimit(process.pid, resource.RLIMIT_DATA, (6 << 30, 6 << 30))
            try:
                output = process.communicate(timeout=seconds)[0]
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                output = process.communicate()[0]
        return subprocess.CompletedProcess(command, process.returncode, output)

    def _probe(self, name: str | None) -> list[list[float]] | None:
        run = self._run(name, ["bin/annulus_mutation_probe"], 10)  # it needs under half a second
        if run.returncode != 0:
            return None
        return [[float(word) for word in line.split()] for line in run.stdout.splitlines()]

    def _is_unchanged(self, found: list[list[float]]) -> bool:
        # Four solves, each good to 1e-9.
        return len(found) == len(self.expected) and all(
            math.isclose(value, expected, rel_tol=0, abs_tol=4e-9 * scale)
            for (value, _), (expected, scale) in zip(found, self.expected))

    def _by_mathematics(self, name: str | None) -> str:
        for arguments, checks in [(LAYER_CASES, ["--only", "mesh.layer-width"]),
                                  *((words, self.mathematics) for words in VERIFICATIONS)]:
            run = self._run(name, [self.program, "verify", "--quick", "--threads", "1", "--format",
                                   "json", *arguments, *checks], 40)
            if run.returncode != 1:
                continue  # a crash or a time-out is no catch
            for check in json.loads(run.stdout)["checks"]:
                if check["status"] == "fail" and not check.get("could_not_measure"):
                    return " ".join([check["name"], *(w for w in arguments[1:] if "/" not in w)])
        return ""

    def _by_tests(self, name: str | None, commands: list[tuple[list[str], int]]) -> str:
        for command, seconds in commands:
            run = self._run(name, command, seconds)
            if run.returncode != 0:
                failed = [line for line in run.stdout.splitlines()
                          if "FAILED  ]" in line or "***Failed" in line]
                return " ".join(failed[0].split()) if failed else command[0]
        return ""

    def __call__(self, name: str) -> Result:
        found = self._probe(name)
        if found is not None and self._is_unchanged(found):
            return Result(Fate.UNCHANGED)
        if found is not None and (check := self._by_mathematics(name)):
            return Result(Fate.MATHEMATICS, check)
        # One that crashes the probe survives too, unless a test goes red.
        if test := self._by_tests(name, TESTS):
            return Result(Fate.CRASHES if found is None else Fate.TESTS, test)
        return Result(Fate.SURVIVES)
