"""Takes the compiler's command as its arguments."""

import re
import subprocess
import sys
import unittest
from pathlib import Path

SOURCE = Path(__file__).with_name("must_not_compile.cpp")


class Mistakes(unittest.TestCase):
    def test_each_draws_its_message_once(self):
        result = subprocess.run([*sys.argv[1:], "-fsyntax-only", SOURCE], capture_output=True, text=True)
        self.assertNotEqual(result.returncode, 0)
        errors = [line for line in result.stderr.splitlines() if "error: static" in line]
        messages = re.findall(r"// (ono: .*)", SOURCE.read_text())
        self.assertGreater(len(messages), 10)
        for message in messages:
            with self.subTest(message):
                self.assertEqual(sum(message in error for error in errors), 1)


unittest.main(argv=sys.argv[:1])
