"""A copy of the work tree, built with all the mutants behind one run-time switch."""

import json
import os
import re
import shlex
import subprocess
from pathlib import Path

from .mutants import Mutant

SWITCH = "ANNULUS_MUTANT"
PREAMBLE = f"""#pragma GCC system_header
#ifndef ANNULUS_MUTANT_SWITCH
#define ANNULUS_MUTANT_SWITCH
#include <cstdlib>
inline const long annulus_mutant =
    std::getenv("{SWITCH}") ? std::strtol(std::getenv("{SWITCH}"), nullptr, 16) : -1;
#endif
#line 1
"""


def instrumented(text: bytes, mutants: list[Mutant], start: int, end: int) -> bytes:
    """Expressions nest, so an outer mutant's unchanged branch holds the inner ones."""
    result = b""
    rest = sorted(mutants, key=lambda m: (m.start, -m.end))
    while rest:
        outer = rest.pop(0)
        inner = [m for m in rest if m.end <= outer.end]
        rest = [m for m in rest if m.start >= outer.end]
        # On one line, so that the compiler's line numbers stay those of the source.
        changed = " ".join(re.sub(r"//.*", "", outer.replacement).split())
        result += text[start:outer.start]
        result += f"(annulus_mutant == 0x{outer.name} ? ({changed}) : (".encode()
        result += instrumented(text, inner, outer.start, outer.end) + b"))"
        start = outer.end
    return result + text[start:end]


class Tree:
    def __init__(self, original: Path, home: Path) -> None:
        self.original = original
        self.root = home / "source"
        self.build = self.root / "build"
        self.log = home / "build.log"

    def _write(self, file: str, content: bytes) -> None:
        path = self.root / file
        if not path.exists() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            path.chmod((self.original / file).stat().st_mode)

    def configure(self, mutable: list[str]) -> list[str]:
        """Copies the work tree, and returns flags with which any of its sources parses."""
        listed = subprocess.run(["git", "ls-files", "-z", "--cached", "--others",
                                 "--exclude-standard"], cwd=self.original, check=True,
                                capture_output=True, text=True).stdout.split("\0")
        files = {file for file in listed if (self.original / file).is_file()}
        for path in self.root.rglob("*"):
            if path.is_file() and self.build not in path.parents:
                if str(path.relative_to(self.root)) not in files:
                    path.unlink()
        for file in files:
            if file not in mutable or not (self.root / file).exists():
                self._write(file, (self.original / file).read_bytes())
        subprocess.run(["cmake", "--preset", "release", "-DANNULUS_BUILD_BENCHMARKS=OFF",
                        "-DANNULUS_WITH_HYPRE=OFF"], cwd=self.root, check=True,
                       stdout=subprocess.DEVNULL)
        flags = ["-std=c++20"]
        for entry in json.loads((self.build / "compile_commands.json").read_text()):
            words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
            flags += [word.replace(str(self.root), str(self.original)) for word in words
                      if word.startswith(("-I", "-isystem"))]
        return list(dict.fromkeys(flags))

    def compile(self, files: list[str], mutants: list[Mutant]) -> list[Mutant]:
        """Returns the mutants on the lines that the compiler refused; none if it built."""
        for file in files:
            text = (self.original / file).read_bytes()
            own = [m for m in mutants if m.file == file]
            self._write(file, PREAMBLE.encode() + instrumented(text, own, 0, len(text)))
        # The libraries first, since the rest takes minutes and holds no mutant.
        for targets in (["annulus_verify"], ["all", "annulus_mutation_probe"]):
            build = subprocess.run(["ninja", "-k0", f"-j{os.cpu_count()}", *targets],
                                   cwd=self.build, capture_output=True, text=True)
            self.log.write_text(build.stdout)
            if build.returncode == 0:
                continue
            places = re.findall(r"^(\S+?):(\d+):\d+: +(?:error|required from here)", build.stdout,
                                re.MULTILINE)
            refused = [m for m in mutants if any(
                file.endswith(Path(m.file).name)
                and 0 <= int(line) - m.line <= m.original.count("\n") for file, line in places)]
            if not refused:
                raise RuntimeError(f"the tree does not build; see {self.log}")
            return refused
        return []
