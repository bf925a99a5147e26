"""The lecturer's kit: the lessons as files, problem sheets, slides and a static site."""
