// The sections that say what the model is.
#include "draw/page/html.h"
#include "draw/sliders.h"
#include "report/describe.h"
#include "report/report.h"

#include <string.h>

enum { MAX_FLOWS_IN_FULL = 200, MAX_EQUATION_BYTES = 60000, MAX_ROWS = 300 };

// ---- Equations, one for each instance

static bool gather(void *context, const char *text, size_t length) {
    Text *gathered = context;
    text_append_bytes(gathered, text, length);
    return !gathered->failed && gathered->length <= MAX_EQUATION_BYTES;
}

// The text has a heading for each block of lines. Two blocks repeat the next section, and are shut.
static void write_blocks(Html *html, char *text) {
    for (char *heading = text, *next; heading; heading = next) {
        next = strstr(heading, "\n\n");
        if (next) {
            *next = '\0';
            next += strlen("\n\n");
        }
        char *lines = heading + strcspn(heading, "\n");
        if (*lines)
            *lines++ = '\0';
        bool is_shut = strcmp(heading, "Parameters") == 0 || strstr(heading, "Initial") == heading;
        out_put(html->out, is_shut ? "<details><summary>" : "<details open><summary>");
        html_text(html, heading, MAX_EQUATION_BYTES);
        out_put(html->out, *lines ? "</summary><pre>" : "</summary>");
        html_text(html, lines, MAX_EQUATION_BYTES);
        out_put(html->out, *lines ? "</pre></details>\n" : "</details>\n");
    }
}

static bool write_in_full(Html *html) {
    if (html->system->flow_count > MAX_FLOWS_IN_FULL)
        return false;
    Text text = {0};
    Out equations = out_open(gather, &text);
    report_equations(&equations, html->topic->kernel, html->aside);
    bool fits = out_close(&equations) == PF_OK;
    if (fits)
        write_blocks(html, text.bytes);
    text_free(&text);
    return fits;
}

// ---- Equations, as the files declare them

typedef struct {
    Html *html;
    LIST(const Component *const *) queue;
    Map is_queued; // by the address of a component
    int row_count;
} Listing;

static void enqueue(Listing *listing, const Component *const *component) {
    Arena *arena = &listing->html->out->arena;
    if (map_get_bytes(&listing->is_queued, component, sizeof *component) == NONE &&
        map_put_bytes(&listing->is_queued, arena, component, sizeof *component, 0))
        (void)LIST_PUSH(arena, &listing->queue, component);
}

static void write_member(Html *html, const Member *member) {
    void (*const describers[])(Text *, const Member *) = {describe_name, describe_definition,
                                                          describe_details};
    out_put(html->out, "\n<tr>");
    html_text_cell(html, member_kind_name(member->kind));
    for (int i = 0; i < COUNT_OF(describers); i++) {
        Text *text = out_scratch(html->out);
        describers[i](text, member);
        html_name_cell(html, text_string(text));
    }
}

static void write_component(Listing *listing, const Component *component) {
    Html *html = listing->html;
    out_put(html->out, "\n<tr class=\"group\"><td colspan=\"4\">");
    html_text(html, component->name.text, HTML_NAME_CHARACTERS);
    for (int i = 0; i < component->members.count && listing->row_count++ < MAX_ROWS; i++) {
        const Member *member = &component->members.items[i];
        write_member(html, member);
        if (member->kind == MEMBER_PART)
            enqueue(listing, &member->component);
    }
}

static void write_as_declared(Html *html) {
    Listing listing = {.html = html};
    html_note(html, "The model is too large to show an equation for each instance, as "
                    "<code>patchflow equations</code> does. These are its components as declared, "
                    "before any <code>--set</code>. Each stock changes by the flows to it, less "
                    "the flows from it.");
    html_open_table(html, "Kind|Name|Definition|Details");
    enqueue(&listing, &html->system->top);
    for (int i = 0; i < listing.queue.count && listing.row_count <= MAX_ROWS; i++)
        write_component(&listing, *listing.queue.items[i]);
    html_close_table(html);
    if (listing.row_count > MAX_ROWS)
        html_note(html, "Only the first %d declarations are shown.", MAX_ROWS);
}

void page_equations(Html *html) {
    if (!write_in_full(html))
        write_as_declared(html);
}

// ---- Parameters

static void write_value(Html *html, const Slider *value) {
    out_put(html->out, "\n<tr>");
    html_name_cell(html, value->path);
    html_number_cell(html, value->value, value->is_mixed ? HTML_DIGITS : NUMBER_RESULT_DIGITS);
    out_put(html->out, value->is_mixed ? " <span class=\"note\">on average</span>" : "");
    out_put(html->out, value->is_guess ? " <span class=\"note\">as a guess</span>" : "");
    html_text_cell(html, value->unit);
    html_text_cell(html, value->doc);
}

void page_parameters(Html *html) {
    SliderList values = {0};
    if (!sliders_list(html->topic->kernel, MAX_ROWS + 1, &values, &html->out->arena)) {
        out_fail(html->out, PF_ERROR_MEMORY);
        return;
    }
    int first = values.count > 0 && strcmp(values.items[0].path, SLIDER_STOP) == 0;
    if (values.count == first) {
        html_note(html, "The model has no parameters and no stocks.");
        return;
    }
    html_open_table(html, "Name|>Value|Unit|Meaning");
    for (int i = first; i < values.count && i < MAX_ROWS; i++)
        write_value(html, &values.items[i]);
    html_close_table(html);
    if (values.count > MAX_ROWS)
        html_note(html, "Only the first %d are shown.", MAX_ROWS - first);
}
