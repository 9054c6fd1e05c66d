"""How much time and memory one run of a study may take."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from repro.study.mistakes import Mistake

LONGEST_RUN_SECONDS = 30
MOST_NUMBERS_COMPUTED = 20_000_000
TICK_SECONDS = 0.5


class Budget:
    """Time is this thread's own on the processor, so a busy machine takes none of it."""

    def __init__(self) -> None:
        self._deadline = time.thread_time() + LONGEST_RUN_SECONDS
        self._earliest_end = time.monotonic() + LONGEST_RUN_SECONDS
        self._numbers_left = MOST_NUMBERS_COMPUTED

    def spend(self, numbers: int) -> None:
        self._numbers_left -= numbers
        if self._numbers_left < 0:
            raise Mistake("the study needs too much memory. Use fewer or shorter lists.")

    def check_time(self) -> None:
        # The thread's clock is slow to read, and never runs ahead of the wall's.
        if time.monotonic() > self._earliest_end and time.thread_time() > self._deadline:
            raise Mistake(
                f"the study needs over {LONGEST_RUN_SECONDS} s. Use fewer or shorter lists."
            )

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Check the time inside long calls too, where a signal can be had."""
        has_timer = hasattr(signal, "setitimer")
        if not has_timer or threading.current_thread() is not threading.main_thread():
            yield
            return
        handler = signal.signal(signal.SIGVTALRM, lambda *_: self.check_time())
        timer = signal.setitimer(signal.ITIMER_VIRTUAL, TICK_SECONDS, TICK_SECONDS)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, *timer)
            signal.signal(signal.SIGVTALRM, handler)
