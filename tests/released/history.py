"""The releases, taken from git."""

import shutil
import subprocess
from pathlib import Path

from tests.common import ROOT

RELEASES = {"1.0.0": "df76bf5", "1.1.0": "ef2d048"}


def unpack(version, folder, *parts):
    """Put these parts of a release into `folder`. A shallow clone has no releases."""
    archive = Path(folder, "release.zip")
    subprocess.run(
        ["git", "archive", "-o", archive, RELEASES[version], *parts], cwd=ROOT, check=True
    )
    shutil.unpack_archive(archive, folder)
    return Path(folder)
