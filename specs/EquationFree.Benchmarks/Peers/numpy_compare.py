"""Compares two comma-separated tables with a header, as a NumPy user would. The exit status is 0 if they are the same."""
import sys

import numpy

expected, actual = (numpy.loadtxt(path, delimiter=",", skiprows=1) for path in sys.argv[1:3])
sys.exit(0 if numpy.allclose(actual, expected, rtol=1e-9, atol=0) else 1)
