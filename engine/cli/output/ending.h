// The ending of a file's name says what is in it, and other programs believe that.
#ifndef CLI_OUTPUT_ENDING_H
#define CLI_OUTPUT_ENDING_H

#include "cli/arguments.h"

// False, with an error, if an output is named as a picture, a page or a binary file that the
// command does not write, or the other way round. One kind of text named as another gets a warning.
bool ending_check_outputs(const Arguments *arguments);

#endif
