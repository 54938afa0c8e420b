"""Write files into a user's folder and renew them later, without losing the user's changes."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path

from spcnb._core import files

# Format 1: {"format": 1, "files": {relative path: SHA-256 of the bytes written}}. A course also has
# "student": true or false, unless release 1.0.0 wrote it.
_RECORD = ".spcnb-course.json"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@dataclass
class Handout:
    """A folder, and its record of what we put there."""

    folder: Path
    files: dict[str, str] = field(default_factory=dict)
    student: bool | None = None

    @classmethod
    def of(cls, folder: Path) -> "Handout":
        """With no usable record, every file that differs from ours counts as the user's."""
        if folder.exists() and not folder.is_dir():
            raise ValueError(f"{folder} is a file, not a folder")
        try:
            record = json.loads((folder / _RECORD).read_text(encoding="utf-8"))
            version = record["format"]
            files = dict(record["files"])
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            return cls(folder)
        if version != 1:
            raise ValueError(
                f"{folder} was handed out by a later spcnb: upgrade, or use another folder"
            )
        return cls(folder, files, record.get("student"))

    def untouched(self, name: str) -> bool:
        path = self.folder / name
        return path.is_file() and _digest(path.read_bytes()) == self.files.get(name)

    def write(self, contents: dict[str, bytes]) -> tuple[list[str], list[str]]:
        """Return the files written, and the user's files that were left alone."""
        written = []
        kept = []
        for name, content in contents.items():
            path = self.folder / name
            if not (path.is_file() and path.read_bytes() == content):
                if path.is_symlink() or (path.exists() and not self.untouched(name)):
                    kept.append(name)
                    continue
                path.parent.mkdir(parents=True, exist_ok=True)
                with files.replacing(path) as scratch:
                    scratch.write_bytes(content)
                written.append(name)
            self.files[name] = _digest(content)
        record = {"format": 1, "files": self.files}
        if self.student is not None:
            record["student"] = self.student
        with files.replacing(self.folder / _RECORD) as scratch:
            scratch.write_text(json.dumps(record, indent=1), encoding="utf-8")
        return written, kept
