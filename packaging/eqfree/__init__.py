"""The eqfree command line. This package only starts it: run `eqfree` or `python -m eqfree`."""
