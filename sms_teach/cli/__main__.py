"""``python -m sms_teach.cli``, for where the ``sms-teach`` script is not on the path."""

import sys

from sms_teach.cli import main

if __name__ == "__main__":
    sys.exit(main())
