"""The word for one member of a side, from the side's heading."""

import re

# Whole words that the rules below would get wrong, or would leave alone.
_IRREGULAR = {
    "people": "person",
    "men": "man",
    "women": "woman",
    "children": "child",
    "wives": "wife",
    "midwives": "midwife",
    "thieves": "thief",
    "theses": "thesis",
    "analyses": "analysis",
    "hypotheses": "hypothesis",
    "diagnoses": "diagnosis",
    "alumni": "alumnus",
    "courses": "course",
    "nurses": "nurse",
    "houses": "house",
    "spouses": "spouse",
    "cases": "case",
    "horses": "horse",
    "warehouses": "warehouse",
    "exercises": "exercise",
    "enterprises": "enterprise",
    "databases": "database",
    "buses": "bus",
    "campuses": "campus",
    "quizzes": "quiz",
    "heroes": "hero",
    "niches": "niche",
    "caches": "cache",
    "movies": "movie",
    "rookies": "rookie",
    "cookies": "cookie",
    "newbies": "newbie",
    "calories": "calorie",
    "indices": "index",
    "vertices": "vertex",
    "matrices": "matrix",
    "appendices": "appendix",
    "roles": "role",
    "modules": "module",
    "males": "male",
    "females": "female",
    "couples": "couple",
    "vehicles": "vehicle",
    "articles": "article",
    "tables": "table",
    "titles": "title",
    "samples": "sample",
    "files": "file",
    "profiles": "profile",
    "nodes": "node",
    "brides": "bride",
    "guides": "guide",
    "sides": "side",
    "rides": "ride",
    "grades": "grade",
    "lectures": "lecture",
    "stores": "store",
    "cores": "core",
    "centres": "centre",
    "theatres": "theatre",
    "shares": "share",
    "topics": "topic",
    "clinics": "clinic",
    "mechanics": "mechanic",
    "academics": "academic",
    "medics": "medic",
    "ideas": "idea",
    "areas": "area",
    "studios": "studio",
    "videos": "video",
    "zones": "zone",
    "phones": "phone",
    "drones": "drone",
}
# Singular already, or with no singular.
_UNCHANGED = {"news", "series", "species", "lens", "means", "maths", "kurs", "cours"}
# An ending that is surely a regular plural, and what replaces it. The first that fits counts.
_ENDINGS = [
    (r"(sales|crafts|sports|trades|police|fire|fisher|work|fresh|business)(wo)?men", r"\1\2man"),
    (r"(\w[^aeiou])ies", r"\1y"),
    (r"(ss|ch|sh|ox|ix)es", r"\1"),
    (r"(ee|ce|ge|te|me|ue|ke|pe|ine|ive)s", r"\1"),
    (r"(ic)s", r"\1s"),
    (r"(\w[b-df-hj-np-rtv-z])s", r"\1"),
]


def singular(label: str) -> str:
    """One member of a side. A word whose singular is not certain is left as it is.

    >>> [singular(label) for label in ("tasks", "companies", "Women", "theses", "staff", "campus")]
    ['task', 'company', 'Woman', 'thesis', 'staff', 'campus']
    """
    found = re.search(r"[A-Z]?[a-z]+$", label)
    if not found or (word := found[0].lower()) in _UNCHANGED:
        return label
    if re.search("[A-Z]{2}s$|PhDs$", label):  # An abbreviation, such as TAs.
        return label[:-1]
    if word in _IRREGULAR:
        return label[: found.start()] + found[0][0] + _IRREGULAR[word][1:]
    for ending, replacement in _ENDINGS:
        if re.search(f"{ending}$", label, re.IGNORECASE):
            return re.sub(f"{ending}$", replacement, label, flags=re.IGNORECASE)
    return label
