// A component's layers merged by name into one set of entries.
#ifndef MODEL_MERGED_COMPONENT_H
#define MODEL_MERGED_COMPONENT_H

#include "model/entry.h"

typedef struct {
    const char *doc;
    bool is_incomplete;
    LIST(Entry) entries;
    Map entry_index;
    Entry run;
} MergedComponent;

// The definition must be extended. The result lives in `scratch`, but none of its text does.
MergedComponent merged_component_build(Loader *loader, const Definition *definition,
                                       Arena *scratch);

#endif
