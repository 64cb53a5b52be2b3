"""Writes the sample reports and runs the checks beside this file. Usage: run.py FOLDER"""

import pathlib
import shutil
import sys
import unittest

import samples

shutil.rmtree(samples.FOLDER / "locales", ignore_errors=True)
samples.write(samples.FOLDER)
suite = unittest.defaultTestLoader.discover(str(pathlib.Path(__file__).parent), "*_check.py")
total = suite.countTestCases()
result = unittest.TextTestRunner(sys.stdout).run(suite)
# A check that never ran, because its browser did not start, has not passed.
failed = len(result.failures) + len(result.errors)
passed = max(0, result.testsRun - failed)
print(f"{passed} passed, {max(failed, total - passed)} failed")
sys.exit(0 if passed == total > 0 and not failed else 1)
