"""Runs clang-tidy on each unit of a build, unless the very same input has passed before."""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

TIDY = "clang-tidy-16"
ROOT = Path(__file__).resolve().parent.parent
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "reliquary-tidy"


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@cache
def digest_of(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def inputs_by_object(build: Path) -> dict[str, list[Path]]:
    """The files that the compiler read for each object, as Ninja has recorded them."""
    inputs: dict[str, list[Path]] = {}
    for block in output_of("ninja", "-C", build, "-t", "deps").strip().split("\n\n"):
        title, *paths = block.splitlines()
        inputs[title.split(":")[0]] = [(build / path.strip()).resolve() for path in paths]
    return inputs


def check(source: Path, flags: list[str], inputs: list[Path], version: str) -> bool:
    settings = [folder / ".clang-tidy" for folder in source.parents if folder.is_relative_to(ROOT)]
    # What lies in the build is only the precompiled header, which clang-tidy does not use.
    files = [path for path in inputs + settings if path.exists() and "cmake_pch" not in path.name]
    # The order must not depend on where the checkout is, so that all checkouts share the marks.
    files = sorted(set(files), key=lambda path: (path.is_relative_to(ROOT), path))
    facts = [version, *flags, *(f"{path} {digest_of(path)}" for path in files)]
    mark = PASSED / hashlib.sha256("\n".join(facts).replace(str(ROOT), "").encode()).hexdigest()
    if mark.exists():
        return True
    result = subprocess.run([TIDY, "--quiet", source, "--", *flags], capture_output=True, text=True)
    if result.returncode == 0:
        mark.touch()
    else:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


def main(build: Path) -> int:
    PASSED.mkdir(parents=True, exist_ok=True)
    inputs = inputs_by_object(build)
    version = output_of(TIDY, "--version").splitlines()[0]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        checks = []
        for unit in json.loads((build / "compile_commands.json").read_text()):
            source, words = Path(unit["file"]), shlex.split(unit["command"])
            if source.is_relative_to(build):
                continue
            flags = [word for word in words if word.startswith(("-I", "-D", "-std="))]
            built = words[words.index("-o") + 1]
            checks.append(pool.submit(check, source, flags, inputs[built], version))
    failures = sum(not each.result() for each in checks)
    print(f"clang-tidy: {len(checks)} units, {failures} with findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
