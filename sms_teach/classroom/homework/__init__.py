"""Homework for nbgrader: its folder, the student's notebook, and the marking.

A lecturer's folder names two things here, so they keep their place and their arguments:
``student.Homework`` in each notebook, and ``settings.configure`` in ``nbgrader_config.py``.
"""
