"""The course as a web site, whose widgets run on Pyodide. ``api.save_site`` is the way in."""
