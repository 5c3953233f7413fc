// The loader's view of a component: the YAML maps that state it, before they are merged.
#ifndef MODEL_DEFINITION_H
#define MODEL_DEFINITION_H

#include "model/libraries/libraries.h"
#include "model/loader.h"
#include "read/yaml/yaml.h"

typedef struct Definition Definition;
typedef struct Layer Layer;

// One map that goes into a component: a file, or an entry of `components`. A component that
// extends another has its own copy of that one's layers, so that a part which it inherits finds an
// inline component as it stands after merging.
struct Layer {
    const YamlNode *node;
    File *file;
    const Layer *outer; // the layer whose `components` has this one; NULL for a file
    Definition *owner;
    int index;             // among the owner's layers
    bool has_unknown_base; // an error hides some of what it inherits
    bool replaces_ports;   // by its stocks of the same names, as a test's `with` does
};

typedef enum { STAGE_STATED, STAGE_EXTENDED, STAGE_BUILT } Stage;

struct Definition {
    Word name;
    Stage stage;
    // As stated: one map, or for an inherited inline component each that was merged into it. Only
    // the first one's `extends` is followed. Empty if an error leaves it unusable.
    LIST(Layer) own;
    const Definition *base; // of a test: what it extends without saying so
    Definition *parent;     // of an inline component
    int first_layer;        // of the parent's layers, the first that can see it

    // From STAGE_EXTENDED on.
    Layer *layers; // those it inherits, then its own
    int layer_count;
    LIST(Definition *) inlines; // NULL where one was removed
    Map inline_index;
    bool is_incomplete;    // an error may hide some of its members
    bool lacks_components; // or some of its inline components

    // From STAGE_BUILT on.
    const Component *component;
    int height; // how deep its parts nest
};

typedef LIST(Definition *) DefinitionList;

struct Loader {
    Arena *arena;
    Log *log;
    Files files;
    NameList folders;
    int explicit_folder_count; // the rest come from the environment
    NamedLibraries libraries;
    int definition_count;
    DefinitionList extending, building; // under way, outermost first
    DefinitionList unchecked;           // inline components, which may turn out to be unused
    Map checked;                        // by the address of the last map that states one
};

// Why a component is looked for.
typedef enum { NEED_EXTENDS, NEED_USE } Need;

// ---- definition.c

// These return NULL after an error.
Definition *definition_new(Loader *loader, Word name);
Definition *definition_of_file(Loader *loader, File *file, Location named_at);
// Follows `extends`, and declares the inline components. False after an error that stops it.
bool definition_extend(Loader *loader, Definition *definition, Location named_at);
// Logs the cycle from `chain->items[start]` to the end of the chain and back.
void definition_report_cycle(Loader *loader, const DefinitionList *chain, int start, Need need,
                             Location at);
void definition_report_depth(Loader *loader, Need need, Location at);

// ---- inline.c

// Merges the layer's `components` into those of its owner.
void inline_declare(Loader *loader, const Layer *layer);
// The inline component that the layer declares or inherits under that name, or NULL.
Definition *inline_get(const Layer *layer, const char *name);

// ---- search.c

// The folder at that place in the order of search. `asker` is NULL for the command line.
bool search_folder(const Loader *loader, const File *asker, int place, Folder *folder);
// The length of the file's name without its YAML ending: all of it if it has none.
size_t search_stem_length(const char *name);
// What `use` or `extends` names, or with a NULL `asker` the command line. NULL after an error.
Definition *search_component(Loader *loader, Word name, const Layer *asker, Need need);

// ---- loader.c

// The component that is run. NULL if the definition is, or if there is nothing to go on with.
const Component *loader_build_top(Loader *loader, Definition *definition);
// The component of a part of the one being built. NULL after an error.
const Component *loader_use(Loader *loader, Word name, const Layer *asker);

#endif
