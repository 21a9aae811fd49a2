"""The pool, also where the system refuses it threads."""

import threading

import pytest

import mmgraph
from mmgraph.machine.threads import Pool


@pytest.fixture(params=[0, 1, 2])
def few_threads(request, monkeypatch):
    """The list of the threads that were refused."""
    start, most, refused = threading.Thread.start, threading.active_count() + request.param, []

    def start_or_refuse(thread):
        if threading.active_count() >= most:
            refused.append(thread)
            raise RuntimeError("can't start new thread")
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", start_or_refuse)
    return refused


def test_the_pool_goes_on_with_the_threads_that_it_gets(few_threads):
    with Pool(8) as pool:
        assert list(pool.map(abs, range(0, -50, -1))) == list(range(50))
    assert len(few_threads) == 1


def test_a_command_goes_on_too(few_threads, run, tmp_path):
    mmgraph.write(mmgraph.generate("regular", n=4000), path := tmp_path / "g.txt")
    many, one = (run("stats", "--threads", count, str(path)) for count in ("8", "1"))
    assert (many.exit_code, many.stdout) == (0, one.stdout)
    assert few_threads


def test_an_error_reaches_the_caller_and_no_thread_stays():
    before = threading.active_count()
    with pytest.raises(ZeroDivisionError), Pool(3) as pool:
        pool.run(lambda task: 1 / task, range(-20, 20))
    assert (threading.active_count(), pool.cancel[0]) == (before, 1)
