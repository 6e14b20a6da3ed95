"""What goes on beside a long call: its progress is shown, and Ctrl-C stops it."""

import threading
import time
from concurrent.futures import Future
from typing import Any, Callable

_QUIET_SECONDS = 2.0
_POLL_SECONDS = 0.1


class Stopped(BaseException):
    """Ends work that nobody waits for any longer."""


class Progress:
    """A bar, which appears only once the work has taken a while."""

    def __init__(self, name: str, shown: bool):
        self._name, self._shown, self._start = name, shown, time.monotonic()
        self._bar: Any = None

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: Any) -> None:
        self._shown = False
        if self._bar is not None:
            self._bar.close()

    def show(self, fraction: float, note: str) -> None:
        if not self._shown or time.monotonic() - self._start < _QUIET_SECONDS:
            return
        if self._bar is None:
            import warnings

            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # Of a notebook without widgets, which gets a bar of text.
                from tqdm.auto import tqdm
            self._bar = tqdm(
                total=1.0,
                desc=self._name,
                leave=False,
                miniters=0,
                bar_format="{l_bar}{bar}| {elapsed}{postfix}",
            )
        self._bar.set_postfix_str(note, refresh=False)
        self._bar.update(min(max(fraction, 0.0), 1.0) - self._bar.n)


def in_background(
    work: Callable[[threading.Event], Any],
    while_waiting: Callable[[], None] = lambda: None,
    threads: int = 1,
) -> Any:
    """Waits for work that cannot look at signals. Its event is set once that wait has ended in any way."""
    stop = threading.Event()
    futures: list[Future[Any]] = [Future() for _ in range(threads)]

    def run(future: "Future[Any]") -> None:
        try:
            future.set_result(work(stop))
        except BaseException as error:
            future.set_exception(error)

    workers = [threading.Thread(target=run, args=(future,), daemon=True) for future in futures]
    try:
        for worker in workers:
            worker.start()
        for worker, future in zip(workers, futures):
            while not future.done():
                worker.join(_POLL_SECONDS)
                while_waiting()
            result = future.result()
        return result
    finally:
        stop.set()
        deadline = time.monotonic() + 3 * _POLL_SECONDS
        for worker in workers:
            if worker.is_alive():
                worker.join(max(deadline - time.monotonic(), 0))
