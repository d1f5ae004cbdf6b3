"""Time what a Python user would run in place of workbench.

Usage: peers.py JOB EXPRESSION.tsv OUTCOMES.tsv REPEATS

Prints as JSON the best time over the repeats, on one thread and on two.
Only the job is timed: not imports, nor loading unless loading is the job.
"""

import hashlib
import json
import sys
import time
from dataclasses import dataclass
from typing import Callable

import numpy as np
import pandas as pd  # type: ignore[import]
from numpy.typing import NDArray
from sklearn import set_config  # type: ignore[import]
from sklearn.linear_model import RidgeCV  # type: ignore[import]
from sklearn.preprocessing import StandardScaler  # type: ignore[import]
from threadpoolctl import threadpool_limits  # type: ignore[import]

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Errors = dict[str, float]

ENOUGH_SECONDS = 10  # on one number of threads, to end the repeats early
GRID = np.logspace(-5, 5, 300)


@dataclass
class Study:
    """The samples that have the first outcome, one in each row of x."""

    path: str
    ids: list[str]
    x: Floats
    y: Floats


def read_table(path: str) -> pd.DataFrame:
    return pd.read_csv(path, sep="\t", index_col=0)


def load(expression: str, outcomes: str) -> Study:
    # Ids such as 01005 must stay text.
    y = pd.read_csv(outcomes, sep="\t", dtype=str)
    ids = list(y.iloc[:, 0])
    x = np.ascontiguousarray(read_table(expression)[ids].to_numpy().T)
    return Study(expression, ids, x, y.iloc[:, 1].to_numpy(dtype=float))


def fit_and_predict(x: Floats, y: Floats, new: Floats) -> None:
    scaler = StandardScaler()
    # Unit variance instead of unit norm multiplies the penalties by n.
    model = RidgeCV(alphas=GRID * len(y)).fit(scaler.fit_transform(x), y)
    model.predict(scaler.transform(new))


def single(study: Study) -> Errors:
    fit_and_predict(study.x, study.y, study.x[:1])
    return {}


def refit(study: Study) -> Errors:
    for i in range(len(study.y)):
        rest = np.arange(len(study.y)) != i
        fit_and_predict(study.x[rest], study.y[rest], study.x[i:i + 1])
    return {}


def read(study: Study) -> Errors:
    read_table(study.path)
    return {}


def syrk(study: Study) -> Errors:
    # NumPy hands a matrix times its own transpose to dsyrk.
    np.matmul(study.x, study.x.T)
    return {}


def ridge_paths(
    gram: Floats, y: Floats, train: Indices, test: Indices
) -> tuple[Floats, float]:
    """Return the test rows' paths over GRID and, apart, the intercept."""
    inner, cross = gram[np.ix_(train, train)], gram[np.ix_(test, train)]
    means = inner.mean(axis=0)
    inner -= means
    inner -= inner.mean(axis=1, keepdims=True)
    cross -= means
    cross -= cross.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(inner)
    # Centring leaves one zero eigenvalue, the first.
    values, vectors = values[1:], vectors[:, 1:]
    intercept = float(y[train].mean())
    weights = (y[train] - intercept) @ vectors
    shrink = 1 / (values[:, None] + GRID)
    return (cross @ vectors * weights) @ shrink, intercept


def select_pav(path: Floats) -> int:
    bound = 2 * GRID * np.abs(path)
    order = np.argsort(bound, kind="stable")[::-1]
    lower = np.maximum.accumulate((path - bound)[order])
    upper = np.minimum.accumulate((path + bound)[order])
    return int(order[np.count_nonzero(lower <= upper) - 1])


def select_cv(gram: Floats, y: Floats, train: Indices, folds: Indices) -> int:
    loss = np.zeros_like(GRID)
    for fold in np.unique(folds):
        fit, test = train[folds != fold], train[folds == fold]
        paths, intercept = ridge_paths(gram, y, fit, test)
        loss += np.abs(paths + (intercept - y[test, None])).sum(axis=0)
    return int(loss.argmin())


def nested(study: Study) -> Errors:
    """Evaluate the default methods by leave-one-out, scaling in each fold.

    Each fold costs one pass over the data and one dsyrk: its norms follow
    from the totals, and it is centred on the Gram matrix.
    """
    y, n = study.y, len(study.y)
    digests = [hashlib.sha256(f"1:{i}".encode()).hexdigest()
               for i in study.ids]
    position = np.argsort(np.argsort(digests))
    centred = study.x - study.x.mean(axis=0)
    squares = np.einsum("ij,ij->j", centred, centred)
    scaled = np.empty_like(centred)
    errors = dict.fromkeys(["pav", "cv5", "cv10", "mean"], 0.0)
    for i in range(n):
        norms = np.sqrt(squares - centred[i] ** 2 * (n / (n - 1)))
        np.multiply(centred, 1 / norms, out=scaled)
        gram, train = scaled @ scaled.T, np.delete(np.arange(n), i)
        (path,), intercept = ridge_paths(gram, y, train, np.array([i]))
        chosen = {"pav": path[select_pav(path)], "mean": 0.0}
        for k in 5, 10:
            best = select_cv(gram, y, train, position[train] % k)
            chosen[f"cv{k}"] = path[best]
        for method, value in chosen.items():
            errors[method] += abs(value + intercept - y[i]) / n
    return errors


JOBS: dict[str, Callable[[Study], Errors]] = {
    job.__name__: job for job in (single, refit, read, syrk, nested)
}


def main(job: str, expression: str, outcomes: str, repeats: str) -> None:
    set_config(assume_finite=True)
    study = load(expression, outcomes)
    times = []
    for threads in 1, 2:
        with threadpool_limits(threads):
            deadline = time.perf_counter() + ENOUGH_SECONDS
            for _ in range(int(repeats)):
                start = time.perf_counter()
                errors = JOBS[job](study)
                times.append(time.perf_counter() - start)
                if time.perf_counter() > deadline:
                    break
    json.dump({"seconds": min(times), "errors": errors}, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
