"""What an agent can gain by handing in a false list."""
