"""Pages that the first three releases pickled as bare data. Later pickles hold their HTML.

`static/released.zip` has the page of each of these releases, with its own scripts and with empty
slots for the title and the data. So old data never needs a migration, and the archive never
changes.
"""

from importlib.resources import files
from typing import Any
from zipfile import ZipFile

# Each release, by a key that its data has and the data of earlier releases lacks.
_RELEASES = {"facts": "9652516", "focuses": "6a47e93", "views": "f5ad217"}


def template_for(data: dict[str, Any]) -> str:
    """The page of the release that made the data."""
    release = next(release for key, release in _RELEASES.items() if key in data)
    with files(__package__).joinpath("static", "released.zip").open("rb") as archive:
        return ZipFile(archive).read(f"{release}.html").decode()
