"""Reading a formula from text or bytes in memory."""

import io

import xorsat_nx as xs
from xorsat_nx.utils.errors import reporting_warnings


def read(content, name=None, **options):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return xs.sparse.read_formula(file, **options)


def outcome(content, name=None, **options):
    """The formula or the refusal, and the warnings."""
    warnings = []
    with reporting_warnings(warnings.append):
        try:
            return read(content, name, **options), warnings
        except xs.FormulaError as error:
            return error, warnings
