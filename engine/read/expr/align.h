// Finds the bytes of a scalar's text in its file, through YAML's quoting, escapes and folding.
#ifndef READ_EXPR_ALIGN_H
#define READ_EXPR_ALIGN_H

#include "base/log.h"

typedef struct {
    Word word;
    int *offsets; // for each byte and the end; NULL if the file has the text just as it is
} Alignment;

// False when memory ran out. From where the text stops following the file, locations stand still.
bool align_word(Alignment *alignment, Word word);
// `byte` points into the word's text, or at its end.
Location align_locate(const Alignment *alignment, const char *byte);
void align_free(Alignment *alignment);

#endif
