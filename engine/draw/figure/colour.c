#include "draw/figure/colour.h"

#include "base/arena.h"

#include <math.h>

// Grey stands in for the palette's yellow, which is too pale for a line on white.
static const Colour PALETTE[COLOUR_COUNT] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                             0xE69F00, 0x56B4E9, 0x000000, 0x999999};

static const Colour VIRIDIS[] = {0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C,
                                 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725};

double colour_channel(Colour colour, int channel) {
    return (colour >> (16 - 8 * channel) & 0xFF) / 255.0;
}

static Colour mix(Colour a, Colour b, double share) {
    Colour mixed = 0;
    for (int i = 0; i < 3; i++) {
        double level = (1 - share) * colour_channel(a, i) + share * colour_channel(b, i);
        mixed = mixed << 8 | (Colour)lround(255 * level);
    }
    return mixed;
}

Colour colour_nth(int index) {
    return PALETTE[index % COLOUR_COUNT];
}

Colour colour_shade(double share) {
    double place = fmin(fmax(share, 0), 1) * (COUNT_OF(VIRIDIS) - 1);
    int below = (int)fmin(place, COUNT_OF(VIRIDIS) - 2);
    return mix(VIRIDIS[below], VIRIDIS[below + 1], place - below);
}

Colour colour_tint(Colour colour, double share) {
    return mix(colour, COLOUR_PAPER, share);
}
