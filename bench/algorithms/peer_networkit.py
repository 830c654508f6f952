"""Times NetworKit. The arguments are a file of relationships, the number of nodes and of cores, and a workload."""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

import networkit as nk
import numpy as np

RUNS, PATIENCE = 5, 8.0


def page_rank(graph: nk.Graph) -> nk.centrality.PageRank:
    algorithm = nk.centrality.PageRank(graph, damp=0.85, tol=0)
    algorithm.maxIterations = 19  # GDS counts the starting scores as the first of its 20
    return algorithm


def triangles(algorithm: nk.centrality.LocalClusteringCoefficient, graph: nk.Graph) -> float:
    corners = (score * graph.degree(u) * (graph.degree(u) - 1) / 2 for u, score in enumerate(algorithm.scores()))
    return round(sum(corners) / 3)


# Whether the graph is directed, the algorithm, and its answer.
WORKLOADS: dict[str, tuple[bool, Callable[[Any], Any], Callable[[Any, Any], float]]] = {
    "pageRank": (True, page_rank, lambda algorithm, _: max(algorithm.scores()) / np.mean(algorithm.scores())),
    "wcc": (False, nk.components.ParallelConnectedComponents, lambda algorithm, _: algorithm.numberOfComponents()),
    "louvain": (False, nk.community.PLM, lambda a, g: nk.community.Modularity().getQuality(a.getPartition(), g)),
    "triangleCount": (False, lambda graph: nk.centrality.LocalClusteringCoefficient(graph, turbo=True), triangles),
}


def main() -> None:
    file, nodes, cores, name = sys.argv[1:]
    nk.setNumberOfThreads(int(cores))
    ends = np.loadtxt(file, dtype=np.uint64, delimiter=",", skiprows=1, usecols=(0, 1))
    directed, create, answer = WORKLOADS[name]
    graph = nk.Graph(int(nodes), directed=directed)
    graph.addEdges((np.ascontiguousarray(ends[:, 0]), np.ascontiguousarray(ends[:, 1])))
    graph.sortEdges()
    times: list[float] = []
    while len(times) < RUNS and sum(times) < PATIENCE:
        began = time.perf_counter()
        algorithm = create(graph)
        algorithm.run()
        times.append(time.perf_counter() - began)
    print(json.dumps({"Compute": min(times), "Answer": answer(algorithm, graph)}))


main()
