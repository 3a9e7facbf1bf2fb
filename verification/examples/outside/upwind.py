"""Hegarty and O'Riordan's method in NumPy and SciPy. It shares no code with Annulus."""

import runpy
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import io, sparse
from scipy.interpolate import RegularGridInterpolator
from scipy.sparse.linalg import spsolve

Array = NDArray[np.float64]


def shishkin_mesh(p: dict[str, Any], n: int) -> Array:
    """The nodes' distances from the inner circle."""
    width = p["R2"] - p["R1"]
    inner = min(width / 4, p["inner_constant"] * p["eps"] * np.log(n))
    outer = min(width / 4, p["outer_constant"] * p["eps"] * np.log(n))
    return np.interp(np.arange(n + 1), [0, n / 4, 3 * n / 4, n], [0, inner, width - outer, width])


def upwind(diffusion: Array, velocity: Array, behind: Array, ahead: Array) -> tuple[Array, Array]:
    """The weights of the two neighbours in -diffusion u'' + velocity u'."""
    spread = 2 * diffusion / (behind + ahead)
    return (spread + np.maximum(velocity, 0)) / behind, (spread + np.maximum(-velocity, 0)) / ahead


def solve(p: dict[str, Any], n: int) -> tuple[RegularGridInterpolator, sparse.csc_matrix]:
    """U as a function of (r - R1, theta), and the matrix. `p` holds the names of problem.py."""
    depth, angles = shishkin_mesh(p, n), np.linspace(0, 2 * np.pi, n + 1)
    r, theta = np.meshgrid(p["R1"] + depth[1:-1], angles[:-1], indexing="ij")
    cos, sin, h, k = np.cos(theta), np.sin(theta), np.diff(depth)[:, None], angles[1]
    x, y, eps = r * cos, r * sin, p["eps"]
    vx, vy = p["vx"](x, y), p["vy"](x, y)
    weights = (*upwind(eps, vx * cos + vy * sin - eps / r, h[:-1], h[1:]),
               *upwind(eps / r**2, (vy * cos - vx * sin) / r, k, k))
    diagonal = sum(weights) + p["b"](x, y)

    # Each row is divided by its diagonal, so the rows of the circles need nothing more.
    node = np.arange((n + 1) * n).reshape(n + 1, n)
    own = node[1:-1]
    neighbours = node[:-2], node[2:], np.roll(own, 1, axis=1), np.roll(own, -1, axis=1)
    matrix = sparse.identity(node.size, format="csc")
    for weight, other in zip(weights, neighbours):
        entries = (weight / diagonal).ravel(), (own.ravel(), other.ravel())
        matrix -= sparse.csc_matrix(entries, shape=matrix.shape)
    rhs = np.vstack([p["inner"](cos[0], sin[0]), p["f"](x, y) / diagonal,
                     p["outer"](cos[0], sin[0])])
    u = spsolve(matrix, rhs.ravel()).reshape(node.shape)
    closed = np.hstack([u, u[:, :1]])
    interpolant = RegularGridInterpolator((depth, angles), closed, bounds_error=False,
                                          fill_value=None)
    return interpolant, matrix


if __name__ == "__main__":
    folder = Path(sys.argv[-1])
    problem = runpy.run_path(str(folder / "problem.py"))
    start = time.perf_counter()
    solution, rows = solve(problem, problem["n"])
    (folder / "seconds.txt").write_text(f"{time.perf_counter() - start}\n")
    np.savetxt(folder / "values.txt", solution(np.loadtxt(folder / "points.txt")[:, [3, 2]]))
    if problem["n"] <= 64:  # Annulus reads no larger one
        io.mmwrite(folder / "matrix.mtx", rows, precision=17)
