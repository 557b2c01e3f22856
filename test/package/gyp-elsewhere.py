"""Runs gyp on Linux for macOS or Windows:  gyp-elsewhere.py GYP_LIBRARY ARGUMENT...

It stands in for the two things there that gyp needs. Neither has a part in choosing flags.
"""

import importlib
import sys
from pathlib import Path

sys.path.insert(0, sys.argv[1])
gyp = importlib.import_module("gyp")
xcode = importlib.import_module("gyp.xcode_emulation")
xml = importlib.import_module("gyp.easy_xml")


def write_xml(content, path, encoding="utf-8", pretty=False, **_):
    """gyp's own writer encodes its text only on Windows."""
    Path(path).write_text(xml.XmlToString(content, encoding, pretty), encoding)


xml.WriteXmlIfChanged = write_xml
xcode.XcodeVersion = lambda: ("1600", "16A242d")
xcode.XcodeSettings._GetSdkVersionInfoItem = lambda *_: None

sys.exit(gyp.main(sys.argv[2:]))
