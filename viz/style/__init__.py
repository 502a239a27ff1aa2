"""The palette, the style of each state, fonts, and the text of labels and equations."""
