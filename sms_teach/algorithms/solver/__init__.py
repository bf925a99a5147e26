"""The exact solver. ``api`` holds what users call, and ``optimise`` the plan of a solve."""
