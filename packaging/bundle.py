"""Packs a published eqfree as an archive and as a Python wheel, with the standard library alone."""
import argparse
import base64
import hashlib
import io
import os
import re
import stat
import sys
import tarfile
import time
import zipfile
from pathlib import Path

HERE = Path(__file__).parent

# A mode is chosen by the file's name, since a folder that was published on Windows has none.
PROGRAMS = {"eqfree", "createdump"}

# The default of gzip and zip. Level 9 takes several times as long, and saves under a hundredth.
COMPRESSION = 6


def mode(path):
    return 0o755 if path.rsplit("/", 1)[-1] in PROGRAMS else 0o644


def under(folder, files):
    return {f"{folder}/{path}": content for path, content in files.items()}


def tar(files):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz", compresslevel=COMPRESSION) as archive:
        for path, content in files.items():
            entry = tarfile.TarInfo(path)
            entry.size, entry.mode, entry.mtime = len(content), mode(path), int(time.time())
            archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


def zipped(files):
    unix = 3
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path, time.localtime()[:6])
            entry.create_system, entry.external_attr = unix, (stat.S_IFREG | mode(path)) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, COMPRESSION)
    return packed.getvalue()


def python_version(version):
    """Python's spelling of a version: 1.2.3-rc.1 is 1.2.3rc1."""
    match = re.fullmatch(r"(\d+\.\d+\.\d+)(?:-(alpha|beta|rc)\.(\d+))?", version)
    if not match:
        sys.exit(f"Directory.Build.props: a wheel cannot have the version '{version}'. Write it as 1.2.3 or 1.2.3-rc.1.")
    release, stage, number = match.groups("")
    return release + {"alpha": "a", "beta": "b"}.get(stage, stage) + number


def record(files):
    def digest(content):
        return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()

    return "".join(f"{path},sha256={digest(content)},{len(content)}\n" for path, content in files.items())


def wheel(tool, version, tag, summary):
    info = f"eqfree-{version}.dist-info"
    description = {
        "METADATA": f"Metadata-Version: 2.1\nName: eqfree\nVersion: {version}\nSummary: {summary}\nLicense: MIT\nRequires-Python: >=3.6\n",
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: eqfree\nRoot-Is-Purelib: false\nTag: {tag}\n",
        "entry_points.txt": "[console_scripts]\neqfree = eqfree.__main__:main\n",
    }
    files = under("eqfree", {file.name: file.read_bytes() for file in sorted((HERE / "eqfree").glob("*.py"))})
    files.update(under("eqfree/tool", tool))
    files.update(under(info, {name: text.encode() for name, text in description.items()}))
    files[f"{info}/RECORD"] = f"{record(files)}{info}/RECORD,,\n".encode()
    return zipped(files)


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.tmp")
    draft.write_bytes(content)
    os.replace(draft, path)
    print(f"{path.as_posix()}: {len(content) / 1e6:.0f} MB")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", type=Path, help="the folder that .ci/publish wrote")
    parser.add_argument("output", type=Path, help="the folder for the two files")
    parser.add_argument("--rid", required=True, help="the platform, as .NET names it")
    parser.add_argument("--platform", required=True, help="the platform, as pip names it")
    parser.add_argument("--version", required=True)
    parser.add_argument("--summary", required=True)
    options = parser.parse_args()

    version, tag = python_version(options.version), f"py3-none-{options.platform}"
    tool = {file.relative_to(options.tool).as_posix(): file.read_bytes() for file in sorted(options.tool.rglob("*")) if file.is_file()}
    name = f"eqfree-{options.version}-{options.rid}"
    ending, pack = ("zip", zipped) if options.rid.startswith("win") else ("tar.gz", tar)
    write(options.output / f"{name}.{ending}", pack(under(name, tool)))
    write(options.output / f"eqfree-{version}-{tag}.whl", wheel(tool, version, tag, options.summary))


if __name__ == "__main__":
    main()
