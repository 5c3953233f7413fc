#include "report/out.h"

#include "base/number.h"

enum { PIECE_BYTES = 32768 }; // gathered before the writer is called

Out out_open(pf_writer *write, void *context) {
    return (Out){.write = write, .context = context};
}

static pf_status status_of(const Out *out) {
    bool lacks_memory = out->text.failed || out->scratch.failed || out->arena.failed;
    return out->status == PF_OK && lacks_memory ? PF_ERROR_MEMORY : out->status;
}

bool out_is_ok(const Out *out) {
    return status_of(out) == PF_OK;
}

void out_fail(Out *out, pf_status status) {
    if (out_is_ok(out))
        out->status = status;
}

void out_flush(Out *out) {
    Text *text = &out->text;
    if (text->length && out_is_ok(out) && !out->write(out->context, text->bytes, text->length))
        out->status = PF_STOPPED;
    text_truncate(text, 0);
}

pf_status out_close(Out *out) {
    out_flush(out);
    pf_status status = status_of(out);
    text_free(&out->text);
    text_free(&out->scratch);
    arena_free(&out->arena);
    return status;
}

static void flush_if_full(Out *out) {
    if (out->text.length >= PIECE_BYTES)
        out_flush(out);
}

void out_put(Out *out, const char *string) {
    text_append(&out->text, string);
    flush_if_full(out);
}

void out_number(Out *out, double value, int digits) {
    char buffer[NUMBER_TEXT_SIZE];
    text_append_bytes(&out->text, buffer, number_format(buffer, value, digits));
    flush_if_full(out);
}

void out_end_line(Out *out) {
    out_put(out, "\n");
}

Text *out_scratch(Out *out) {
    text_truncate(&out->scratch, 0);
    return &out->scratch;
}
