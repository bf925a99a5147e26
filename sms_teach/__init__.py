"""Stable matching when some preferences are unknown, after Ryota Sakai's 2010 thesis.

``__init__.pyi`` lists the public names. Each loads on first use, so that importing the package
loads no plotting, widget, table or solver library.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
