import threading

from components.tasks.turns import in_line


def test_the_lower_rank_goes_first_and_then_the_earlier():
    with in_line(2, 0) as remark:
        assert remark()
        with in_line(1, 0) as earlier, in_line(1, 0) as later:
            assert (earlier(), later(), remark()) == (True, False, False)
            with in_line(0, 0) as plan:
                assert (plan(), earlier()) == (True, False)
        assert remark()


def test_a_wait_ends_when_the_one_ahead_leaves():
    waiting, got = threading.Event(), []

    def second():
        with in_line(1, 60) as wait:
            waiting.set()
            got.append(wait())

    with in_line(1, 0):
        (thread := threading.Thread(target=second)).start()
        waiting.wait()
        assert got == []
    thread.join()
    assert got == [True]
