// The text of a YAML file as libyaml is given it, and the way back from libyaml's marks.
#ifndef READ_YAML_TEXT_H
#define READ_YAML_TEXT_H

#include "base/log.h"
#include "base/text.h"

// libyaml counts characters and a Location counts bytes. Marks come nearly in order, so moving a
// cursor from each to the next takes linear time in all.
typedef struct {
    const Source *source;
    size_t index, offset;
} YamlCursor;

Location yaml_locate(YamlCursor *cursor, size_t index);

// Appends the source with an ordinary space for each tab that can mean nothing, and for each
// no-break space that stands where YAML needs a space. The latter are reported, in one error.
// The copy has the same number of characters.
void yaml_copy_with_plain_spaces(const Source *source, Text *copy, Log *log);

// The length of the "key:" in "key:value", or 0 if the text is not of that form.
size_t yaml_glued_key_length(const char *text);
// `key` is at the start of such a text.
void yaml_report_glued_key(Word key, Log *log);

#endif
