from xorsat_nx.utils.docstrings import documented


def test_a_placeholder_line_is_filled_at_its_own_indentation():
    def function(F, size):
        pass

    function.__doc__ = "Do it.\n\n  {F}\n  {size}\n  >>> {1}, {2}\n"
    filled = documented({"size": "size : int\n    How many."})(function).__doc__
    assert filled == (
        "Do it.\n\n  F : SparseFormula\n      The formula.\n"
        "  size : int\n      How many.\n  >>> {1}, {2}\n"
    )
