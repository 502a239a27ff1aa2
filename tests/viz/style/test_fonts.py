"""The typeface that is measured and named follows each change of the user's style."""

from matplotlib import rc_context

from xorsat_viz.style import fonts


def test_the_typeface_follows_the_family_and_what_a_generic_name_stands_for():
    widths = set()
    for settings, first in [
        ({"font.family": "sans-serif"}, "DejaVu Sans"),
        ({"font.family": "serif"}, "DejaVu Serif"),
        ({"font.family": "serif", "font.serif": ["no such font", "STIXGeneral"]}, "STIXGeneral"),
        ({"font.family": "sans-serif", "font.sans-serif": ["cmss10"]}, "cmss10"),
        ({"font.family": "sans-serif"}, "DejaVu Sans"),
    ]:
        with rc_context(settings):
            assert fonts.families()[0] == first
            widths.add(fonts.text_width("clause"))
    assert len(widths) == 4
