"""Every mend that an error offers leads to a reading, or to a different error."""

import csv
import io
import random
from collections import Counter

from sms_teach.formats.log import Log
from sms_teach.formats.options import with_offer
from sms_teach.formats.sides import read_surveys
from sms_teach.formats.sources import File
from sms_teach.model.errors import InputError
from tests.formats.surveys.test_everyday import SURVEYS
from tests.surveys import AWKWARD, as_csv

TEXTS = [text.replace(" / ", "\n") for text, _ in SURVEYS.values()]
TEXTS += [path.read_text("latin-1") for path in sorted(AWKWARD.glob("[!q]*.csv"))]
CELLS = ["", "Becon", "Atlas", "Name", "9", "0", "2", "yes", "Ash", "2nd choice", "Atlas;Beacon"]


def spoilt(rng, name):
    rows = list(csv.reader(io.StringIO(rng.choice(TEXTS))))
    for _ in range(rng.randint(0, 3)):
        row, way = rng.choice(rows), rng.randrange(6)
        if way == 0 and len(rows) > 2:
            rows.remove(row)
        elif way == 1:
            rows = [[*cells, rng.choice(CELLS)] for cells in rows]
        elif way == 2:
            rows = [list(cells) for cells in zip(*rows, strict=False)]
        else:
            row[rng.randrange(len(row))] = rng.choice(CELLS)
    return as_csv(rows, name=name)


def outcome(files: list[File], options):
    """The error's text, or "" for a reading; and the mends that it offers."""
    log = Log()
    try:
        read_surveys(*files, options, log)
    except InputError as error:
        return str(error), list(dict.fromkeys(log.mends))
    return "", []


def test_every_offered_mend_gets_further():
    tried = Counter()
    for seed in range(250):
        rng, options = random.Random(seed), {}
        files = [spoilt(rng, "a.csv"), spoilt(rng, "b.csv") if seed % 4 == 0 else None]
        for _ in range(3):
            error, mends = outcome(files, options)
            for mend in mends:
                assert outcome(files, with_offer(options, mend))[0] != error, (seed, mend)
                tried[mend.option] += 1
            if not mends:
                break
            options = with_offer(options, rng.choice(mends))
    assert {"layout", "best", "ignore", "header", "levels", "roles", "rename"} <= tried.keys()
