"""Runs and times queries on Ladybug or FalkorDB, for the benchmark.

Arguments: the system, its file or port, and "read" or "write". The first line printed gives the version. Each
line read is a request, as Client.Run in system.go describes it, and gets one line back. Times are nanoseconds.
"""

import json
import sys
import time
from collections.abc import Callable
from decimal import Decimal
from typing import Any, Protocol

Params = dict[str, Any]
Rows = list[list[Any]]


class Peer(Protocol):
    version: str

    def prepare(self, text: str, params: Params, limit_ms: int) -> Callable[[], Rows]:
        """Does all that need not be timed. The result raises TimeoutError after limit_ms, unless that is 0."""

    def plain(self, value: object) -> object:
        """Turns a value into an integer, a string, or the map of a node's properties."""

    def close(self) -> None: ...


class Ladybug:
    def __init__(self, path: str, writable: bool) -> None:
        import ladybug

        self.version = f"Ladybug {ladybug.__version__}"
        self.database = ladybug.Database(path, read_only=not writable, buffer_pool_size=8 << 30)
        self.connection = ladybug.Connection(self.database)

    def prepare(self, text: str, params: Params, limit_ms: int) -> Callable[[], Rows]:
        self.connection.set_query_timeout(limit_ms)

        def run() -> Rows:
            try:
                # The connection keeps a prepared statement for each text.
                with self.connection.execute(text, params) as result:
                    return result.get_all()
            except RuntimeError as error:
                if "Interrupted" in str(error):
                    raise TimeoutError from error
                raise

        return run

    def plain(self, value: object) -> object:
        if isinstance(value, dict):
            return {key: item for key, item in value.items() if not key.startswith("_")}
        return int(value) if isinstance(value, Decimal) else value

    def close(self) -> None:
        self.connection.close()
        self.database.close()


class FalkorDB:
    """Uses the bare protocol with a parser in C, so that little of the time is Python's."""

    def __init__(self, port: str, writable: bool) -> None:
        import redis

        self.refusal = redis.ResponseError
        self.writable = writable
        self.connection = redis.Connection(
            host="127.0.0.1", port=int(port), decode_responses=True, protocol=2, socket_timeout=None
        )
        number = next(module[3] for module in self.call("MODULE", "LIST") if module[1] == "graph")
        self.version = f"FalkorDB {number // 10000}.{number // 100 % 100}.{number % 100}"
        self.await_indexes()

    def call(self, *command: str | int) -> list[Any]:
        self.connection.send_command(*command)
        return self.connection.read_response()

    def await_indexes(self) -> None:
        pending = "CALL db.indexes() YIELD status WHERE status <> 'OPERATIONAL' RETURN status"
        for _ in range(36000):
            if not self.call("GRAPH.RO_QUERY", "bench", pending)[1]:
                return
            time.sleep(0.1)
        raise TimeoutError("FalkorDB has not built its indexes")

    def prepare(self, text: str, params: Params, limit_ms: int) -> Callable[[], Rows]:
        if params:
            text = "CYPHER " + " ".join(f"{name}={int(value)}" for name, value in params.items()) + " " + text
        command = "GRAPH.QUERY" if self.writable else "GRAPH.RO_QUERY"

        def run() -> Rows:
            try:
                reply = self.call(command, "bench", text, "TIMEOUT", limit_ms)
            except self.refusal as error:
                if "timed out" in str(error):
                    raise TimeoutError from error
                raise
            return reply[1] if len(reply) > 1 else []

        return run

    def plain(self, value: object) -> object:
        if isinstance(value, list):
            return dict(dict(value)["properties"])
        # A sum is a float, which comes as text. No text in the graph is a number.
        return int(value) if isinstance(value, str) and value.isdigit() else value

    def close(self) -> None:
        if self.writable:
            self.await_indexes()
            self.call("SAVE")


def answer(peer: Peer, text: str, param_sets: list[Params | None], limit: int) -> list[dict[str, Any]]:
    replies: list[dict[str, Any]] = []
    total = 0
    for params in param_sets:
        run = peer.prepare(text, params or {}, limit // 1_000_000)
        began = time.perf_counter_ns()
        try:
            rows, timed_out = run(), False
        except TimeoutError:
            rows, timed_out = [], True
        took = time.perf_counter_ns() - began
        kept = [[peer.plain(value) for value in row] for row in rows] if limit else None
        replies.append({"Took": took, "Rows": kept, "TimedOut": timed_out})
        total += took
        if limit and total >= limit:
            break
    return replies


def main() -> None:
    system, place, mode = sys.argv[1:]
    peer: Peer = Ladybug(place, mode == "write") if system == "ladybug" else FalkorDB(place, mode == "write")
    print(json.dumps({"Version": peer.version}), flush=True)
    for line in sys.stdin:
        request = json.loads(line)
        try:
            reply = json.dumps({"Replies": answer(peer, request["text"], request["params"], request["limit"])})
        except Exception as error:  # the benchmark records a peer's failure and goes on
            reply = json.dumps({"Error": f"{type(error).__name__}: {error}"})
        print(reply, flush=True)
    peer.close()


if __name__ == "__main__":
    main()
