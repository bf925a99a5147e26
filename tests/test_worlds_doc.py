"""The examples in docs/worlds-lies-questions.md run, and print what the page says."""

import doctest


def test_the_examples_run():
    failed, tried = doctest.testfile("../docs/worlds-lies-questions.md", encoding="utf-8")
    assert (failed, tried > 20) == (0, True)
