// Colours that stay apart under the common kinds of colour blindness.
#ifndef DRAW_FIGURE_COLOUR_H
#define DRAW_FIGURE_COLOUR_H

typedef unsigned Colour; // 0xRRGGBB

enum {
    COLOUR_PAPER = 0xFFFFFF,
    COLOUR_GRID = 0xE8E8E8,
    COLOUR_BLANK = 0xD0D0D0, // where a map has no value
    COLOUR_FAINT = 0xB4B4B4,
    COLOUR_FRAME = 0x808080,
    COLOUR_MUTED = 0x555555,
    COLOUR_INK = 0x1A1A1A,
};

enum { COLOUR_COUNT = 8 };

// From the palette of Okabe and Ito (2008). It repeats after COLOUR_COUNT.
Colour colour_nth(int index);
// From viridis (Smith and van der Walt 2015), which grows steadily lighter from 0 to 1.
Colour colour_shade(double share);
// Mixed with that share of white.
Colour colour_tint(Colour colour, double share);
// Red, green or blue, for a channel of 0, 1 or 2: from 0 to 1.
double colour_channel(Colour colour, int channel);

#endif
