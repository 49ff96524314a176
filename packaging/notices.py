"""Gathers the licences of the packages in a published eqfree into its THIRD-PARTY-NOTICES.txt. Usage: notices.py TOOL PACKAGE_CACHE"""
import json
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

NOTICE = re.compile("licen[cs]e|notice", re.IGNORECASE)


def packages(tool):
    libraries = json.loads((tool / "eqfree.deps.json").read_text(encoding="utf-8"))["libraries"]
    return sorted(re.sub(r"^runtimepack\.", "", name) for name, library in libraries.items() if library["type"] != "project")


def heading(package, folder):
    fields = {element.tag.split("}")[-1]: element.text for element in ElementTree.parse(next(folder.glob("*.nuspec"))).iter()}
    if "license" not in fields:
        sys.exit(f"{folder}: the package {package} names no licence, so it cannot be passed on.")
    return f"==== {package}\n{fields.get('copyright', fields['authors'])}\nLicence: {fields['license']}\n"


def texts(folder):
    found = [path for path in sorted(folder.iterdir()) if NOTICE.search(path.name)]
    files = [file for path in found for file in (sorted(path.rglob("*")) if path.is_dir() else [path]) if file.is_file()]
    return [file.read_text(encoding="utf-8-sig", errors="replace") for file in files]


def main(tool, cache):
    parts = []
    for package in packages(tool):
        folder = cache / package.lower()
        parts += [heading(package, folder), *texts(folder)]
    (tool / "THIRD-PARTY-NOTICES.txt").write_text("\n".join(parts), encoding="utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
