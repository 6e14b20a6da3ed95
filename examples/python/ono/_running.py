"""What goes on beside a long call: its progress is shown, and Ctrl-C stops it."""

import threading
import time
from concurrent.futures import Future, wait
from typing import Any, Callable

_QUIET_SECONDS = 2.0
_POLL_SECONDS = 0.1


class Stopped(BaseException):
    """Ends work that nobody waits for any longer."""


def watching(stop: threading.Event) -> Callable[..., None]:
    """An observer that ends its run once the event is set."""

    def watch(*_: float) -> None:
        if stop.is_set():
            raise Stopped

    return watch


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
            make: Any = tqdm  # Its stubs do not know that `disable` may be None.
            self._bar = make(
                total=1.0,
                desc=self._name,
                disable=None,  # In a log or a pipe.
                leave=False,
                miniters=0,
                bar_format="{l_bar}{bar}| {elapsed}{postfix}",
            )
        if self._bar.disable:
            return
        self._bar.set_postfix_str(note, refresh=False)
        self._bar.update(min(max(fraction, 0.0), 1.0) - self._bar.n)


def in_background(
    work: Callable[[threading.Event], Any],
    while_waiting: Callable[[], None] = lambda: None,
    threads: int = 1,
    heeds_stop: bool = True,
) -> Any:
    """Waits for work that cannot look at signals. Its event is set once that wait has ended in any way.

    A thread that takes the GIL while Python shuts down is ended in a way that aborts C++. So the workers
    have ended before anything is raised, or if they do not heed their event, Python waits for them at exit.
    """
    stop = threading.Event()
    futures: list[Future[Any]] = [Future() for _ in range(threads)]

    def run(future: "Future[Any]") -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(work(stop))
            except BaseException as error:
                future.set_exception(error)

    try:
        for future in futures:
            threading.Thread(target=run, args=(future,)).start()
        for future in futures:
            # An interrupted Thread.join would take its thread for ended.
            while not wait([future], _POLL_SECONDS).done:
                while_waiting()
            result = future.result()
        return result
    finally:
        while True:
            try:
                stop.set()
                running = [future for future in futures if not future.cancel()]
                wait(running, None if heeds_stop else 0)
                break
            except KeyboardInterrupt:
                continue
