"""What a call has to tell the user."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from spcnb._core import listed


@dataclass
class Notes:
    all: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)  # raised as warnings too

    def add(self, text: str, caution: bool = False) -> None:
        self.all.append(text)
        if caution:
            self.cautions.append(text)

    def left_out(self, text: str, names: Sequence[object]) -> None:
        """The names go in place of "…": all of them in the note, and a few in the warning."""
        self.all.append(text.replace("…", ", ".join(map(str, names)), 1))
        self.cautions.append(text.replace("…", listed(names), 1))
