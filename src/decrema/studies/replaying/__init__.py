"""The study `replay`: from a table or line by line, and its result."""

from decrema.studies.replaying.live import LiveReplay
from decrema.studies.replaying.result import Replay
from decrema.studies.replaying.study import replay

__all__ = ["LiveReplay", "Replay", "replay"]
